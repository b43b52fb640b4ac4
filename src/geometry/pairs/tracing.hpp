#pragma once

#include "geometry/nets/frame.hpp"
#include "geometry/pairs/cells.hpp"

namespace tacit::pairs {

/// A place this near to a border is on it.
constexpr double border_width = 1e-11;

/// For each parameter, the values at which branches will be cut.
using Walls = std::array<std::vector<double>, 4>;

/// Joins the arcs of passages where they overlap. The branches go a little past the patches. Their
/// points are mapped by `to_model`, and are within a small part of the tolerance of both patches. A
/// span that comes near a wall is monotone across it, or stays within `border_width`.
[[nodiscard]] std::vector<Branch> trace(std::span<const Passage> passages, const Frame& to_model,
                                        double tolerance, const Walls& walls,
                                        const Control& control);

}  // namespace tacit::pairs
