#include "implicit/inner_map.hpp"

#include "algebra/polynomial/operations.hpp"
#include "geometry/surfaces/parametrization.hpp"
#include "implicit/certify/exact_basis.hpp"

#include <algorithm>
#include <map>

namespace tacit {
namespace {

/// A primitive polynomial, and its power in each coordinate.
struct Divisor {
  Polynomial polynomial;
  Exponents powers;
};

/// Adds a squarefree divisor to coprime ones, and splits them where they share a factor.
void refine(std::vector<Divisor>& base, Divisor added) {
  for (std::size_t i = base.size(); i-- > 0 && !is_constant(added.polynomial);) {
    Divisor common{gcd(base[i].polynomial, added.polynomial), base[i].powers};
    if (is_constant(common.polynomial)) continue;
    std::ranges::transform(common.powers, added.powers, common.powers.begin(), std::plus());
    added.polynomial = exact_quotient(added.polynomial, common.polynomial);
    base[i].polynomial = exact_quotient(base[i].polynomial, common.polynomial);
    base.push_back(std::move(common));
  }
  base.push_back(std::move(added));
  std::erase_if(base, [](const Divisor& divisor) { return is_constant(divisor.polynomial); });
}

/// The fewest polynomials that the coordinates are products of: factors whose powers are in one
/// proportion throughout count as one. By ascending degree.
std::vector<Divisor> coarsest_divisors(std::vector<std::vector<Factor>> factors) {
  std::vector<Divisor> base;
  for (std::size_t k = 0; k < factors.size(); ++k) {
    for (Factor& part : factors[k]) {
      Exponents powers(factors.size());
      powers[k] = part.multiplicity;
      refine(base, {std::move(part.polynomial), std::move(powers)});
    }
  }
  std::map<Exponents, std::vector<Factor>> by_proportion;
  for (Divisor& divisor : base) {
    const Exponent common =
        std::reduce(divisor.powers.begin(), divisor.powers.end(), 0U, std::gcd<Exponent, Exponent>);
    for (Exponent& e : divisor.powers) e /= common;
    by_proportion[divisor.powers].push_back({std::move(divisor.polynomial), common});
  }
  std::vector<Divisor> merged;
  for (const auto& [proportion, parts] : by_proportion) {
    Exponent common = 0;
    for (const Factor& part : parts) common = std::gcd(common, part.multiplicity);
    Divisor& divisor = merged.emplace_back(
        Divisor{constant_polynomial(parts[0].polynomial.variable_count(), 1), proportion});
    for (const Factor& part : parts)
      divisor.polynomial = divisor.polynomial * power(part.polynomial, part.multiplicity / common);
    for (Exponent& e : divisor.powers) e *= common;
  }
  std::ranges::stable_sort(merged, {},
                           [](const Divisor& divisor) { return divisor.polynomial.degree(); });
  return merged;
}

std::vector<Polynomial> independent_polynomials(std::span<const Divisor> divisors) {
  const std::size_t count = divisors.front().polynomial.variable_count();
  Parametrization map{{}, {}, constant_polynomial(count, 1), {}, constant_polynomial(count, 1)};
  for (std::size_t i = 0; i < divisors.size() && map.numerators.size() < count; ++i) {
    map.numerators.push_back(divisors[i].polynomial);
    if (jacobian_rank(map) < map.numerators.size()) map.numerators.pop_back();
  }
  return map.numerators;
}

/// A polynomial over Q.
struct Scaled {
  Rational factor;
  Polynomial polynomial;
};

/// Each divisor as a polynomial in the inner ones, if all are such. That is so if the remainder of
/// f by the graph of the inner map has no parameter. One more variable z shows the scale of z - f.
std::optional<std::vector<Scaled>> outer_divisors(std::span<const Divisor> divisors,
                                                  std::span<const Polynomial> inner,
                                                  const Control& control) {
  constexpr double budget = 3e-3;
  const std::size_t first = inner.front().variable_count();
  const std::size_t n = first + inner.size() + 1;
  std::vector<Polynomial> graph;
  for (const Polynomial& h : inner)
    graph.push_back(variable_polynomial(n, first + graph.size()) - shifted(h, n, 0));
  std::optional<ExactBasis> basis;
  std::vector<Scaled> outer;
  for (const Divisor& divisor : divisors) {
    const auto place =
        static_cast<std::size_t>(std::ranges::find(inner, divisor.polynomial) - inner.begin());
    if (place < inner.size()) {
      outer.push_back({1, variable_polynomial(inner.size(), place)});
      continue;
    }
    if (!basis)
      basis.emplace(graph, MonomialOrder::grevlex(n).eliminating(first), control, std::nullopt,
                    budget);
    const Polynomial z = variable_polynomial(n, n - 1);
    const Polynomial rest = basis->remainder(z - shifted(divisor.polynomial, n, 0));
    for (std::size_t p = 0; p < first; ++p) {
      if (degree_in(rest, p) > 0) return std::nullopt;
    }
    const Integer slope = constant_slope(rest, n - 1).value();
    outer.push_back({1 / Rational(slope), shifted(scaled(z, slope) - rest, inner.size(),
                                                  -static_cast<std::ptrdiff_t>(first))});
  }
  return outer;
}

std::vector<Polynomial> products_of(const std::vector<Polynomial>& coordinates,
                                    std::span<const Divisor> divisors,
                                    std::span<const Scaled> outer) {
  const std::size_t count = outer.front().polynomial.variable_count();
  std::vector<Polynomial> products(coordinates.size(), constant_polynomial(count, 1));
  std::vector<Rational> factors;
  for (std::size_t k = 0; k < coordinates.size(); ++k) {
    Rational& factor = factors.emplace_back(
        coordinates[k].is_zero() ? 0 : collected(coordinates[k]).coefficient(0));
    for (std::size_t i = 0; i < divisors.size(); ++i) {
      const Rational ratio = outer[i].factor / divisors[i].polynomial.coefficient(0);
      factor *= raised(ratio, divisors[i].powers[k]);
      products[k] = products[k] * power(outer[i].polynomial, divisors[i].powers[k]);
    }
  }
  const IntegerVector whole = without_denominators(factors);
  for (std::size_t k = 0; k < products.size(); ++k) products[k] = scaled(products[k], whole[k]);
  return products;
}

/// The degrees, and then the terms.
std::pair<std::uint64_t, std::size_t> burden_of(std::span<const Polynomial> coordinates) {
  std::uint64_t degrees = 0;
  for (const Polynomial& f : coordinates) degrees += f.degree();
  return {degrees, term_count(coordinates)};
}

}  // namespace

std::optional<std::vector<Polynomial>> without_inner_map(const std::vector<Polynomial>& coordinates,
                                                         const Control& control) {
  std::vector<std::vector<Factor>> factors;
  std::ranges::transform(coordinates, std::back_inserter(factors), squarefree_factors);
  // The search takes a gcd for each pair of factors, so many coordinates must give it a reason.
  constexpr std::size_t few = 6;
  const auto is_promising = [&](const std::vector<Factor>& parts) {
    return std::ranges::any_of(parts, [&](const Factor& part) {
      return part.polynomial.size() > 1 &&
             (part.multiplicity > 1 || (parts.size() > 1 && coordinates.size() <= few));
    });
  };
  if (std::ranges::none_of(factors, is_promising)) return std::nullopt;
  const std::vector<Divisor> divisors = coarsest_divisors(std::move(factors));
  const std::vector<Polynomial> inner = independent_polynomials(divisors);
  if (inner.empty() || term_count(inner) == inner.size()) return std::nullopt;
  try {
    const std::optional<std::vector<Scaled>> outer = outer_divisors(divisors, inner, control);
    if (!outer) return std::nullopt;
    std::vector<Polynomial> result = products_of(coordinates, divisors, *outer);
    return burden_of(result) < burden_of(coordinates) ? std::optional(std::move(result))
                                                      : std::nullopt;
  } catch (const OverBudget&) {
    return std::nullopt;
  }
}

}  // namespace tacit
