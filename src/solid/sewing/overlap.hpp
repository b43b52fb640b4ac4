#pragma once

#include "solid/sewing/shell.hpp"

namespace tacit::solid {

/// Two faces that have an area in common, by their places in the shell, and a point of that area.
struct Overlap {
  std::array<std::uint32_t, 2> faces{};
  Vector3 point{};
};

/// A face of which most lies on other faces, far from all edges and much nearer than the tolerance.
[[nodiscard]] std::optional<Overlap> find_overlap(const Shell& shell, double tolerance);

/// A quick test that each face with an `other_side_of_sphere` passes.
[[nodiscard]] bool may_be_wrong_side(const Face& face);

/// A loop through both poles of a sphere bounds two faces, and Open CASCADE can take the wrong one.
/// If this face is the wider of the two, returns the other.
[[nodiscard]] std::optional<Face> other_side_of_sphere(const TrimmedFace& face);

}  // namespace tacit::solid
