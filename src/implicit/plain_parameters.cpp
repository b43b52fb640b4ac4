#include "implicit/plain_parameters.hpp"

#include "algebra/polynomial/affine.hpp"
#include "algebra/polynomial/operations.hpp"
#include "geometry/surfaces/patch.hpp"
#include "implicit/certify/monomial_map.hpp"
#include "implicit/inner_map.hpp"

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

/// Around the mean of the roots of the highest coordinate, if that halves the terms.
std::optional<Coordinates> without_shift(const Coordinates& coordinates) {
  const Polynomial highest = collected(std::ranges::max(coordinates, {}, &Polynomial::degree));
  const auto degree = static_cast<Exponent>(highest.degree());
  if (degree < 8 || 2 * highest.size() <= degree || highest.exponents(1)[0] + 1 != degree)
    return std::nullopt;
  const Rational mean = Rational(-highest.coefficient(1)) / (highest.coefficient(0) * degree);
  // t = (s + numerator) / denominator, and all coordinates get the same power of the latter.
  Coordinates result;
  for (const Polynomial& f : coordinates) {
    const Polynomial g = with_affine_for(f, 0, 1 / Rational(mean.get_den()), mean);
    result.push_back(scaled(g, raised(mean.get_den(), degree - f.degree())));
  }
  if (2 * term_count(result) > term_count(coordinates)) return std::nullopt;
  return result;
}

/// With coordinate k for a parameter p, where it is c p + h and h is free of p.
std::optional<Coordinates> with_coordinate_as_parameter(const Coordinates& coordinates,
                                                        std::size_t k, std::size_t p,
                                                        const Control& control) {
  const std::optional<Integer> slope = constant_slope(coordinates[k], p);
  if (!slope || coordinates[k].size() == 1) return std::nullopt;
  const Polynomial numerator =
      scaled(variable_polynomial(coordinates[k].variable_count(), p), *slope + 1) - coordinates[k];
  Exponent highest = 0;
  for (const Polynomial& f : coordinates) highest = std::max(highest, degree_in(f, p));
  // What is to have fewer terms does not take many products.
  double products_left = 1e3 + 200 * static_cast<double>(term_count(coordinates));
  Coordinates result;
  for (const Polynomial& f : coordinates) {
    const Exponent degree = degree_in(f, p);
    const std::optional<Polynomial> g =
        degree == 0 ? f : with_fraction_for(f, p, numerator, *slope, products_left, control);
    if (!g) return std::nullopt;
    result.push_back(*g * power(constant_polynomial(f.variable_count(), *slope), highest - degree));
  }
  return term_count(result) < term_count(coordinates) ? std::optional(std::move(result))
                                                      : std::nullopt;
}

/// After each such change that leaves fewer terms.
std::optional<Coordinates> with_coordinates_as_parameters(const Coordinates& given,
                                                          const Control& control) {
  Coordinates coordinates = given;
  for (std::size_t k = 0; k < given.size(); ++k) {
    for (std::size_t p = 0; p < given[k].variable_count(); ++p) {
      if (auto plainer = with_coordinate_as_parameter(coordinates, k, p, control))
        coordinates = std::move(*plainer);
    }
  }
  return coordinates == given ? std::nullopt : std::optional(std::move(coordinates));
}

/// f over (1 + t^2)^k, times 2^k, for the tangent t of half an angle. The cosine takes the place of
/// t, and the sine is a new last variable. f has at most the degree 2 k in t.
Polynomial on_circle(const Polynomial& f, std::size_t t, Exponent k, const Control& control) {
  // Over 1 + t^2, the powers t^2, t and 1 are the halves of 1 - cos, sin and 1 + cos.
  const std::size_t n = f.variable_count();
  Polynomial in_halves(n + 2);
  for (std::size_t term = 0; term < f.size(); ++term) {
    Exponents exponents(f.exponents(term).begin(), f.exponents(term).end());
    const Exponent own = exponents[t];
    exponents[t] = own / 2;
    exponents.insert(exponents.end(), {own % 2, k - (own + 1) / 2});
    in_halves.append(exponents, f.coefficient(term));
  }
  std::vector<Polynomial> values;
  for (std::size_t v = 0; v <= n; ++v) values.push_back(variable_polynomial(n + 1, v));
  values.push_back(constant_polynomial(n + 1, 1) + values[t]);
  values[t] = constant_polynomial(n + 1, 1) - values[t];
  return substitute(in_halves, values, control);
}

