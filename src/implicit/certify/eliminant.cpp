#include "implicit/certify/eliminant.hpp"

#include "algebra/arithmetic/integer_matrix.hpp"
#include "algebra/engine/row_reducer.hpp"
#include "algebra/polynomial/affine.hpp"
#include "algebra/polynomial/operations.hpp"
#include "algebra/polynomial/resultant.hpp"
#include "base/parallel.hpp"
#include "implicit/certify/dense_resultant.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

namespace tacit {
namespace {

Polynomial with_variables_swapped(const Polynomial& f, std::size_t a, std::size_t b) {
  std::vector<std::size_t> places(f.variable_count());
  std::iota(places.begin(), places.end(), 0);
  std::swap(places[a], places[b]);
  return with_variables_at(f, places);
}

/// (c f - h g) / w for a constant c and an h of lower degree than w, if there are such. h and the
/// irreducible w, which does not divide g, are in the last variable alone.
std::optional<Polynomial> over_pole(const Polynomial& f, const Polynomial& g, const Polynomial& w) {
  const std::size_t last = w.variable_count() - 1;
  const Exponent degree = degree_in(w, last);
  const Polynomial t = variable_polynomial(last + 1, last);
  // Setting the coordinates to numbers leaves c and h as the solution of a small linear system.
  Random random(hash_of({&g, 1}));
  std::vector<Polynomial> values;
  for (std::size_t v = 0; v < last; ++v)
    values.push_back(constant_polynomial(last + 1, random.below(1 << 20)));
  values.push_back(t);
  std::vector<Polynomial> columns{substitute(g, values)};
  while (columns.size() < degree) columns.push_back(columns.back() * t);
  const Polynomial own = substitute(f, values);
  const std::uint64_t top = std::max({own.degree(), columns.back().degree(), w.degree()});
  for (Polynomial multiple = w; multiple.degree() <= top; multiple = multiple * t)
    columns.push_back(multiple);
  columns.push_back(own);
  IntegerMatrix rows(top + 1, IntegerVector(columns.size()));
  for (std::size_t k = 0; k < columns.size(); ++k) {
    for (std::size_t term = 0; term < columns[k].size(); ++term)
      rows[columns[k].exponents(term)[last]][k] = columns[k].coefficient(term);
  }
  const IntegerVector relation = primitive_vector(first_column_relation(std::move(rows)));
  if (relation.empty() || relation.back() == 0) return std::nullopt;
  Polynomial combination = scaled(f, relation.back());
  for (Exponent k = 0; k < degree; ++k) {
    if (relation[k] != 0) combination = combination + g * scaled(power(t, k), relation[k]);
  }
  return quotient_if_exact(combination, w);
}

/// The equations of a graph, from which one parameter after another is eliminated. The coordinates
/// are the first variables.
class Eliminator {
 public:
  Eliminator(const Parametrization& map, double budget, const Control& control)
      : coordinate_count_(map.coordinate_count()),
        products_left_(budget / seconds_per_product),
        control_(control) {
    const std::size_t n = coordinate_count_ + map.parameter_count();
    const auto embedded = [&](const Polynomial& f) {
      return shifted(f, n, static_cast<std::ptrdiff_t>(coordinate_count_));
    };
    for (const Factor& part : squarefree_factors(map.denominator * map.poles))
      nonzero_.push_back(embedded(part.polynomial));
    for (const Polynomial& f : map.relations) equations_.push_back(embedded(f));
    for (std::size_t k = 0; k < coordinate_count_; ++k) {
      const Polynomial common = gcd(map.numerators[k], map.denominator);
      equations_.push_back(variable_polynomial(n, k) *
                               embedded(exact_quotient(map.denominator, common)) -
                           embedded(exact_quotient(map.numerators[k], common)));
    }
  }

  std::optional<Polynomial> run() {
    while (equations_.size() > 1) {
      if (equations_.size() == 2) saturate();
      if (const std::optional<Pivot> pivot = best_pivot()) {
        eliminate(*pivot);
      } else if (!parametrize_circle()) {
        return std::nullopt;
      }
      reduce_by_roots();
      if (std::ranges::any_of(equations_, is_constant)) return std::nullopt;
    }
    const Polynomial& f = equations_.front();
    for (std::size_t v = coordinate_count_; v < f.variable_count(); ++v) {
      if (degree_in(f, v) > 0) return std::nullopt;
    }
    return shifted(f, coordinate_count_, 0);
  }

 private:
  static constexpr double seconds_per_product = 2e-8;  // of two terms over Z
  /// A term costs so many products on its way to FLINT and back.
  static constexpr double products_per_term = 20;

  struct Pivot {
    std::size_t variable;
    std::size_t equation;
  };

  [[nodiscard]] std::vector<std::size_t> equations_with(std::size_t variable) const {
    std::vector<std::size_t> found;
    for (std::size_t e = 0; e < equations_.size(); ++e) {
      if (degree_in(equations_[e], variable) > 0) found.push_back(e);
    }
    return found;
  }

