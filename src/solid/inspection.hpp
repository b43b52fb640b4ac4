#pragma once

#include "solid/body.hpp"
#include "solid/leaf_solver.hpp"

#include <tacit/control.hpp>

namespace tacit::solid {

/// Compares a body with its shell at fresh points: on both sides of every face, around every edge
/// and vertex, and all over the box. Sides and distances are compared, and each fault gives a
/// witness to learn from.
[[nodiscard]] std::vector<Witness> inspect(const Body& body, const Setting& setting,
                                           std::uint64_t seed, const Control& control);

/// From the cells, and from lines through the leaves.
/// A body with a small `share` of the solid gets less effort, since errors average out.
[[nodiscard]] double volume_of(const BodyLayout& body, double share, const Control& control);

}  // namespace tacit::solid
