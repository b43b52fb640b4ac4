#pragma once

#include "solid/rules/pieces.hpp"

namespace tacit::solid {

/// The parameters at which a face is cut into sectors, in each of which one polynomial can follow
/// it: the knots at which it has a crease or its curvature jumps by much. A face that meets itself
/// in a sharp seam is cut in two, so that the seam is an edge between sectors.
struct Sectors {
  Sectors(const PartFace& face, double tolerance, Coverage coverage);

  std::array<std::vector<double>, 2> cuts;  ///< ascending

  [[nodiscard]] std::uint32_t at(const Parameters& point) const;
};

}  // namespace tacit::solid
