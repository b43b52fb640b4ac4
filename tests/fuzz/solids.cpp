#include "harness.hpp"
#include "solid/file/storage.hpp"

// The first byte chooses the version. The others get a true checksum, and a solid that opens must
// answer.
void parse(const std::string& bytes) {
  if (bytes.empty()) return;
  const std::uint32_t version = 1 + static_cast<unsigned char>(bytes[0]) % 4U;
  const tacit::Solid solid =
      tacit::solid::load(tacit::solid::framed(bytes.substr(1), version), "fuzz");
  for (const double t : {-1.0, 0.3, 0.5}) {
    static_cast<void>(solid.distance({t, 0.4, 0.1}));
    static_cast<void>(solid.bodies_at(std::vector<tacit::Solid::Vector>{{t, 0.4, 0.1}}));
    static_cast<void>(solid.raycast({{t, 0.4, 0.1}, {1, t, 0}}));
  }
}
