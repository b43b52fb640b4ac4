#include <tacit/export.hpp>
#include <tacit/fan.hpp>

#include "output/export/openmc.hpp"
#include "solid/query/solid.hpp"
#include "solid/rules/builder.hpp"
#include "support/command.hpp"
#include "support/cubes.hpp"
#include "support/testing.hpp"

namespace tacit::testing {
namespace {

/// A stored solid with this text as the names of its body, and as its unit unless that is given.
Solid solid_named(const std::string& name, const std::string& unit = "") {
  solid::Layout layout = solid::build(cube_faces({{}}), "f", {}, {1e-3}, {}).data().layout();
  layout.unit = unit.empty() ? name : unit;
  auto& facts = layout.facts.front();
  facts.name = facts.solid = facts.instance = name;
  return Solid(std::make_shared<const Solid::Data>(std::move(layout)));
}

}  // namespace

TEST_CASE_METHOD(Workshop,
                 "Expat reads any name back from the XML for OpenMC and from a fan's SVG") {
  using namespace std::string_literals;
  const auto [name, read_back] = GENERATE(table<std::string, std::string>({
      {"<a b=\"'&amp;\"/> --> ]]>", "<a b=\"'&amp;\"/> --> ]]>"},
      {"a\0\1\t\r\n\x1f-"s, "a      -"},
      {"\uFFFE\uFFFF\u00e4\U0001F600", "\uFFFD\uFFFD\u00e4\U0001F600"},
      {"\xed\xa0\xbd \xe4", "\uFFFD\uFFFD\uFFFD \uFFFD"},  // a surrogate, and a cut character
  }));
  write("geometry.xml", solid_in_openmc(solid_named(name, "cm")));
  Fan fan;
  fan.variables = {name, "y"};
  write("fan.svg", fan_svg(fan));
  CHECK(output(R"sh(python3 -I -S -X utf8 -c "
from xml.etree.ElementTree import parse
print(parse('geometry.xml').find('cell[@material=\"1\"]').get('name'))
print(parse('fan.svg').find('{*}text').text)")sh") == read_back + '\n' + read_back + '\n');
}

TEST_CASE("No name reaches the C or the GLSL of a solid") {
  const std::string language = GENERATE("c", "glsl");
  CHECK(export_solid(solid_named("*/ a\n#error b ?\?/\r\\"), language) ==
        export_solid(solid_named("plain"), language));
}

}  // namespace tacit::testing
