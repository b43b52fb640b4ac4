#pragma once

#include "geometry/nets/bounds.hpp"
#include "geometry/nets/range.hpp"

namespace tacit {

/// A box with its own orthonormal axes. Around a smooth piece of a surface its thickness falls with
/// the square of its width, where that of a box along the model's axes falls only with the width.
struct OrientedBox {
  Vector3 centre{};
  Matrix3 axes{};
  Vector3 radii{};  ///< half its sides

  [[nodiscard]] double squared_distance(const Vector3& point) const {
    const Vector3 local = times(axes, point - centre);
    double sum = 0;
    for (std::size_t k = 0; k < 3; ++k) {
      const double gap = std::max(std::abs(local[k]), radii[k]) - radii[k];
      sum += gap * gap;
    }
    return sum;
  }

  /// How far it reaches from its centre in a direction, in units of that direction's length.
  [[nodiscard]] double reach_along(const Vector3& direction) const {
    return dot(radii, sizes_of(times(axes, direction)));
  }

  [[nodiscard]] Bounds bounds() const {
    const Vector3 reach{reach_along({1, 0, 0}), reach_along({0, 1, 0}), reach_along({0, 0, 1})};
    return {centre - reach, centre + reach};
  }

  /// Narrows the range to where origin + t direction is inside. Returns whether any is left.
  bool clip(const Vector3& origin, const Vector3& direction, Range& range) const {
    return Bounds{-radii, radii}.clip(times(axes, origin - centre), times(axes, direction),
                                      range.low, range.high);
  }
};

}  // namespace tacit
