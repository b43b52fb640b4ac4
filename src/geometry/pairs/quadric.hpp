#pragma once

#include "geometry/nets/frame.hpp"
#include "geometry/nets/range.hpp"
#include "geometry/nets/rounded_net.hpp"

#include <cmath>
#include <optional>

/// The searches over pairs of patches, faces and bodies. docs/certificate.md has their arguments.
namespace tacit::pairs {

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

struct Climb;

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
  [[nodiscard]] Vector3 gradient_at(const Vector3& point) const {
    return frame.turn(linear + 2 * times(form, times(frame.axes, point - frame.origin)));
  }
  /// On a net with positive weights. The result is valid until the next call on this thread.
  [[nodiscard]] const ControlValues& on(const PatchNet& net) const;
  /// A bound from below on the gradient's third component in the frame, over a net's convex hull.
  [[nodiscard]] double least_rise(const PatchNet& net) const;
  /// A direction along which it does not change, if that is an axis of the frame.
  [[nodiscard]] std::optional<Vector3> ruling() const;
  /// One that is about exact for steps of a length from the frame's origin, or nothing if those
  /// pass a centre of curvature.
  [[nodiscard]] std::optional<Climb> climb(double length) const;
};

/// A bound on a quadric g: for all points p and q, g(q) <= start(p) + lead + rate |q - p|².
struct Climb {
  Quadric start;
  double lead;
  double rate;
};

/// One that touches a net in its middle, and grows along ∂/∂u × ∂/∂v at the rate 1 there. A net on
/// a quadric gets that one, and any other gets one that is near it to third order.
[[nodiscard]] Quadric quadric_near(const PatchNet& net);

}  // namespace tacit::pairs
