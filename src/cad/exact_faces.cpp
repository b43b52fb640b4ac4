#include "cad/exact_faces.hpp"

#include "arithmetic/doubles.hpp"
#include "cad/exact_frame.hpp"
#include "geometry/patch.hpp"
#include "geometry/spline.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tacit::cad {
namespace {

using Interval = std::array<double, 2>;

/// Patches, or curves as patches with n = 0, and a bound on how far rounding has moved them.
struct Shape {
  std::vector<SpanPatch> parts;
  double rounding = 0;

  template <class Map>
  void transform(Map map) {
    for (SpanPatch& part : parts) {
      for (ControlPoint& point : part.patch.points) point.position = map(point.position);
    }
  }

  /// The distance of the farthest control point from the origin.
  [[nodiscard]] double reach() const {
    double farthest = 0;
    for (const SpanPatch& part : parts) {
      for (const auto& [p, weight] : part.patch.points) {
        farthest = std::max(farthest, std::hypot(p[0].get_d(), p[1].get_d(), p[2].get_d()));
      }
    }
    return farthest;
  }
};

Shape placed(Shape shape, const ExactFrame& frame, double scale = 1) {
  shape.rounding = shape.rounding * std::abs(scale) + frame.axis_error * shape.reach();
  shape.transform([&](const Point& p) { return frame.apply(p); });
  return shape;
}

/// An interval with short decimal ends around the given one. An unbounded one is cut down.
std::array<Rational, 2> enclosing(Interval interval) {
  constexpr double infinite = 1e50;
  if (std::abs(interval[0]) > infinite)
    interval[0] = std::abs(interval[1]) > infinite ? -1 : interval[1] - 1;
  if (std::abs(interval[1]) > infinite) interval[1] = interval[0] + 2;
  const double length = interval[1] > interval[0] ? interval[1] - interval[0] : 1;
  const Rational step = power_of_ten(std::lround(std::log10(length)) - 4);
  const Rational slack =
      step * Rational(499, 1000);  // an end that is a short decimal but for noise stays
  const Rational low = nearest_multiple(shortest_decimal(interval[0]) - slack, step);
  return {low, std::max<Rational>(low + step,
                                  nearest_multiple(shortest_decimal(interval[1]) + slack, step))};
}

/// The curve with the given control points at the two ends of an enclosing interval.
template <class Points>
Shape polynomial_curve(Interval interval, Points points) {
  const auto [low, high] = enclosing(interval);
  BezierPatch curve;
  for (const Point& position : points(low, high)) curve.points.push_back({position, 1});
  curve.m = static_cast<unsigned>(curve.points.size() - 1);
  return {{{std::move(curve), {nearest_double(low), nearest_double(high), 0, 1}}}};
}

/// The line (radius + slope h, 0, h) for h in the interval.
Shape line(Interval interval, const Rational& radius = 0, const Rational& slope = 0) {
  return polynomial_curve(interval, [&](const Rational& low, const Rational& high) {
    return std::vector<Point>{{radius + slope * low, 0, low}, {radius + slope * high, 0, high}};
  });
}

/// Arcs of the unit circle in the xy plane that cover an interval of angles, one for each quadrant.
/// The parameter of a quadrant is the tangent of the half angle, so any rational one ends it
/// exactly.
Shape arcs(Interval angles) {
  constexpr double quarter = std::numbers::pi / 2;
  constexpr double slack = 1e-7;
  constexpr int steps = 256;
  if (!(std::abs(angles[0]) < 1e6 && angles[0] < angles[1] && angles[1] - angles[0] < 4 * quarter))
    angles = {0, 4 * quarter};
  const auto first = static_cast<long>(std::floor(angles[0] / quarter + slack));
  const long end = std::max(static_cast<long>(std::ceil(angles[1] / quarter - slack)), first + 1);
  Shape circle;
  for (long k = first; k < end; ++k) {
    const double start = static_cast<double>(k) * quarter;
    const auto step_at = [&](double angle) {
      return steps * std::tan(std::clamp(angle - start, 0.0, quarter) / 2);
    };
    const double low = std::min<double>(std::floor(step_at(angles[0]) + slack), steps - 1);
    const double high = std::max(std::ceil(step_at(angles[1]) - slack), low + 1);
    Spline quadrant{{2, {0, 0, 0, 1, 1, 1}, {{low / steps, high / steps}}},
                    {},
                    {{{1, 0, 0}, 1}, {{1, 1, 0}, 1}, {{0, 1, 0}, 2}}};
    for (ControlPoint& point : quadrant.points) {
      for (long turn = 0; turn < (k % 4 + 4) % 4; ++turn)
        point.position = {-point.position[1], point.position[0], 0};
    }
    SpanPatch& arc = circle.parts.emplace_back(bezier_patches(quadrant).front());
    for (std::size_t side = 0; side < 2; ++side)
      arc.span.at(side) = start + 2 * std::atan(arc.span.at(side));
  }
  return circle;
}

/// The circle about (centre, 0, 0) in the xz plane.
Shape meridian(Interval angles, const Rational& centre, const Rational& radius) {
  Shape circle = arcs(angles);
  circle.transform([&](const Point& p) { return Point{centre + radius * p[0], 0, radius * p[1]}; });
  return circle;
}

/// The surface combine(first(u), second(v)), for a map that is affine in each argument.
template <class Combine>
Shape sweep(const Shape& first, const Shape& second, Combine combine) {
  Shape surface{{}, first.rounding + second.rounding};
  for (const auto& [a, u] : first.parts) {
    for (const auto& [b, v] : second.parts) {
      BezierPatch patch{a.m, b.m, {}};
      for (const ControlPoint& p : a.points) {
        for (const ControlPoint& q : b.points)
          patch.points.push_back({combine(p.position, q.position), p.weight * q.weight});
      }
      surface.parts.push_back({std::move(patch), {u[0], u[1], v[0], v[1]}});
    }
  }
  return surface;
}

Shape revolved(const Shape& profile, Interval angles, const ExactFrame& frame) {
  const auto turn = [](const Point& by, const Point& p) {
    return Point{by[0] * p[0] - by[1] * p[1], by[1] * p[0] + by[0] * p[1], p[2]};
  };
  return placed(sweep(arcs(angles), profile, turn), frame);
}

Shape spline_shape(const Nurbs& nurbs) {
  Spline spline{{nurbs.degrees[0], {}, {}}, {nurbs.degrees[1], {}, {}}, {}};
  std::ranges::transform(nurbs.knots[0], std::back_inserter(spline.u.knots), shortest_decimal);
  std::ranges::transform(nurbs.knots[1], std::back_inserter(spline.v.knots), shortest_decimal);
  for (const auto& [x, y, z, weight] : nurbs.poles)
    spline.points.push_back({exact({x, y, z}), shortest_decimal(weight)});
  return {bezier_patches(spline)};
}

Shape curve_shape(const Curve& curve, Interval range) {
  const Rational a = shortest_decimal(curve.radii[0]);
  const Rational b = shortest_decimal(curve.radii[1]);
  Shape local;
  switch (curve.kind) {
    case Curve::Kind::nurbs:
      return spline_shape(curve.nurbs);
    case Curve::Kind::line:
      return placed(line(range), ExactFrame::perpendicular(curve.frame));
    case Curve::Kind::ellipse:
      local = arcs(range);
      local.transform([&](const Point& p) { return Point{a * p[0], b * p[1], 0}; });
      break;
    case Curve::Kind::parabola:
      if (a == 0) throw ArgumentError("a parabola has the focal length 0");
      local = polynomial_curve(range, [&](const Rational& s, const Rational& t) {
        return std::vector<Point>{
            {s * s / (4 * a), s, 0}, {s * t / (4 * a), (s + t) / 2, 0}, {t * t / (4 * a), t, 0}};
      });
      break;
  }
  return placed(std::move(local), ExactFrame::orthogonal(curve.frame));
}

Shape cone_profile(const Face& face, Interval slant) {
  const double cosine = std::cos(face.second);
  const Rational slope = tidy(std::tan(face.second));
  Shape profile =
      line({slant[0] * cosine, slant[1] * cosine}, shortest_decimal(face.radius), slope);
  profile.rounding = std::abs(slope.get_d() - std::tan(face.second)) * profile.reach();
  for (std::size_t end = 0; end < 2; ++end) profile.parts.front().span.at(end) /= cosine;
  return profile;
}

Shape revolution(const Face& face, Interval u, Interval v) {
  const ExactFrame frame = ExactFrame::orthogonal(face.frame);
  const Rational radius = shortest_decimal(face.radius);
  if (face.kind == Face::Kind::cylinder) return revolved(line(v, radius), u, frame);
  if (face.kind == Face::Kind::cone) return revolved(cone_profile(face, v), u, frame);
  if (face.kind == Face::Kind::sphere) return revolved(meridian(v, 0, radius), u, frame);
  if (face.kind == Face::Kind::torus)
    return revolved(meridian(v, radius, shortest_decimal(face.second)), u, frame);
  // The rounded frame acts twice here: on the way in, and on the way out.
  Shape profile = curve_shape(face.curve, v);
  profile.transform([&](const Point& p) { return frame.to_local(p); });
  profile.rounding += frame.axis_error * profile.reach();
  return revolved(profile, u, frame);
}

Shape shape_of(const Face& face) {
  const Interval u{face.bounds[0], face.bounds[1]};
  const Interval v{face.bounds[2], face.bounds[3]};
  if (face.kind == Face::Kind::unsupported) throw ArgumentError(face.reason);
  if (face.kind == Face::Kind::nurbs) return spline_shape(face.nurbs);
  if (face.kind == Face::Kind::plane) {
    const auto in_plane = [](const Point& p, const Point& q) { return Point{p[2], q[2], 0}; };
    return placed(sweep(line(u), line(v), in_plane), ExactFrame::perpendicular(face.frame));
  }
  if (face.kind == Face::Kind::extrusion) {
    const auto add = [](const Point& p, const Point& q) {
      return Point{p[0] + q[0], p[1] + q[1], p[2] + q[2]};
    };
    return sweep(curve_shape(face.curve, u), placed(line(v), ExactFrame::perpendicular(face.frame)),
                 add);
  }
  return revolution(face, u, v);
}

/// A placement is a product of several, so its translation has noise in its last digits.
Shape in_assembly(Shape shape, const Frame& placement) {
  ExactFrame frame = ExactFrame::orthogonal(placement);
  const double length = std::hypot(placement.origin[0], placement.origin[1], placement.origin[2]);
  double moved = 0;
  for (Rational& x : frame.origin) {
    const Rational step = power_of_ten(length > 0 ? std::lround(std::log10(length)) - 14 : 0);
    const Rational before = std::exchange(x, nearest_multiple(x, step));
    moved += std::abs(Rational(before - x).get_d());
  }
  shape = placed(std::move(shape), frame, placement.scale);
  shape.rounding += moved;
  return shape;
}

}  // namespace

std::vector<Patch> patches_of(const Face& face, std::size_t number, const std::string& unit) {
  constexpr std::array kinds{"plane",   "cylinder",  "cone",       "sphere", "torus",
                             "bspline", "extrusion", "revolution", "other"};
  Origin origin{number, face.name, kinds.at(static_cast<std::size_t>(face.kind)), {}, unit, 0};
  std::vector<Patch> patches;
  try {
    Shape shape = in_assembly(shape_of(face), face.placement);
    origin.rounding = shape.rounding;
    for (SpanPatch& part : shape.parts) {
      origin.span.assign(part.span.begin(), part.span.end());
      patches.emplace_back(Patch::Data{std::move(part.patch), origin});
    }
  } catch (const ArgumentError& fault) {
    patches.emplace_back(Patch::Data{Unsupported{fault.what()}, origin});
  }
  return patches;
}

}  // namespace tacit::cad
