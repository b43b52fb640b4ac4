#pragma once

#include "geometry/faces/face.hpp"
#include "geometry/nets/bounds.hpp"
#include "geometry/nets/rounded_net.hpp"
#include "geometry/surfaces/bezier.hpp"

namespace tacit::queries {

/// A net reaches this share of its side past its cell in each direction, so that a root on the
/// border of two cells is well within both nets.
constexpr double overhang = 1.0 / 16;

/// A rectangle of a patch on which it is nearly affine.
struct Cell {
  Extent extent{};
  Bounds box;    ///< proved to hold that part
  PatchNet net;  ///< with the overhang
};

/// The control points on the side u = 0, u = 1, v = 0 or v = 1, for the numbers 0 to 3.
[[nodiscard]] std::vector<const ControlPoint*> side_of(const BezierPatch& patch, std::size_t side);

/// A patch in doubles.
struct PreparedPatch {
  explicit PreparedPatch(const BezierPatch& patch);

  /// Within the square, and the limit from inside where the derivatives are parallel.
  [[nodiscard]] Vector3 normal_at(const Parameters& place, const Tangents& point) const;

  PatchNet net;
  std::vector<Cell> cells;
  /// Whether the cells cover the patch. They leave out where the weight is not proved to keep its
  /// sign, and all of a patch that doubles cannot hold.
  bool is_covered = true;
  /// Bounds within the cells: on the length of a derivative, and on the error of a computed point.
  double speed = 0;
  double noise = 0;
  /// For each side, the coordinates that are exactly one double all along it. The others are NaN.
  std::array<Vector3, 4> levels{};

 private:
  void cover(PatchNet part, const Extent& extent);
  void add_cell(PatchNet part, const Extent& extent);
};

}  // namespace tacit::queries
