#include "geometry/plain_parameters.hpp"

#include "polynomial/operations.hpp"

#include <algorithm>

namespace tacit {
namespace {

/// Homogeneous coordinates, the denominator last.
using Coordinates = std::vector<Polynomial>;

/// With each parameter for the highest power of it that all terms are made of.
std::optional<Coordinates> without_powers(const Coordinates& coordinates) {
  Exponents steps(coordinates.back().variable_count());
  for (const Polynomial& f : coordinates) {
    for (std::size_t t = 0; t < f.size(); ++t)
      std::ranges::transform(steps, f.exponents(t), steps.begin(), std::gcd<Exponent, Exponent>);
  }
  if (std::ranges::max(steps) <= 1) return std::nullopt;
  std::ranges::replace(steps, 0U, 1U);
  Coordinates result;
  Exponents exponents(steps.size());
  for (const Polynomial& f : coordinates) {
    Polynomial g(steps.size());
    for (std::size_t t = 0; t < f.size(); ++t) {
      std::ranges::transform(f.exponents(t), steps, exponents.begin(), std::divides());
      g.append(exponents, f.coefficient(t));
    }
    result.push_back(collected(g));
  }
  return result;
}

Polynomial value_of(const Polynomial& f, const Integer& t) {
  return substitute(f, std::array{constant_polynomial(1, t)});
}

/// The g with f = g(inner), if there is one. `inner` is primitive, and has no constant term.
std::optional<Polynomial> outer_polynomial(Polynomial f, const Polynomial& inner) {
  Polynomial outer(1);
  for (Exponent power = 0; !f.is_zero(); ++power) {
    const Polynomial digit = value_of(f, 0);
    if (!digit.is_zero()) outer.append({&power, 1}, digit.coefficient(0));
    std::optional<Polynomial> rest = quotient_if_exact(f - digit, inner);
    if (!rest) return std::nullopt;
    f = std::move(*rest);
  }
  return collected(outer);
}

/// The parameters that share a point with almost any t0 are the roots of h(t) - h(t0), for the
/// inner polynomial h of Lüroth's theorem.
std::optional<Coordinates> without_inner_polynomial(const Coordinates& coordinates) {
  std::uint64_t common_degree = 0;
  for (const Polynomial& f : coordinates) common_degree = std::gcd(common_degree, f.degree());
  if (common_degree <= 1) return std::nullopt;
  constexpr int t0 = 101;
  Polynomial fibre(1);
  for (const Polynomial& f : coordinates) fibre = gcd(fibre, f - value_of(f, t0));
  if (fibre.degree() <= 1) return std::nullopt;
  const Polynomial inner = primitive_part(fibre - value_of(fibre, 0));
  Coordinates result;
  for (const Polynomial& f : coordinates) {
    std::optional<Polynomial> outer = outer_polynomial(f, inner);
    if (!outer) return std::nullopt;
    result.push_back(std::move(*outer));
  }
  return result;
}

std::size_t term_count(const Coordinates& coordinates) {
  std::size_t count = 0;
  for (const Polynomial& f : coordinates) count += f.size();
  return count;
}

/// Around the mean of the roots of the highest coordinate, if that halves the terms.
std::optional<Coordinates> without_shift(const Coordinates& coordinates) {
  const Polynomial highest = collected(std::ranges::max(coordinates, {}, &Polynomial::degree));
  const auto degree = static_cast<Exponent>(highest.degree());
  if (degree < 8 || 2 * highest.size() <= degree || highest.exponents(1)[0] + 1 != degree)
    return std::nullopt;
  const Rational mean = Rational(-highest.coefficient(1)) / (highest.coefficient(0) * degree);
  // t = (s + numerator) / denominator, and all coordinates get the same power of the latter.
  const std::array values{variable_polynomial(1, 0) + constant_polynomial(1, mean.get_num()),
                          constant_polynomial(1, mean.get_den())};
  Coordinates result;
  for (const Polynomial& f : coordinates) {
    result.push_back(substitute(homogenized(f), values) *
                     power(values[1], degree - static_cast<Exponent>(f.degree())));
  }
  if (2 * term_count(result) > term_count(coordinates)) return std::nullopt;
  return result;
}

}  // namespace

Parametrization in_plain_parameters(Parametrization map) {
  if (!map.relations.empty()) return map;
  const auto try_step = [&](std::optional<Coordinates> (*step)(const Coordinates&)) {
    if (std::optional<Coordinates> plainer = step(map.homogeneous_coordinates()))
      map = make_parametrization(map.variables, std::move(*plainer));
  };
  try_step(without_powers);
  constexpr Exponent most_dense_degree = 1000;
  if (map.parameter_count() == 1 && is_constant(map.denominator) &&
      map.degree_in(0) <= most_dense_degree) {
    try_step(without_inner_polynomial);
    try_step(without_shift);
  }
  return map;
}

}  // namespace tacit
