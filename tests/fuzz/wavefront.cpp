#include "harness.hpp"
#include "input/models/readers.hpp"

void parse(const std::string& bytes) {
  static_cast<void>(tacit::read_wavefront(plain_text(bytes), {"fuzz"}));
}
