#pragma once

#include "base/strings.hpp"

#include <fmt/format.h>

/// The frames of CAD files that tests write out.
namespace tacit::testing {

/// A STEP file whose product #10 has the item #14 as its shape #12, in the context #6. The entities
/// start on line 8.
inline std::string step_text(const std::string& entities) {
  return R"(ISO-10303-21;
HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));ENDSEC;
DATA;
#1=APPLICATION_CONTEXT('');#2=PRODUCT_CONTEXT('',#1,'');#3=PRODUCT_DEFINITION_CONTEXT('',#1,'');
#4=PRODUCT('','','',(#2));#5=PRODUCT_DEFINITION_FORMATION('','',#4);#6=REPRESENTATION_CONTEXT('','');
#10=PRODUCT_DEFINITION('','',#5,#3);#11=PRODUCT_DEFINITION_SHAPE('','',#10);
#12=SHAPE_REPRESENTATION('',(#14),#6);#13=SHAPE_DEFINITION_REPRESENTATION(#11,#12);
)" + entities +
         "\nENDSEC;\nEND-ISO-10303-21;\n";
}

/// Of IGES. A space in its parameters starts a new line.
struct Entity {
  std::string parameters;
  int matrix = 0;
  int form = 0;
  bool is_dependent = false;
};

/// Entity k, from 0, has the number 2k + 1.
inline std::string iges_text(const std::vector<Entity>& entities) {
  std::string directory;
  std::string data;
  std::size_t row = 1;
  for (std::size_t k = 0; k < entities.size(); ++k) {
    const std::size_t first = row;
    const std::string parameters = entities[k].parameters + ';';
    for (const std::string_view word : split(parameters, ' '))
      data += fmt::format("{:<64}{:8}P{:7}\n", word, 2 * k + 1, row++);
    const std::string type = entities[k].parameters.substr(0, 3);
    directory += fmt::format(
        "{0:>8}{1:8}{2:32}{3:8}{2:8}000{8:d}0000D{4:7}\n{0:>8}{2:16}{5:8}{6:8}{2:32}D{7:7}\n", type,
        first, "", entities[k].matrix, 2 * k + 1, row - first, entities[k].form, 2 * k + 2,
        entities[k].is_dependent);
  }
  return fmt::format("{:72}S{:7}\n{:<72}G{:7}\n", "", 1,
                     ",,,,,,32,38,6,308,15,,1.,2,2HMM,1,1.,,1.E-7,9.,,,11,0,,;", 1) +
         directory + data +
         fmt::format("S{0:7}G{0:7}D{1:7}P{2:7}{3:40}T{0:7}\n", 1, 2 * entities.size(), row - 1, "");
}

}  // namespace tacit::testing
