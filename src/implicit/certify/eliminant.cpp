#include "implicit/certify/eliminant.hpp"

#include "algebra/engine/row_reducer.hpp"
#include "algebra/polynomial/operations.hpp"
#include "algebra/polynomial/resultant.hpp"
#include "base/parallel.hpp"
#include "implicit/certify/dense_resultant.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace tacit {
namespace {

Polynomial with_variables_swapped(const Polynomial& f, std::size_t a, std::size_t b) {
  Polynomial result(f.variable_count());
  Exponents exponents;
  for (std::size_t t = 0; t < f.size(); ++t) {
    exponents.assign(f.exponents(t).begin(), f.exponents(t).end());
    std::swap(exponents[a], exponents[b]);
    result.append(exponents, f.coefficient(t));
  }
  return collected(result);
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
      const std::optional<Pivot> pivot = best_pivot();
      if (!pivot) return std::nullopt;
      eliminate(*pivot);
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

  /// Keeps the degrees low in the variables that are roots.
  void reduce_by_roots() {
    for (std::size_t v = coordinate_count_; v < equations_.front().variable_count(); ++v) {
      const std::vector<std::size_t> places = equations_with(v);
      if (places.size() != 2 || equations_.size() == 2) continue;
      for (const std::size_t k : {0U, 1U}) {
        const Polynomial& g = equations_[places[k]];
        Polynomial& f = equations_[places[1 - k]];
        if (f.size() <= g.size() || !is_root(g, v)) continue;
        while (degree_in(f, v) >= degree_in(g, v)) f = without_lead(f, g, v);
      }
    }
  }

  /// Leaves a ring without the variable.
  void eliminate(Pivot pivot) {
    const std::size_t last = equations_.front().variable_count() - 1;
    for (Polynomial& f : equations_) f = with_variables_swapped(f, pivot.variable, last);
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
    for (;; f = without_lead(f, g, v)) {
      if (degree_in(f, v) == 0) return primitive_part(shifted(f, v, 0));
      if (degree_in(f, v) < degree_in(g, v)) std::swap(f, g);
      const Polynomial lead = primitive_part(leading_coefficient_in(g, v));
      const bool goes_on = is_constant(lead)
                               ? is_root(g, v)
                               : quotient_if_exact(leading_coefficient_in(f, v), lead).has_value();
      if (!goes_on) return primitive_part(resultant_of(f, g));
    }
  }

  Polynomial resultant_of(const Polynomial& f, const Polynomial& g) {
    const std::size_t v = f.variable_count() - 1;
    const double dense = v >= 2 && v <= most_dense_variables
                             ? DenseResultant(f, g).seconds() / seconds_per_product
                             : HUGE_VAL;
    // Minors win by far where they win, on few terms or in many variables.
    const double trial = std::min(products_left_, dense / 4);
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
};

}  // namespace

std::optional<Polynomial> eliminant_of(const Parametrization& map, double budget,
                                       const Control& control) {
  return Eliminator(map, budget, control).run();
}

}  // namespace tacit
