#pragma once

#include "geometry/nets/range.hpp"
#include "geometry/nets/rounded_net.hpp"

/// Proved bounds on a rational patch with positive weights, from its Bernstein coefficients.
namespace tacit {

/// Enclosures over the unit square of a patch S less an origin, and of its derivatives.
struct NetRanges {
  RangeVector position;
  std::array<RangeVector, 2> first;
  std::array<RangeVector, 3> second;  ///< along u twice, along v twice, and along both
  double noise = 0;                   ///< the part of the position's radius that is rounding
};

/// In the coordinates of some orthonormal axes, up to derivatives of the order 1 or 2. They are
/// tight if the origin is near the patch.
[[nodiscard]] NetRanges ranges_of(const PatchNet& net, const Vector3& origin, const Matrix3& axes,
                                  unsigned order);

/// A bound on the error of a control point, and of a point that is computed from the net.
[[nodiscard]] double noise_of(const PatchNet& net);

/// True only if no point of the patch is within `radius` of a point. The proof is on the net of the
/// squared distance, so it is quick where that hardly varies, as around the centre of a sphere.
[[nodiscard]] bool lies_beyond(const PatchNet& net, const Vector3& point, double radius);

}  // namespace tacit