  [[nodiscard]] std::optional<Pivot> best_pivot() const {
    std::optional<Pivot> best;
    std::tuple<bool, Exponent, bool, std::size_t> least;
    for (std::size_t v = coordinate_count_; v < equations_.front().variable_count(); ++v) {
      const std::vector<std::size_t> places = equations_with(v);
      for (const std::size_t e : places) {
        const Polynomial& f = equations_[e];
        const bool gives_value = constant_slope(f, v).has_value();
        // A value that is not linear would tangle the equations that it is put into.
        const std::tuple cost(places.size() > 2 && f.degree() > 1, degree_in(f, v), !gives_value,
                              f.size());
        if ((places.size() > 2 && !gives_value) || (best && least <= cost)) continue;
        best = {v, e};
        least = cost;
      }
    }
    return best;
  }

  void spend(double products) {
    checkpoint(control_);
    products_left_ -= products;
    if (products_left_ < 0) throw OverBudget();
  }

  Polynomial times(const Polynomial& a, const Polynomial& b) {
    const auto size = static_cast<double>(a.size());
    spend(size * (static_cast<double>(b.size()) + products_per_term));
    return a * b;
  }

  /// A combination of f and g of a lower degree in v than f, whose degree is no less than g's.
  Polynomial without_lead(const Polynomial& f, const Polynomial& g, std::size_t v) {
    const Polynomial own = leading_coefficient_in(f, v);
    const Polynomial other = leading_coefficient_in(g, v);
    const Polynomial common = gcd(own, other);
    const Polynomial shift =
        power(variable_polynomial(f.variable_count(), v), degree_in(f, v) - degree_in(g, v));
    return primitive_part(times(f, exact_quotient(other, common)) -
                          times(exact_quotient(own, common), g * shift));
  }

  /// Whether g is c v^k + h, where h is free of v. A division by it is cheap.
  static bool is_root(const Polynomial& g, std::size_t v) {
    const std::map<Exponents, Polynomial> parts = coefficients_in(g, {&v, 1});
    return parts.size() == 2 && parts.begin()->first[v] == 0 && is_constant(parts.rbegin()->second);
  }

  /// A constant times the remainder of f by such a g, by Horner's rule in v^k.
  Polynomial modulo_root(const Polynomial& f, const Polynomial& g, std::size_t v) {
    const Exponent order = degree_in(g, v);
    if (degree_in(f, v) < order) return f;
    std::vector<Polynomial> parts(degree_in(f, v) / order + 1, Polynomial(f.variable_count()));
    Exponents exponents;
    for (std::size_t t = 0; t < f.size(); ++t) {
      exponents.assign(f.exponents(t).begin(), f.exponents(t).end());
      exponents[v] %= order;
      parts[f.exponents(t)[v] / order].append(exponents, f.coefficient(t));
    }
    const std::map<Exponents, Polynomial> sides = coefficients_in(g, {&v, 1});
    const Polynomial value = scaled(sides.begin()->second, -1);
    Polynomial rest = std::move(parts.back());
    Integer scale = 1;
    for (std::size_t k = parts.size() - 1; k-- > 0;) {
      scale *= sides.rbegin()->second.coefficient(0);
      rest = times(rest, value) + scaled(parts[k], scale);
    }
    return primitive_part(rest);
  }

  /// Keeps the degrees low in the variables that are roots.
  void reduce_by_roots() {
    for (std::size_t v = coordinate_count_; v < equations_.front().variable_count(); ++v) {
      const std::vector<std::size_t> places = equations_with(v);
      if (places.size() != 2 || equations_.size() == 2) continue;
      for (const std::size_t k : {0U, 1U}) {
        const Polynomial& g = equations_[places[k]];
        Polynomial& f = equations_[places[1 - k]];
        if (f.size() <= g.size() || !is_root(g, v)) continue;
        f = modulo_root(f, g, v);
      }
    }
  }

  /// Where a cosine c and a sine s are the last two parameters, puts the tangent t of half the
  /// angle for them. That leaves out c = -1, which is in the closure of the rest if the other two
  /// equations are coprime there: by their count, no component of their zeros is smaller.
  bool parametrize_circle() {
    const std::size_t n = coordinate_count_;
    if (equations_.size() != 3 || equations_.front().variable_count() != n + 2) return false;
    const Polynomial circle = power(variable_polynomial(n + 2, n), 2) +
                              power(variable_polynomial(n + 2, n + 1), 2) -
                              constant_polynomial(n + 2, 1);
    std::erase_if(equations_, [&](const Polynomial& f) { return primitive_part(f) == circle; });
    if (equations_.size() != 2) return false;
    const auto left_out = [](const Polynomial& f) { return with_last_at(with_last_at(f, 0), -1); };
    const Polynomial common = gcd(left_out(equations_[0]), left_out(equations_[1]));
    if (common.is_zero() || !is_constant(common)) return false;

    const Polynomial t = variable_polynomial(n + 1, n);
    const Polynomial one = constant_polynomial(n + 1, 1);
    nonzero_ = {one + t * t};
    for (Polynomial& f : equations_) {
      const std::map<Exponents, Polynomial> parts = coefficients_in(f, std::array{n, n + 1});
      std::uint64_t degree = 0;
      for (const auto& [monomial, part] : parts) degree = std::max(degree, total_degree(monomial));
      std::vector<Polynomial> summands;
      for (const auto& [monomial, part] : parts) {
        const auto rest = static_cast<Exponent>(degree - total_degree(monomial));
        const Polynomial value =
            times(power(one - t * t, monomial[n]) * power(t + t, monomial[n + 1]),
                  power(nonzero_.front(), rest));
        summands.push_back(times(shifted(part, n + 1, 0), value));
      }
      f = sum(summands);
    }
    return true;
  }

