#include "solid/rules/enclosure.hpp"

#include <numbers>

namespace tacit::solid {
namespace {

/// One polynomial piece of a spline, at the parameter less a whole number of periods.
struct Span {
  std::size_t index = 0;
  double shift = 0;
};

/// As `Nurbs::at` chooses it.
Span span_at(const Nurbs& spline, std::size_t axis, double t) {
  const std::vector<double>& knots = spline.knots.at(axis);
  const auto [low, high] = spline.range(axis);
  const double shift =
      spline.is_periodic.at(axis) ? (high - low) * std::floor((t - low) / (high - low)) : 0;
  const auto above = t - shift < high ? std::ranges::upper_bound(knots, std::max(t - shift, low))
                                      : std::ranges::lower_bound(knots, high);
  return {static_cast<std::size_t>(above - knots.begin()) - 1, shift};
}

/// The part of a parameter's range that lies in one span.
struct Overlap {
  Span span;
  double from = 0;
  double to = 0;
};

/// Those of a range, the widest first.
struct Overlaps {
  std::array<Overlap, 4> items{};
  std::size_t count = 0;  ///< 0 if there are too many
};

/// A range that passes a knot by no more than its own rounding counts as ending there.
template <unsigned Variables>
Overlaps overlaps_of(const Nurbs& spline, std::size_t axis, const TaylorModel<Variables>& t) {
  const std::vector<double>& knots = spline.knots.at(axis);
  const double slack = 4 * rounding_share * t.bound.magnitude;
  const double high = t.terms[0] + t.beyond(1);
  Overlaps all;
  for (double from = t.terms[0] - t.beyond(1);
       all.count < all.items.size() && std::isfinite(from);) {
    const Span span = span_at(spline, axis, std::min(from + slack, (from + high) / 2));
    const double end = knots[span.index + 1] + span.shift;
    const bool is_last =
        end >= high - slack || (!spline.is_periodic.at(axis) && end == spline.range(axis)[1]);
    Overlap& own = all.items.at(all.count++) = {span, from, is_last ? high : end};
    if (own.to - own.from > all.items[0].to - all.items[0].from) std::swap(own, all.items[0]);
    if (is_last) return all;
    from = end;
  }
  return {};
}

/// The B-splines that are not zero in a span, by Cox and de Boor.
template <unsigned Variables>
std::vector<TaylorModel<Variables>> basis_of(const Nurbs& spline, std::size_t axis,
                                             const Span& span, const TaylorModel<Variables>& t) {
  const std::vector<double>& knots = spline.knots.at(axis);
  std::vector<TaylorModel<Variables>> values(spline.degrees.at(axis) + 1);
  values[0] = TaylorModel<Variables>(1);
  for (std::size_t level = 1; level < values.size(); ++level) {
    TaylorModel<Variables> carried;
    for (std::size_t k = 0; k < level; ++k) {
      const double right = knots[span.index + k + 1];
      const double left = knots[span.index + k + 1 - level];
      const TaylorModel<Variables> rising =
          (1 / (right - left) * (t + -(left + span.shift))) * values[k];
      values[k].add(-1, rising).add(1, carried);
      carried = rising;
    }
    values[level] = carried;
  }
  return values;
}

template <unsigned Variables>
Enclosure<Variables> on_spans(const Nurbs& spline, const std::array<Span, 2>& spans,
                              const TaylorModel<Variables>& u, const TaylorModel<Variables>& v) {
  using Model = TaylorModel<Variables>;
  const std::vector<Model> across = basis_of(spline, 0, spans[0], u);
  const std::vector<Model> along = basis_of(spline, 1, spans[1], v);
  const std::size_t width = spline.knots[1].size() - along.size();
  const std::size_t first =
      (spans[0].index + 1 - across.size()) * width + spans[1].index + 1 - along.size();
  // Counted from one pole, the sums are as small as the span is.
  const std::array<double, 4>& base =
      spline.poles[first + across.size() / 2 * width + along.size() / 2];
  std::array<Model, 4> sums;
  for (std::size_t i = 0; i < across.size(); ++i) {
    std::array<Model, 4> row;
    for (std::size_t j = 0; j < along.size(); ++j) {
      const std::array<double, 4>& pole = spline.poles[first + i * width + j];
      for (std::size_t k = 0; k < 4; ++k) {
        if (pole[k] != base[k])
          row[k].add((pole[k] - base[k]) * (k < 3 ? pole[3] : 1) / base[3], along[j]);
      }
    }
    for (std::size_t k = 0; k < 4; ++k) {
      if (row[k].bound.magnitude > 0) sums[k].add(1, across[i] * row[k]);
    }
  }
  const bool is_rational = sums[3].bound.magnitude > 0;
  const Model scale = is_rational ? reciprocal(sums[3] + 1) : Model();
  Enclosure<Variables> points;
  for (std::size_t k = 0; k < 3; ++k)
    points[k] = (is_rational ? scale * sums[k] : sums[k]) + base[k];
  return points;
}

/// At least the greatest size of a quadratic form on the unit sphere: the eighth root of the trace
/// of its matrix's eighth power.
double quadratic_norm(Matrix3 m) {
  const double scale = std::sqrt(squared(m[0]) + squared(m[1]) + squared(m[2]));
  if (!(scale > 0)) return 0;
  for (Vector3& row : m) row = 1 / scale * row;
  for (int pass = 0; pass < 2; ++pass) m = {times(m, m[0]), times(m, m[1]), times(m, m[2])};
  return scale * std::sqrt(std::sqrt(std::sqrt(squared(m[0]) + squared(m[1]) + squared(m[2]))));
}

}  // namespace

template <unsigned Variables>
Enclosure<Variables> enclose(const Nurbs& spline, const TaylorModel<Variables>& u,
                             const TaylorModel<Variables>& v) {
  const auto across = overlaps_of(spline, 0, u);
  const auto along = overlaps_of(spline, 1, v);
  if (across.count == 0 || along.count == 0) {
    const auto finite = [](double t) { return std::isfinite(t) ? t : 0; };
    Enclosure<Variables> points = on_spans(
        spline, {span_at(spline, 0, finite(u.terms[0])), span_at(spline, 1, finite(v.terms[0]))}, u,
        v);
    points[0].bound.error = HUGE_VAL;
    return points;
  }
  const std::array widest{across.items[0].span, along.items[0].span};
  Enclosure<Variables> points = on_spans(spline, widest, u, v);
  // In each other span, the remainder takes in how far that polynomial is from this one. No
  // polynomial of a short span is used beyond it.
  Vector3 farthest{};
  for (std::size_t place = 1; place < across.count * along.count; ++place) {
    const Overlap& first = across.items.at(place % across.count);
    const Overlap& second = along.items.at(place / across.count);
    const auto s = TaylorModel<2>::ramp(0, first.from, first.to);
    const auto t = TaylorModel<2>::ramp(1, second.from, second.to);
    Enclosure<2> own = on_spans(spline, {first.span, second.span}, s, t);
    const Enclosure<2> continued = on_spans(spline, widest, s, t);
    for (std::size_t k = 0; k < 3; ++k) {
      const double distance = own[k].add(-1, continued[k]).beyond(0);
      farthest[k] = std::max(farthest[k], distance < HUGE_VAL ? distance : HUGE_VAL);
    }
  }
  for (std::size_t k = 0; k < 3; ++k) points[k].bound.error += farthest[k];
  return points;
}

template <unsigned Variables>
Enclosure<Variables> enclose(const Face& face, const TaylorModel<Variables>& u,
                             const TaylorModel<Variables>& v) {
  const auto on_spline = [](const auto&... arguments) { return enclose(arguments...); };
  return {image_of(face.placement, point_of(face.surface, u, v, on_spline))};
}

template <unsigned Variables>
double size_on(const Trivariate& f, const Enclosure<Variables>& points) {
  using Model = TaylorModel<Variables>;
  const Expansion local(f, points.term(0));
  std::array<Model, 3> offset;
  for (std::size_t k = 0; k < 3; ++k) offset[k] = points[k] + -points[k].terms[0];
  // The monomials up to degree 2. Each higher one is xyz, or one of these times a square.
  std::array<Model, Trivariate::term_count(2)> low{Model(1), offset[0], offset[1], offset[2]};
  for (std::size_t k = 0, t = 4; k < 3 && f.degree > 1; ++k) {
    for (std::size_t j = 0; j <= k; ++j) low.at(t++) = offset.at(j) * offset.at(k);
  }
  Model value;
  std::array<Model, 3> by_square;
  for_each_term(f.degree, [&](std::size_t t, unsigned i, unsigned j, unsigned k) {
    const double c = local.polynomial.coefficients[t];
    if (t < low.size())
      value.add(c, low.at(t));
    else if (i >= 2)
      by_square[0].add(c, low.at(Trivariate::place(i - 2, j, k)));
    else if (j >= 2)
      by_square[1].add(c, low.at(Trivariate::place(i, j - 2, k)));
    else if (k >= 2)
      by_square[2].add(c, low.at(Trivariate::place(i, j, k - 2)));
    else
      value.add(c, low[Trivariate::place(1, 1, 0)] * offset[2]);
  });
  constexpr std::array squares{Trivariate::place(2, 0, 0), Trivariate::place(0, 2, 0),
                               Trivariate::place(0, 0, 2)};
  for (std::size_t k = 0; k < 3 && f.degree > 2; ++k)
    value.add(1, low.at(squares.at(k)) * by_square.at(k));
  const double size = value.beyond(0) + local.rounding(points.beyond(1));
  return size < HUGE_VAL ? size : HUGE_VAL;
}

template Enclosure<1> enclose(const Nurbs&, const TaylorModel<1>&, const TaylorModel<1>&);
template Enclosure<1> enclose(const Face&, const TaylorModel<1>&, const TaylorModel<1>&);
template Enclosure<2> enclose(const Face&, const TaylorModel<2>&, const TaylorModel<2>&);
template double size_on(const Trivariate&, const Enclosure<1>&);
template double size_on(const Trivariate&, const Enclosure<2>&);

Expansion::Expansion(const Trivariate& f, const Vector3& centre)
    : polynomial(f.about(centre)), distance_(norm(centre - f.origin)) {
  // Above degree 2, Bombieri's norm bounds a form on the unit sphere.
  constexpr std::array<double, 5> factorials{1, 1, 2, 6, 24};
  for_each_term(f.degree, [&](std::size_t t, unsigned i, unsigned j, unsigned k) {
    const unsigned degree = i + j + k;
    given_sizes_[degree] += std::abs(f.coefficients[t]);
    const double c = polynomial.coefficients[t];
    if (degree > 2)
      norms_[degree - 2] +=
          c * c * (factorials[i] * factorials[j] * factorials[k] / factorials[degree]);
  });
  if (f.degree > 1)
    norms_ = {quadratic_norm(polynomial.quadratic_part()), std::sqrt(norms_[1]),
              std::sqrt(norms_[2])};
}

double Expansion::gradient_change(double radius) const {
  // By Kellogg's inequality, a form's gradient is at most its degree times its norm.
  return radius * (2 * norms_[0] + radius * (3 * norms_[1] + radius * 4 * norms_[2])) +
         4 * rounding(radius) / (distance_ + radius);
}

double Expansion::curved_part(double radius) const {
  return radius * radius * (norms_[0] + radius * (norms_[1] + radius * norms_[2])) +
         rounding(radius);
}

double Expansion::rounding(double radius) const {
  double sum = 0;
  for (std::size_t degree = given_sizes_.size(); degree-- > 0;)
    sum = sum * (distance_ + radius) + given_sizes_[degree];
  return 2 * rounding_share * sum;
}

int Expansion::sign_on_cube(double half) const {
  const Vector3 slope = gradient();
  const double change = half * (std::abs(slope[0]) + std::abs(slope[1]) + std::abs(slope[2])) +
                        curved_part(std::numbers::sqrt3 * half);
  return value() > change ? 1 : value() < -change ? -1 : 0;
}

}  // namespace tacit::solid
