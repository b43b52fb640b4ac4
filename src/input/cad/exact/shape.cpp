#include "input/cad/exact/shape.hpp"

#include "algebra/arithmetic/doubles.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tacit::cad {
namespace {

/// An interval with short decimal ends around the given one. An unbounded one is cut down.
std::array<Rational, 2> enclosing(Interval interval) {
  constexpr double infinite = 1e50;
  if (std::abs(interval[0]) > infinite)
    interval[0] = std::abs(interval[1]) > infinite ? -1 : interval[1] - 1;
  if (std::abs(interval[1]) > infinite) interval[1] = interval[0] + 2;
  const double length = interval[1] > interval[0] ? interval[1] - interval[0] : 1;
  const Rational step = power_of_ten(std::lround(std::log10(length)) - 4);
  const Rational slack =
      step * Rational(499, 1000);  // keeps an end that is a short decimal but for rounding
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

}  // namespace

Shape line(Interval interval) {
  return polynomial_curve(interval, [](const Rational& low, const Rational& high) {
    return std::vector<Point>{{0, 0, low}, {0, 0, high}};
  });
}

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

Shape profile_of(const PrimitiveOf<Rational>& primitive, Interval interval) {
  const bool is_circular = primitive.has_circular_profile();
  Shape profile = is_circular ? arcs(interval) : line(interval);
  for (SpanPatch& part : profile.parts) {
    for (auto& [p, weight] : part.patch.points)
      p = is_circular ? primitive.on_circle(p[0], p[1]) : primitive.on_line(p[2]);
  }
  return profile;
}

Shape revolved(const Shape& profile, Interval angles, const RoundedFrame& frame) {
  const auto turn = [](const Point& by, const Point& p) {
    return tacit::revolved(p, by[0], by[1]);
  };
  return placed(sweep(arcs(angles), profile, turn), frame);
}

Shape parabola(Interval range, const Rational& factor) {
  return polynomial_curve(range, [&](const Rational& s, const Rational& t) {
    return std::vector<Point>{
        {factor * s * s, s, 0}, {factor * s * t, (s + t) / 2, 0}, {factor * t * t, t, 0}};
  });
}

Shape extruded(const Shape& curve, const Shape& path) {
  return sweep(curve, path, [](const Point& p, const Point& q) { return p + q; });
}

double Shape::reach() const {
  double farthest = 0;
  for (const SpanPatch& part : parts) {
    for (const ControlPoint& point : part.patch.points)
      farthest = std::max(farthest, length(rounded(point.position)));
  }
  return farthest;
}

Shape moved(Shape shape, const ExactFrame& frame) {
  if (frame.is_identity()) return shape;
  for (SpanPatch& part : shape.parts) apply_to(part.patch.points, frame);
  return shape;
}

void apply_to(std::vector<ControlPoint>& points, const ExactFrame& frame) {
  for (ControlPoint& point : points) point.position = frame.apply(Point{std::move(point.position)});
}

Shape placed(Shape shape, const RoundedFrame& frame, double stretch) {
  shape.rounding =
      shape.rounding * std::abs(stretch) + frame.axis_error * shape.reach() + frame.origin_error;
  return moved(std::move(shape), frame);
}

}  // namespace tacit::cad
