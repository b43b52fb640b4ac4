#pragma once

#include "solid/leaf_solver.hpp"

#include <tacit/control.hpp>

namespace tacit::solid {

/// The part of a free-form face that a leaf holds, for distances.
struct TileSeed {
  QuarticPtr polynomial;
  Bounds box;
  SurfacePoint middle;
};

/// A cell while a body is built.
struct Node {
  std::vector<Node> children;  ///< eight, or none
  std::optional<LeafRules> leaf;
  std::vector<TileSeed> tiles;
  std::vector<Arc> points;  ///< of the boundary, where a tiny leaf is too coarse to show it
  bool is_inside = false;   ///< if it has neither children nor a leaf
};

/// Splits a region until each cell is clear of the boundary, or a few signs decide it. With
/// witnesses, only the cells of `node` that hold one are built again, and must agree with them.
/// `advance` gets shares of the work that add up to 1. Throws `Refusal`.
void build_octree(Node& node, const Region& region, std::span<const Witness> witnesses,
                  const Setting& setting, const std::function<void(double)>& advance,
                  const Control& control);

}  // namespace tacit::solid
