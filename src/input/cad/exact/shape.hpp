#pragma once

#include "geometry/faces/face.hpp"
#include "geometry/surfaces/spline.hpp"
#include "input/cad/exact/frame.hpp"

/// Exact curves and surfaces to build faces from. Stored jobs carry a hash of the control points
/// that come out, so the choices of ends and parameters here are fixed.
namespace tacit::cad {

using Interval = std::array<double, 2>;

/// Patches, or curves as patches with n = 0, and a bound on how far rounding has moved them.
struct Shape {
  std::vector<SpanPatch> parts;
  double rounding = 0;

  /// The distance of the farthest control point from the origin.
  [[nodiscard]] double reach() const;
};

void apply_to(std::vector<ControlPoint>& points, const ExactFrame& frame);
/// With the same `rounding`.
[[nodiscard]] Shape moved(Shape shape, const ExactFrame& frame);
/// `stretch` bounds the factor by which the frame lengthens a vector.
[[nodiscard]] Shape placed(Shape shape, const RoundedFrame& frame, double stretch = 1);

/// The line (0, 0, h), for h in a short decimal interval around the given one.
[[nodiscard]] Shape line(Interval interval);

/// The same for (factor t^2, t, 0).
[[nodiscard]] Shape parabola(Interval range, const Rational& factor);

/// Arcs of the unit circle in the xy plane that cover an interval of angles, one for each quadrant.
/// The parameter of a quadrant is the tangent of the half angle, so a rational one ends it exactly.
[[nodiscard]] Shape arcs(Interval angles);

/// The profile of a primitive in its own frame, over an interval of heights or of angles.
[[nodiscard]] Shape profile_of(const PrimitiveOf<Rational>& primitive, Interval interval);

/// The surface combine(first(u), second(v)), for a map that is affine in each argument.
template <class Combine>
Shape sweep(const Shape& first, const Shape& second, Combine combine) {
  Shape surface{{}, first.rounding + second.rounding};
  for (const auto& [a, u] : first.parts) {
    for (const auto& [b, v] : second.parts) {
      BezierPatch patch{a.m, b.m, {}};
      for (const ControlPoint& p : a.points) {
        for (const ControlPoint& q : b.points)
          patch.points.push_back(
              {combine(Point{p.position}, Point{q.position}), p.weight * q.weight});
      }
      surface.parts.push_back({std::move(patch), {u[0], u[1], v[0], v[1]}});
    }
  }
  return surface;
}

/// A profile in the frame's coordinates, turned about its third axis.
[[nodiscard]] Shape revolved(const Shape& profile, Interval angles, const RoundedFrame& frame);

[[nodiscard]] Shape extruded(const Shape& curve, const Shape& path);

/// Patches that cover an extent of one of the kernel's surfaces, with the same directions of u and
/// v. A spline gives a patch for each knot span, and a circle one for each quadrant that the extent
/// enters. The `rounding` is measured from the doubles, and not from the file. Throws
/// `ArgumentError`.
[[nodiscard]] Shape kernel_shape(const Surface& surface, const Extent& extent);

}  // namespace tacit::cad
