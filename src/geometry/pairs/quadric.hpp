#pragma once

#include "geometry/nets/frame.hpp"
#include "geometry/nets/range.hpp"
#include "geometry/nets/rounded_net.hpp"

#include <cmath>

/// The searches over pairs of patches, faces and bodies. docs/certificate.md has their arguments.
namespace tacit::pairs {

[[nodiscard]] inline Vector3 sizes_of(const Vector3& a) {
  return {std::abs(a[0]), std::abs(a[1]), std::abs(a[2])};
}

/// Orthonormal axes, of which the first is along one vector, and the last is normal to both.
[[nodiscard]] Matrix3 axes_along(const Vector3& first, const Vector3& second);

/// The control values of a function on a rational net. It is a mean of them, up to an error.
struct ControlValues {
  Net<double> net;
  double error = 0;

  [[nodiscard]] Range range() const {
    Range all;
    for (const double value : net.values) all.add(value);
    return all.widened(error);
  }
};

/// The function g(x) = linear . y + y . (form y), where y is x in a rigid frame. Whatever it is
/// fitted to, bounds on it are proved, so its level sets serve to keep two shapes apart.
struct Quadric {
  Frame frame;
  Vector3 linear{0, 0, 1};
  Matrix3 form{};  ///< symmetric
  bool is_plane = true;

  /// The height above a point.
  [[nodiscard]] static Quadric plane(const Vector3& origin, const Vector3& normal) {
    return {Frame{origin}, normal};
  }
  [[nodiscard]] Quadric operator-() const {
    return {frame, -linear, {-form[0], -form[1], -form[2]}, is_plane};
  }
  /// With the same values at the images of points under a rigid motion.
  [[nodiscard]] Quadric moved(const Frame& motion) const {
    return {motion * frame, linear, form, is_plane};
  }

  [[nodiscard]] double at(const Vector3& point) const {
    const Vector3 y = times(frame.axes, point - frame.origin);
    return dot(y, linear + times(form, y));
  }
  /// On a net with positive weights. The result is valid until the next call on this thread.
  [[nodiscard]] const ControlValues& on(const PatchNet& net) const;
  /// Bounds on the gradient, over the convex hull of a net: on its third component in the frame
  /// from below, and on its length on the net itself from above.
  [[nodiscard]] double least_rise(const PatchNet& net) const;
  [[nodiscard]] double greatest_slope(const PatchNet& net) const;
  /// A bound from above on the eigenvalues of the form, and at least 0.
  [[nodiscard]] double greatest_bend() const;
};

/// One that touches a net in its middle, and grows along ∂/∂u × ∂/∂v at the rate 1 there. A net on
/// a quadric gets that one, and any other gets one that is near it to third order.
[[nodiscard]] Quadric quadric_near(const PatchNet& net);

}  // namespace tacit::pairs