  /// Removes the zeros that the last two equations share at poles, which would give their resultant
  /// a surplus factor. A rational family and its derivative have such zeros.
  void saturate() {
    if (equations_.front().variable_count() != coordinate_count_ + 1) return;
    for (const Polynomial& pole : nonzero_) {
      for (const Factor& w : factor_in_full(pole)) {
        for (bool has_changed = true; has_changed;) {
          std::ranges::sort(equations_, {},
                            [&](const Polynomial& f) { return degree_in(f, coordinate_count_); });
          const double side = degree_in(equations_[1], coordinate_count_);
          spend(side * side * side +
                products_per_term * static_cast<double>(term_count(equations_)));
          std::optional<Polynomial> lower = quotient_if_exact(equations_[0], w.polynomial);
          Polynomial& changed = equations_[lower ? 0 : 1];
          if (!lower) lower = over_pole(equations_[1], equations_[0], w.polynomial);
          has_changed =
              lower && degree_in(*lower, coordinate_count_) < degree_in(changed, coordinate_count_);
          if (has_changed) changed = primitive_part(*lower);
        }
      }
    }
  }

  /// Leaves a ring without the variable.
  void eliminate(Pivot pivot) {
    const std::size_t last = equations_.front().variable_count() - 1;
    for (Polynomial& f : equations_) f = with_variables_swapped(f, pivot.variable, last);
    std::erase_if(nonzero_, [&](const Polynomial& w) { return degree_in(w, pivot.variable) > 0; });
    for (Polynomial& w : nonzero_)
      w = shifted(with_variables_swapped(w, pivot.variable, last), last, 0);
    const Polynomial g = std::move(equations_[pivot.equation]);
    equations_.erase(equations_.begin() + static_cast<std::ptrdiff_t>(pivot.equation));
    for (Polynomial& f : equations_) f = eliminated(std::move(f), g);
  }

  /// A polynomial of the ideal of f and g, without their last variable.
  Polynomial eliminated(Polynomial f, Polynomial g) {
    const std::size_t v = f.variable_count() - 1;
    if (const std::optional<Integer> slope = constant_slope(g, v); slope && degree_in(f, v) > 0) {
      const Polynomial numerator = scaled(variable_polynomial(v + 1, v), *slope) - g;
      std::optional<Polynomial> value =
          with_fraction_for(f, v, numerator, *slope, products_left_, control_);
      if (!value) throw OverBudget();
      f = std::move(*value);
    }
    // Where both leading coefficients vanish, so does the resultant. That gives a surplus factor if
    // one divides the other, as in a family and its derivative.
    for (;;) {
      if (degree_in(f, v) == 0) return primitive_part(shifted(f, v, 0));
      if (degree_in(f, v) < degree_in(g, v)) std::swap(f, g);
      const Polynomial lead = primitive_part(leading_coefficient_in(g, v));
      const bool goes_on = is_constant(lead)
                               ? is_root(g, v)
                               : quotient_if_exact(leading_coefficient_in(f, v), lead).has_value();
      if (!goes_on) return primitive_part(resultant_of(f, g));
      f = is_constant(lead) ? modulo_root(f, g, v) : without_lead(f, g, v);
    }
  }

  Polynomial resultant_of(const Polynomial& f, const Polynomial& g) {
    const std::size_t v = f.variable_count() - 1;
    const double dense = v >= 2 && v <= most_dense_variables
                             ? DenseResultant(f, g).seconds() / seconds_per_product
                             : HUGE_VAL;
    // Minors win by far where they win, on few terms or in many variables.
    // A few of them are also products of dense polynomials, which FLINT takes far quicker.
    constexpr Exponent few_rows = 3;
    const bool is_small = std::max(degree_in(f, v), degree_in(g, v)) <= few_rows;
    const double trial = std::min(products_left_, is_small ? 2 * dense : dense / 4);
    if (std::optional<Polynomial> result = resultant_within(f, g, trial, control_)) {
      spend(products_per_term * static_cast<double>(result->size()));
      return std::move(*result);
    }
    if (dense == HUGE_VAL) throw OverBudget();
    spend(dense);
    return DenseResultant(f, g).compute(control_);
  }

  static constexpr std::size_t most_dense_variables = 3;

  std::size_t coordinate_count_;
  double products_left_;
  const Control& control_;
  std::vector<Polynomial> equations_;
  std::vector<Polynomial> nonzero_;  ///< on the graph, and free of the coordinates
};

}  // namespace

std::optional<Polynomial> eliminant_of(const Parametrization& map, double budget,
                                       const Control& control) {
  return Eliminator(map, budget, control).run();
}

}  // namespace tacit
