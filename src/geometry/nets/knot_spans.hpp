#pragma once

#include "geometry/nets/rounded_net.hpp"
#include "geometry/surfaces/nurbs.hpp"

#include <utility>
#include <vector>

/// From B-splines in doubles to Bézier nets, with a bound on the rounding.
namespace tacit {

/// An interval of one parameter on which a spline is one polynomial.
struct KnotSpan {
  double low = 0;
  double high = 0;
  std::size_t knot = 0;  ///< the polynomial is that after this knot
  double shift = 0;      ///< whole periods, by which the interval lies above those knots
  /// Whether the knot is repeated so often that the tangent may jump there.
  bool follows_crease = false;
};

/// Those from `low` to `high`, ascending. No span is left out, however short. Beyond its range, a
/// spline repeats or its outer spans go on.
[[nodiscard]] std::vector<KnotSpan> knot_spans(const Nurbs& spline, std::size_t axis, double low,
                                               double high);

/// Changes the de Boor points of a span into its Bézier points from `start` to `end`, in any
/// arithmetic. Each is a value of the blossom, in which one pass replaces the knots on the left,
/// and another those on the right. `knot(k)` gives the 2 degree knots around the span, and
/// `blend(i, j, share)` moves the point i that share of the way to the point j.
template <class Number>
void blossom_span(std::size_t degree, const auto& knot, const Number& start, const Number& end,
                  const auto& blend, const auto& end_level) {
  const auto toward = [&](std::size_t i, std::size_t j, const Number& t, const Number& from,
                          const Number& to) {
    if (t != from) blend(i, j, Number((t - from) / (to - from)));
  };
  for (std::size_t level = 1; level <= degree; ++level, end_level()) {
    for (std::size_t i = 0; i + level <= degree; ++i)
      toward(i, i + 1, start, knot(i + level - 1), knot(degree + i));
  }
  for (std::size_t level = 1; level <= degree; ++level, end_level()) {
    for (std::size_t i = degree; i >= level; --i)
      toward(i, i - 1, end, knot(degree + i - level), start);
  }
}

/// The same along one axis of a net in doubles.
template <std::size_t count>
void to_bezier_form(RoundedNet<count>& net, std::size_t axis, const std::vector<double>& knots,
                    const KnotSpan& span) {
  const std::size_t degree = net.degree(axis);
  const double low = span.low - span.shift;
  const double high = span.high - span.shift;
  // The second pass divides by the distance from the first end to the opposite knot.
  const bool is_mirrored = knots[span.knot + 1] - low < high - knots[span.knot];
  const auto knot = [&](std::size_t k) {
    return knots[is_mirrored ? span.knot + degree - k : span.knot + 1 - degree + k];
  };
  const auto [start, end] = is_mirrored ? std::pair(high, low) : std::pair(low, high);
  double growth = 1;
  unsigned levels = 0;
  double spread = 0;  // the most that the present level magnifies, which is 1 within the span
  const auto blend = [&](std::size_t own, std::size_t other, double share) {
    spread = std::max(spread, std::abs(share) + std::abs(1 - share));
    net.for_each_line(axis, [&](std::size_t first, std::size_t stride, unsigned) {
      const auto at = [&](std::size_t k) -> auto& {
        return net.values[first + (is_mirrored ? degree - k : k) * stride];
      };
      at(own) = (1 - share) * at(own) + share * at(other);
    });
  };
  const auto end_level = [&] {
    levels += spread > 0 ? 1 : 0;
    growth *= std::max(1.0, std::exchange(spread, 0));
  };
  blossom_span(degree, knot, start, end, blend, end_level);
  // A level rounds three times, and its share is off by three roundings of a difference of points.
  for (ErrorBound& bound : net.bounds) bound = (growth * bound).after(10 * levels);
  net.measure();
}

/// The net of w x, w y, w z and w on a pair of spans, or with `count` 3 that of a plane curve.
template <std::size_t count>
[[nodiscard]] RoundedNet<count> bezier_form(const Nurbs& spline, const KnotSpan& u,
                                            const KnotSpan& v = {0, 1}) {
  const auto [m, n] = spline.degrees;
  const std::size_t width = spline.knots[1].size() - n - 1;
  RoundedNet<count> net{{m, n, {}}, {}};
  net.values.reserve(std::size_t{m + 1} * (n + 1));
  for (std::size_t i = u.knot - m; i <= u.knot; ++i) {
    for (std::size_t j = v.knot - n; j <= v.knot; ++j) {
      const std::array<double, 4>& pole = spline.poles[i * width + j];
      Coordinates<count>& point = net.values.emplace_back();
      for (std::size_t k = 0; k < count; ++k) point[k] = pole[3] * (k + 1 < count ? pole[k] : 1);
    }
  }
  net.measure();
  // A pole and its weight may each be rounded from an exact number.
  for (ErrorBound& bound : net.bounds)
    bound.error = rounding_error(3, bound.magnitude) + underflow_error;
  to_bezier_form(net, 0, spline.knots[0], u);
  to_bezier_form(net, 1, spline.knots[1], v);
  return net;
}

}  // namespace tacit
