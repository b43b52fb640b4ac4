#pragma once

#include "support/sweeps.hpp"

#include <tacit/control.hpp>

#include <cstdint>
#include <string>
#include <vector>

namespace tacit::testing {

/// A body with fillets, holes or thin walls as small as a ten-thousandth of it. It is moved, turned
/// and scaled. Its faces may be loose, and may have gaps between them.
struct GeneratedPart : KnownShape {
  explicit GeneratedPart(std::uint64_t seed);

  std::string description;
  double size = 0;       ///< within a small factor of its diameter
  double tolerance = 0;  ///< to ask for, or 0 for the default
  double jitter = 0;     ///< how far each face is moved from its place, which opens gaps
};

/// Builds the part's solid, and says how each kind of query first differs from the closed forms,
/// over so many points and a quarter as many rays.
[[nodiscard]] std::vector<std::string> faults_of(const GeneratedPart& part, int point_count,
                                                 const Control& control);

}  // namespace tacit::testing
