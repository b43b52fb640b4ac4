#include "algebra/polynomial/order_syntax.hpp"
#include "algebra/polynomial/spelling.hpp"
#include "base/output_file.hpp"
#include "base/stopwatch.hpp"
#include "cli/commands.hpp"
#include "cli/lone_result.hpp"
#include "cli/notes.hpp"
#include "output/records/writer.hpp"

#include <tacit/fan.hpp>

#include <fmt/core.h>

namespace tacit::cli {
namespace {

struct FanFlags : ReportFlags {
  InputFlags input;
  FanOptions options;
  bool universal = false;
  std::string svg;
  FanWalk walk;

  void declare(Flags& flags) {
    input.declare(flags, "IDEAL", "Polynomials, with or without their ring; - is standard input");
    ReportFlags::declare(flags);
    declare_modulus(flags, options.modulus);
    flags.choice(
        "--algorithm", options.algorithm,
        {{"traversal", FanAlgorithm::traversal}, {"mora-robbiano", FanAlgorithm::mora_robbiano}},
        "Both give the same fan (default: traversal)");
    flags.toggle("--universal", universal, "Print the universal Groebner basis too");
    const Flags::Flag picture =
        flags.text("--svg", svg, "Draw the fan, for two or three variables").called("FILE");
    const Flags::Flag target = flags.text("--order", walk.order, "Draw a walk to this order")
                                   .called("ORDER")
                                   .needs(picture);
    flags.text("--from", walk.from, "Start that walk here (default: grevlex)")
        .called("ORDER")
        .needs(target);
  }
};

std::string vector_json(const std::vector<Integer>& vector) {
  return fmt::format("[{}]", comma_separated(vector));
}

std::string fan_record(const Fan& fan, const FanFlags& own) {
  const auto cone_json = [](const Cone& cone) {
    JsonObject object;
    object.add("basis", spell(cone.basis))
        .add_json("facet_normals", json_array(cone.facet_normals, vector_json));
    return object.add_json("weight", vector_json(cone.weight)).finish();
  };
  JsonObject record = open_report(fan.characteristic == 0 ? Status::certified : Status::modular);
  record.add("variables", fan.variables).add_json("cones", json_array(fan.cones, cone_json));
  if (own.universal) record.add("universal_basis", spell(universal_basis(fan)));
  return add_guarantee(record, fan.characteristic, "computed in exact arithmetic").finish() + '\n';
}

std::string fan_text(const Fan& fan, const FanFlags& own) {
  const auto listed = [](const std::vector<Polynomial>& polynomials) {
    return join(spell(polynomials), "", [](const std::string& f) { return "  " + f + '\n'; });
  };
  const auto bracketed = [](const std::vector<Integer>& vector) {
    return '(' + comma_separated(vector) + ')';
  };
  std::string text;
  std::size_t number = 0;
  for (const Cone& cone : fan.cones) {
    text += fmt::format("cone {}: weight {}, facet normals {}\n", ++number, bracketed(cone.weight),
                        join(cone.facet_normals, " ", bracketed));
    text += listed(cone.basis);
  }
  if (own.universal) text += "universal basis:\n" + listed(universal_basis(fan));
  return text + fmt::format("total: {}\n", counted(fan.cones.size(), "cone", "cones"));
}

ExitStatus run_fan(Flags& flags) {
  FanFlags own;
  own.declare(flags);
  flags.parse();

  std::optional<OutputFile> picture;
  if (!own.svg.empty()) picture.emplace(flags.destination(own.svg, {Format::svg}));
  const Source source = own.input.source();
  return write_lone_result(own, false, "cones", [&](const Control& control, const Writer& write) {
    const Ideal ideal = parse_ideal(source.bytes, source.name, control);
    if (picture) own.walk.check(ideal.variables.size());
    Stopwatch stopwatch;
    const Fan fan = groebner_fan(ideal, own.options, control);
    stopwatch.lap("fan");
    if (picture) {
      picture->write(fan_svg(fan, own.walk, control));
      picture->commit();
    }
    write((own.wants_json() ? fan_record : fan_text)(fan, own));
    stopwatch.lap("printing");
    if (own.stats)
      print_note(fmt::format("{}, {}\n", counted(fan.cones.size(), "cone", "cones"),
                             stages_text(stopwatch.stages())));
  });
}

}  // namespace

const Command fan_command{
    "fan", "List the cones of a Groebner fan",
    "  tacit fan patches/ideals/nowell.ms --svg fan.svg --from lex --order weight:1,3,0", run_fan};

}  // namespace tacit::cli
