#include "algebra/arithmetic/doubles.hpp"
#include "geometry/nets/net.hpp"
#include "input/cad/iges/surfaces.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <set>

namespace tacit::cad {
namespace {

using CurveKind = WrittenCurve::Kind;

/// A line or a spline, over [0, 1].
Spline unit_spline(const WrittenCurve& curve, bool is_reversed) {
  Spline spline = curve.kind == CurveKind::nurbs
                      ? curve.spline.spline
                      : Spline{{1, {0, 0, 1, 1}, {{0, 1}}},
                               {},
                               {{curve.origin, 1}, {curve.origin + curve.first, 1}}};
  const std::vector<Rational>& knots = spline.u.knots;
  const Rational low = spline.u.range ? spline.u.range->front() : knots.at(spline.u.degree);
  const Rational high = spline.u.range ? spline.u.range->back() : knots.at(spline.points.size());
  if (low >= high) throw ArgumentError("the parameter range of a curve is empty");
  for (Rational& knot : spline.u.knots)
    knot = (knot - (is_reversed ? high : low)) / (is_reversed ? low - high : high - low);
  if (is_reversed) std::ranges::reverse(spline.u.knots);
  if (is_reversed) std::ranges::reverse(spline.points);
  return spline;
}

/// Then equal shares of length are equal shares of the parameter.
bool is_scaled_copy(const Spline& a, const Spline& b) {
  if (a.u.knots != b.u.knots || a.points.size() != b.points.size()) return false;
  std::optional<Rational> ratio;
  for (std::size_t k = 0; k < a.points.size(); ++k) {
    const Point p = Point{a.points[k].position} - Point{a.points[0].position};
    const Point q = Point{b.points[k].position} - Point{b.points[0].position};
    if (!ratio && p != Point{}) ratio = dot(p, q) / dot(p, p);
    if (q != ratio.value_or(0) * p || a.points[k].weight != b.points[k].weight) return false;
  }
  return true;
}

/// Of degree 0 if it is constant.
Net<Rational> denominator_of(const HomogeneousPatch<Rational>& curve) {
  const auto [least, most] = std::ranges::minmax(curve[3].values);
  return least == most ? Net<Rational>{0, 0, {least}} : curve[3];
}

/// Brings two Bézier curves to one denominator and one degree, and joins them.
BezierPatch joined(const BezierPatch& first, const BezierPatch& second) {
  std::array curves{homogeneous_form(first), homogeneous_form(second)};
  const std::array factors{denominator_of(curves[1]), denominator_of(curves[0])};
  for (std::size_t side = 0; side < 2 && factors[0].values != factors[1].values; ++side) {
    for (Net<Rational>& net : curves.at(side)) net = net * factors.at(side);
  }
  BezierPatch patch{std::max(curves[0][3].m, curves[1][3].m), 1, {}};
  for (HomogeneousPatch<Rational>& curve : curves) {
    const unsigned missing = patch.m - curve[3].m;
    const Net<Rational> one{missing, 0, std::vector<Rational>(missing + 1, 1)};
    for (Net<Rational>& net : curve) net = net * one;
  }
  for (std::size_t i = 0; i <= patch.m; ++i) {
    for (const auto& [x, y, z, w] : curves)
      patch.points.push_back(
          {Point{x.values[i], y.values[i], z.values[i]} / w.values[i], w.values[i]});
  }
  return patch;
}

Shape between_splines(Spline a, Spline b) {
  std::set<Rational> stops{0, 1};
  for (const Spline* spline : {&a, &b}) {
    for (const Rational& knot : spline->u.knots) stops.insert(std::clamp<Rational>(knot, 0, 1));
  }
  Shape shape;
  for (auto high = std::next(stops.begin()); high != stops.end(); ++high) {
    const Rational& low = *std::prev(high);
    a.u.range = b.u.range = {low, *high};
    shape.parts.push_back({joined(bezier_patches(a).front().patch, bezier_patches(b).front().patch),
                           {nearest_double(low), nearest_double(*high), 0, 1}});
  }
  return shape;
}

/// A multiple of the cosine and the sine of the angle that an arc sweeps.
Point sweep_of(const WrittenCurve& arc) {
  const ExactFrame frame{arc.origin, {arc.first, arc.second, cross(arc.first, arc.second)}};
  return inverse_of(frame).apply(arc.end);
}

Shape between_arcs(const WrittenCurve& a, WrittenCurve b, bool is_opposite) {
  if (std::abs(a.range[1] - b.range[1]) > 1e-5)
    throw NotSupported{"a ruled surface between arcs of different angles"};
  const Point end = sweep_of(b);
  const double radius = length(rounded(b.first)) + length(rounded(b.second));
  Shape shape{{}, radius * tilt(sweep_of(a), end)};
  if (is_opposite) {
    shape.rounding += radius * std::abs(Rational(dot(end, end) - 1).get_d());
    b.second = end[1] * b.first - end[0] * b.second;
    b.first = b.end - b.origin;
  }
  b.range = a.range;
  const Shape from = a.shape();
  const Shape to = b.shape();
  shape.rounding += from.rounding + to.rounding;
  for (std::size_t k = 0; k < from.parts.size(); ++k) {
    shape.parts.push_back({joined(from.parts[k].patch, to.parts[k].patch), from.parts[k].span});
  }
  return shape;
}

}  // namespace

Shape ruled_surface(const WrittenCurve& first, WrittenCurve second, bool is_opposite,
                    bool goes_by_parameter) {
  const auto is_arc = [](const WrittenCurve& c) {
    return c.kind == CurveKind::ellipse && c.end != c.origin;
  };
  if (is_arc(first) && is_arc(second)) return between_arcs(first, std::move(second), is_opposite);
  const auto is_spline = [](const WrittenCurve& c) {
    return c.kind == CurveKind::line || c.kind == CurveKind::nurbs;
  };
  if (!is_spline(first) || !is_spline(second))
    throw NotSupported{"a ruled surface between a conic and another kind of curve"};
  Spline a = unit_spline(first, false);
  Spline b = unit_spline(second, is_opposite);
  const auto is_even = [](const Spline& s) {
    return s.points.size() == 2 && s.points[0].weight == s.points[1].weight;
  };
  if (!goes_by_parameter && !(is_even(a) && is_even(b)) && !is_scaled_copy(a, b))
    throw NotSupported{"a ruled surface that pairs its splines by arc length"};
  Shape shape = between_splines(std::move(a), std::move(b));
  shape.rounding = std::max(first.spline.rounding, second.spline.rounding);
  return shape;
}

}  // namespace tacit::cad