/// Whether a coordinate is the cosine of an angle, as that of a constant angle is.
bool has_cosine_as_coordinate(const Parametrization& map) {
  const Polynomial one = constant_polynomial(map.parameter_count(), 1);
  for (std::size_t t = 0; t < map.parameter_count(); ++t) {
    const Polynomial square = power(variable_polynomial(map.parameter_count(), t), 2);
    const Polynomial wanted = map.denominator * (one - square);
    const auto is_cosine = [&](const Polynomial& f) { return f * (one + square) == wanted; };
    if (std::ranges::any_of(map.numerators, is_cosine)) return true;
  }
  return false;
}

/// With a point of a circle for each tangent of half an angle in which the map has no other poles.
/// That halves the degrees.
Parametrization with_circles(Parametrization map, const Control& control) {
  for (std::size_t t = map.parameter_count(); t-- > 0;) {
    const std::size_t n = map.parameter_count();
    const Exponent k = degree_in(map.denominator, t) / 2;
    const Polynomial radius = constant_polynomial(n, 1) + power(variable_polynomial(n, t), 2);
    if (k == 0 || map.degree_in(t) != 2 * k ||
        !quotient_if_exact(map.denominator, power(radius, k)))
      continue;
    const Polynomial rest = exact_quotient(map.denominator, power(radius, k));
    map.denominator = scaled(shifted(rest, n + 1, 0), Integer(1) << k);
    map.poles = constant_polynomial(n + 1, 1);
    for (Polynomial& f : map.numerators) f = on_circle(f, t, k, control);
    for (Polynomial& f : map.relations) f = shifted(f, n + 1, 0);
    map.relations.push_back(shifted(radius, n + 1, 0) + power(variable_polynomial(n + 1, n), 2) -
                            constant_polynomial(n + 1, 2));
  }
  return map;
}

Parametrization with_plain_powers(const Parametrization& map) {
  std::optional<Coordinates> plainer = without_powers(map.homogeneous_coordinates());
  return plainer ? make_parametrization(map.variables, std::move(*plainer)) : map;
}

}  // namespace

Parametrization in_plain_parameters(Parametrization map, const Control& control) {
  if (!map.relations.empty()) return map;
  const auto adopt = [&](std::optional<Coordinates> plainer) {
    if (plainer) map = make_parametrization(map.variables, std::move(*plainer));
  };
  map = with_plain_powers(map);
  // Above this, a sparse polynomial is too dear to treat as a dense one.
  constexpr Exponent most_dense_degree = 1000;
  if (std::ranges::max(map.homogeneous_coordinates(), {}, &Polynomial::degree).degree() >
      most_dense_degree)
    return map;
  // A hypersurface keeps its rational form, for the direct routes.
  if (map.parameter_count() > 1 && map.coordinate_count() > map.parameter_count() + 1 &&
      !is_constant(map.denominator) && has_cosine_as_coordinate(map))
    return with_circles(std::move(map), control);
  if (map.parameter_count() > 1 && !is_monomial_map(map))
    adopt(without_inner_map(map.homogeneous_coordinates(), control));
  if (map.parameter_count() > 2)
    adopt(with_coordinates_as_parameters(map.homogeneous_coordinates(), control));
  if (map.parameter_count() == 1 && is_constant(map.denominator)) {
    adopt(without_inner_polynomial(map.homogeneous_coordinates()));
    adopt(without_shift(map.homogeneous_coordinates()));
  }
  return map;
}

Parametrization plain_parametrization_of(const Patch& patch, const Control& control) {
  Parametrization map = parametrization_of(patch);
  // A net of control points in two directions has no inner map but by accident.
  const bool is_net = patch.kind() != Patch::Kind::formulas && map.parameter_count() > 1;
  return is_net ? with_plain_powers(map) : in_plain_parameters(std::move(map), control);
}

}  // namespace tacit
