#include "harness.hpp"
#include "input/models/readers.hpp"

void parse(const std::string& bytes) {
  const std::string text = plain_text(bytes);
  const auto read = tacit::is_geomdl(text)  ? tacit::read_geomdl
                    : tacit::is_gismo(text) ? tacit::read_gismo
                                            : tacit::read_gotools;
  static_cast<void>(read(text, {"fuzz"}));
}
