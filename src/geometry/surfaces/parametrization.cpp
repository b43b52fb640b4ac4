#include "geometry/surfaces/parametrization.hpp"

#include "algebra/arithmetic/flint_matrix.hpp"
#include "algebra/arithmetic/primes.hpp"
#include "algebra/polynomial/operations.hpp"
#include "base/random.hpp"

#include <algorithm>

namespace tacit {
namespace {

Parametrization reversed(Parametrization map, std::size_t parameter) {
  for (Polynomial& f : map.numerators) f = reflected(f, parameter);
  map.denominator = reflected(map.denominator, parameter);
  map.poles = reflected(map.poles, parameter);
  return map;
}

/// The number of terms, and their exponents to break ties.
std::pair<std::size_t, Exponents> support_of(const Parametrization& map) {
  Exponents all;
  const auto add = [&](const Polynomial& f) {
    for (std::size_t t = 0; t < f.size(); ++t)
      all.insert(all.end(), f.exponents(t).begin(), f.exponents(t).end());
  };
  std::ranges::for_each(map.numerators, add);
  add(map.denominator);
  return {all.size() / map.parameter_count(), all};
}

}  // namespace

std::vector<Polynomial> Parametrization::homogeneous_coordinates() const {
  std::vector<Polynomial> all = numerators;
  all.push_back(denominator);
  return all;
}

Exponent Parametrization::degree_in(std::size_t parameter) const {
  Exponent degree = tacit::degree_in(denominator, parameter);
  for (const Polynomial& f : numerators) degree = std::max(degree, tacit::degree_in(f, parameter));
  return degree;
}

Parametrization make_parametrization(std::vector<std::string> variables,
                                     std::vector<Polynomial> homogeneous) {
  Polynomial common = homogeneous.back();
  for (const Polynomial& f : homogeneous) {
    if (!f.is_zero()) common = gcd(common, f);
  }
  for (Polynomial& f : homogeneous) f = exact_quotient(f, common);
  Polynomial denominator = std::move(homogeneous.back());
  homogeneous.pop_back();
  Polynomial poles = constant_polynomial(denominator.variable_count(), 1);
  return {
      std::move(variables), std::move(homogeneous), std::move(denominator), {}, std::move(poles)};
}

Parametrization from_sparsest_corner(const Parametrization& parametrization) {
  constexpr Exponent most_degree = 15;
  const std::size_t count = parametrization.parameter_count();
  if (!parametrization.relations.empty() || count > 2 ||
      std::max(parametrization.degree_in(0), parametrization.degree_in(count - 1)) > most_degree ||
      parametrization.poles.degree() > 2 * most_degree)
    return parametrization;
  std::vector<Parametrization> corners{parametrization};
  for (std::size_t p = 0; p < count; ++p) {
    for (std::size_t i = corners.size(); i-- > 0;) corners.push_back(reversed(corners[i], p));
  }
  return std::move(*std::ranges::min_element(corners, {}, support_of));
}

std::size_t jacobian_rank(const Parametrization& parametrization, Word prime) {
  const std::vector<Polynomial> coordinates = parametrization.homogeneous_coordinates();
  Random random(hash_of(coordinates));
  const WordField field(prime != 0 ? prime : random_prime(61, random));
  std::vector<Word> point(parametrization.parameter_count());
  for (Word& value : point) value = 1 + random.below(field.prime() - 1);

  // The homogeneous coordinates and their derivatives span one dimension more than the Jacobian.
  // Each derivative is taken times its parameter, which is not zero.
  std::vector<std::vector<Word>> rows(point.size() + 1, std::vector<Word>(coordinates.size()));
  for (std::size_t k = 0; k < coordinates.size(); ++k) {
    const Polynomial& f = coordinates[k];
    for (std::size_t t = 0; t < f.size(); ++t) {
      const Word term = term_at(f, t, point, field);
      rows.back()[k] = field.add(rows.back()[k], term);
      for (std::size_t v = 0; v < point.size(); ++v) {
        const Word exponent = f.exponents(t)[v];
        if (exponent > 0)
          rows[v][k] = field.add(rows[v][k], field.multiply(term, field.reduce(exponent)));
      }
    }
  }
  const slong rank = nmod_mat_rank(ResidueMatrix(rows, field.prime()).get());
  return static_cast<std::size_t>(std::max<slong>(rank, 1) - 1);
}

GraphIdeal graph_ideal(const Parametrization& parametrization) {
  const Polynomial nonzero = parametrization.denominator * parametrization.poles;
  const std::size_t reciprocals = is_constant(nonzero) ? 0 : 1;
  GraphIdeal ideal{reciprocals + parametrization.parameter_count(), {}, {}};
  const std::size_t n = ideal.eliminated_count + parametrization.coordinate_count();
  const auto embed = [&](const Polynomial& f) {
    return shifted(f, n, static_cast<std::ptrdiff_t>(reciprocals));
  };

  for (const Polynomial& relation : parametrization.relations)
    ideal.domain.push_back(embed(relation));
  if (reciprocals > 0) {
    ideal.domain.push_back(variable_polynomial(n, 0) * embed(squarefree_part(nonzero)) -
                           constant_polynomial(n, 1));
  }
  for (const Polynomial& numerator : parametrization.numerators) {
    const Polynomial common = gcd(numerator, parametrization.denominator);
    const Polynomial coordinate =
        variable_polynomial(n, ideal.eliminated_count + ideal.coordinates.size());
    ideal.coordinates.push_back(coordinate *
                                    embed(exact_quotient(parametrization.denominator, common)) -
                                embed(exact_quotient(numerator, common)));
  }
  return ideal;
}

}  // namespace tacit
