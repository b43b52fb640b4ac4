#include "algebra/polynomial/affine.hpp"

#include "algebra/arithmetic/flint_integer.hpp"
#include "algebra/arithmetic/flint_pool.hpp"
#include "algebra/polynomial/terms.hpp"

#include <flint/fmpz_poly.h>

#include <algorithm>

namespace tacit {
namespace {

/// f with x a / b for the variable x, times b^degree.
Polynomial with_multiple_for(const Polynomial& f, std::size_t variable, const Integer& a,
                             const Integer& b, Exponent degree) {
  std::map<Exponent, Integer> factors;
  IntegerVector coefficients;
  coefficients.reserve(f.size());
  for (std::size_t t = 0; t < f.size(); ++t) {
    const Exponent own = f.exponents(t)[variable];
    const auto [factor, is_new] = factors.try_emplace(own);
    if (is_new) factor->second = raised(a, own) * raised(b, degree - own);
    coefficients.emplace_back(f.coefficient(t) * factor->second);
  }
  return with_coefficients(f, std::move(coefficients));
}

/// f with x + offset for the variable x.
Polynomial taylor_shifted(const Polynomial& f, std::size_t variable, const Integer& offset) {
  free_flint_pool_with_thread();
  std::vector<std::size_t> others(f.variable_count());
  std::iota(others.begin(), others.end(), 0);
  std::erase(others, variable);
  Polynomial result(f.variable_count());
  for (const auto& [monomial, part] : coefficients_in(f, others)) {
    fmpz_poly_t dense;
    fmpz_poly_init(dense);
    for (std::size_t t = 0; t < part.size(); ++t) {
      fmpz_poly_set_coeff_fmpz(dense, part.exponents(t)[variable],
                               FlintInteger(part.coefficient(t)).get());
    }
    fmpz_poly_taylor_shift(dense, dense, FlintInteger(offset).get());
    Exponents exponents = monomial;
    for (slong k = dense->length; k-- > 0;) {
      exponents[variable] = static_cast<Exponent>(k);
      if (dense->coeffs[k] != 0) result.append(exponents, to_integer(dense->coeffs + k));
    }
    fmpz_poly_clear(dense);
  }
  return result;
}

}  // namespace

Polynomial with_affine_for(const Polynomial& f, std::size_t variable, const Rational& slope,
                           const Rational& offset, std::optional<Exponent> degree) {
  const Exponent k = degree ? *degree : degree_in(f, variable);
  if (offset == 0) return with_multiple_for(f, variable, slope.get_num(), slope.get_den(), k);
  const Integer d = lcm(slope.get_den(), offset.get_den());
  const Polynomial moved =
      taylor_shifted(with_multiple_for(f, variable, 1, d, k), variable, Integer(offset * d));
  return with_multiple_for(moved, variable, Integer(slope * d), 1, k);
}

Polynomial with_reciprocal_for(const Polynomial& f, std::size_t variable, Exponent degree) {
  Polynomial result(f.variable_count());
  for (std::size_t t = 0; t < f.size(); ++t) {
    Exponents exponents(f.exponents(t).begin(), f.exponents(t).end());
    exponents[variable] = degree - exponents[variable];
    result.append(exponents, f.coefficient(t));
  }
  return result;
}

Polynomial with_variables_at(const Polynomial& f, std::span<const std::size_t> places) {
  const std::size_t n = places.size();
  Exponents all(f.size() * n);
  std::vector<std::pair<std::uint64_t, std::size_t>> terms;  // each with its degree
  for (std::size_t t = 0; t < f.size(); ++t) {
    for (std::size_t v = 0; v < n; ++v) all[t * n + places[v]] = f.exponents(t)[v];
    terms.emplace_back(total_degree(f.exponents(t)), t);
  }
  const auto monomial = [&](std::size_t t) { return ExponentSpan(all).subspan(t * n, n); };
  std::ranges::sort(terms, [&](const auto& a, const auto& b) {
    if (a.first != b.first) return a.first > b.first;
    return std::lexicographical_compare(monomial(a.second).rbegin(), monomial(a.second).rend(),
                                        monomial(b.second).rbegin(), monomial(b.second).rend());
  });
  Polynomial result(n);
  for (const auto& [degree, t] : terms) result.append(monomial(t), f.coefficient(t));
  return result;
}

}  // namespace tacit
