#include "algebra/arithmetic/doubles.hpp"
#include "input/cad/exact/shape.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <cmath>

namespace tacit::cad {
namespace {

Shape spline_shape(const Nurbs& nurbs) {
  Spline spline{{nurbs.degrees[0], {}, {}}, {nurbs.degrees[1], {}, {}}, {}};
  std::ranges::transform(nurbs.knots[0], std::back_inserter(spline.u.knots), shortest_decimal);
  std::ranges::transform(nurbs.knots[1], std::back_inserter(spline.v.knots), shortest_decimal);
  for (const auto& [x, y, z, weight] : nurbs.poles)
    spline.points.push_back({exact({x, y, z}), shortest_decimal(weight)});
  return {bezier_patches(spline)};
}

Shape curve_shape(const Curve& curve, Interval range) {
  if (curve.kind == Curve::Kind::nurbs) return spline_shape(curve.nurbs);
  if (curve.kind == Curve::Kind::line) return placed(line(range), perpendicular_frame(curve.frame));
  const Rational a = shortest_decimal(curve.radii[0]);
  const Rational b = shortest_decimal(curve.radii[1]);
  if (curve.kind == Curve::Kind::parabola && a == 0)
    throw ArgumentError("a parabola has the focal length 0");
  const Shape local = curve.kind == Curve::Kind::parabola
                          ? parabola(range, 1 / (4 * a))
                          : moved(arcs(range), {{}, {{{a, 0, 0}, {0, b, 0}, {}}}});
  return placed(local, orthogonal_frame(curve.frame));
}

/// A cone's parameter runs along its slant.
Shape cone_profile(const Surface& cone, Interval slant) {
  const double cosine = std::cos(std::atan(cone.second));
  const Rational slope = tidy(cone.second);
  Shape profile = profile_of({cone.kind, {}, shortest_decimal(cone.radius), slope},
                             {slant[0] * cosine, slant[1] * cosine});
  profile.rounding = std::abs(slope.get_d() - cone.second) * profile.reach();
  for (std::size_t end = 0; end < 2; ++end) profile.parts.front().span.at(end) /= cosine;
  return profile;
}

Shape revolution(const Surface& surface, Interval u, Interval v) {
  const RoundedFrame frame = orthogonal_frame(surface.frame);
  if (surface.kind == Surface::Kind::cone) return revolved(cone_profile(surface, v), u, frame);
  if (surface.is_primitive()) {
    const PrimitiveOf<Rational> sizes{
        surface.kind, {}, shortest_decimal(surface.radius), shortest_decimal(surface.second)};
    return revolved(profile_of(sizes, v), u, frame);
  }
  // The rounded frame acts twice here: on the way in, and on the way out.
  Shape profile = moved(curve_shape(surface.curve, v), inverse_of(frame));
  profile.rounding += frame.axis_error * profile.reach();
  return revolved(profile, u, frame);
}

}  // namespace

Shape kernel_shape(const Surface& surface, const Extent& extent) {
  const Interval u{extent[0], extent[1]};
  const Interval v{extent[2], extent[3]};
  if (surface.kind == Surface::Kind::nurbs) return spline_shape(surface.nurbs);
  if (surface.kind == Surface::Kind::plane) {
    const auto in_plane = [](const Point& p, const Point& q) { return Point{p[2], q[2], 0}; };
    return placed(sweep(line(u), line(v), in_plane), perpendicular_frame(surface.frame));
  }
  if (surface.kind == Surface::Kind::extrusion) {
    return extruded(curve_shape(surface.curve, u),
                    placed(line(v), perpendicular_frame(surface.frame)));
  }
  return revolution(surface, u, v);
}

}  // namespace tacit::cad
