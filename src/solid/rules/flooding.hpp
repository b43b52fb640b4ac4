#pragma once

#include "solid/rules/octree.hpp"

namespace tacit::solid {

/// Decides by a flood fill whether each cell's rule gives the solid or its complement. Space beyond
/// the octree is outside, and two neighbours must agree at a point of their common side that is
/// outside both proofs' margins. Where open cells keep the flood out, the faces give the side of
/// one such point. If any two neighbours disagree, the faces give each cell its own, and those that
/// still disagree become open.
void flood(Octree& tree, std::span<const Trivariate> polynomials, const FaceSet& faces,
           const Control& control);

}  // namespace tacit::solid
