#include "implicit/certify/tower.hpp"

#include "algebra/polynomial/operations.hpp"
#include "algebra/polynomial/resultant.hpp"

#include <algorithm>

namespace tacit {
namespace {

/// Moves a relation that can be the highest level to the front, and returns its variable: one that
/// no other relation has, and whose leading coefficient divides a power of `nonzero`.
std::optional<std::size_t> bring_top_level_first(std::span<Polynomial> relations,
                                                 const Polynomial& nonzero) {
  std::optional<std::size_t> best;
  for (std::size_t v = 0; v < nonzero.variable_count(); ++v) {
    const auto has_it = [&](const Polynomial& f) { return degree_in(f, v) > 0; };
    if (std::ranges::count_if(relations, has_it) != 1) continue;
    Polynomial& own = *std::ranges::find_if(relations, has_it);
    if (best && degree_in(own, v) >= degree_in(relations.front(), *best)) continue;
    const Polynomial lead = leading_coefficient_in(own, v);
    if (!is_constant(lead) && !quotient_if_exact(nonzero, squarefree_part(lead))) continue;
    std::swap(own, relations.front());
    best = v;
  }
  return best;
}

/// f with s / a for a variable s, times a^degree.
Polynomial rescaled(const Polynomial& f, std::size_t variable, const Polynomial& a,
                    Exponent degree) {
  const Polynomial s = variable_polynomial(f.variable_count(), variable);
  Polynomial result(f.variable_count());
  for (const auto& [monomial, coefficient] : coefficients_in(f, {&variable, 1}))
    result =
        result + coefficient * power(s, monomial[variable]) * power(a, degree - monomial[variable]);
  return result;
}

/// With the magnitudes of the coefficients.
Polynomial majorant_of(const Polynomial& f, std::span<const Polynomial> values) {
  IntegerVector magnitudes;
  for (std::size_t t = 0; t < f.size(); ++t) magnitudes.emplace_back(abs(f.coefficient(t)));
  return substitute(with_coefficients(f, std::move(magnitudes)), values);
}

}  // namespace

std::optional<Tower> Tower::of(const Parametrization& map) {
  const Polynomial nonzero = map.denominator * map.poles;
  std::vector<Polynomial> relations = map.relations;
  Tower tower{{}, map.homogeneous_coordinates()};
  for (std::span<Polynomial> open = relations; !open.empty(); open = open.subspan(1)) {
    const std::optional<std::size_t> variable = bring_top_level_first(open, nonzero);
    if (!variable) return std::nullopt;
    tower.levels.push_back({*variable, degree_in(open.front(), *variable), Polynomial()});
    tower.is_saturated = tower.is_saturated && degree_in(nonzero, *variable) == 0;
  }

  // From the lowest level up, since a change of one variable alters the relations above it.
  for (std::size_t i = relations.size(); i-- > 0;) {
    auto& [v, degree, tail] = tower.levels[i];
    const Polynomial a = leading_coefficient_in(relations[i], v);
    tail = power(variable_polynomial(map.parameter_count(), v), degree) -
           exact_quotient(rescaled(relations[i], v, a, degree), a);
    for (Polynomial& f : std::span(relations).first(i)) f = rescaled(f, v, a, degree_in(f, v));
    for (Polynomial& f : tower.coordinates) f = rescaled(f, v, a, map.degree_in(v));
  }
  return tower;
}

std::vector<Polynomial> Tower::majorants() const {
  const std::size_t n = coordinates.back().variable_count();
  std::vector<Polynomial> values;
  for (std::size_t v = 0; v < n; ++v) values.push_back(variable_polynomial(n, v));

  // The variable of a level stands for a term whose k-th power bounds the tail, the sum of the
  // c_j s^j. The sum of the (k - j)-th roots of the c_j is such a bound. So a step of the reduction
  // raises no degree and no norm.
  for (std::size_t i = levels.size(); i-- > 0;) {
    const Level& level = levels[i];
    Exponents degrees(n);
    Integer norm = 0;
    for (const auto& [monomial, c] : coefficients_in(level.tail, {&level.variable, 1})) {
      const Exponent order = level.degree - monomial[level.variable];
      const Polynomial bound = majorant_of(c, values);
      for (std::size_t v = 0; v < n; ++v)
        degrees[v] = std::max(degrees[v], (degree_in(bound, v) + order - 1) / order);
      Integer root = one_norm(bound);
      const bool is_exact = mpz_root(root.get_mpz_t(), root.get_mpz_t(), order) != 0;
      norm += is_exact ? root : root + 1;
    }
    values[level.variable] = Polynomial(n);
    values[level.variable].append(degrees, std::max<Integer>(norm, 1));
  }

  std::vector<Polynomial> bounds;
  for (const Polynomial& f : coordinates) bounds.push_back(majorant_of(f, values));
  return bounds;
}

}  // namespace tacit
