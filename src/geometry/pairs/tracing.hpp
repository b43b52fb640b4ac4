#pragma once

#include "geometry/nets/frame.hpp"
#include "geometry/pairs/cells.hpp"

namespace tacit::pairs {

/// A place this near to a border is on it.
constexpr double border_width = 1e-11;

/// For each parameter, the values at which branches will be cut.
using Walls = std::array<std::vector<double>, 4>;

struct TraceRules {
  Frame to_model;  ///< from the coordinates of the tiles
  double tolerance;
  const Walls& walls;
  /// The second patch less the first at a place, rounded only once. Empty if they are not exact.
  std::function<Vector3(const Place&)> exact_gap;
};

/// Joins the arcs of passages where they overlap. The branches go a little past the patches. Their
/// points are in the model's coordinates, and within a small part of the tolerance of the curve. A
/// span that comes near a wall is monotone across it, or stays within `border_width`.
[[nodiscard]] std::vector<Branch> trace(std::span<const Passage> passages, const TraceRules& rules,
                                        const Control& control);

}  // namespace tacit::pairs
