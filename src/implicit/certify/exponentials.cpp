#include "implicit/certify/exponentials.hpp"

#include "algebra/polynomial/affine.hpp"
#include "algebra/polynomial/terms.hpp"

#include <algorithm>
#include <utility>

namespace tacit {
namespace {

std::size_t norm_bits(std::span<const Polynomial> coordinates) {
  std::size_t bits = 0;
  for (const Polynomial& f : coordinates) bits = std::max(bits, bit_length(one_norm(f)));
  return bits;
}

/// f with (i w)^step for a variable, which w replaces. The last variable is i.
Polynomial on_imaginary_axis(const Polynomial& f, std::size_t variable, Exponent step) {
  Polynomial result(f.variable_count());
  for (std::size_t t = 0; t < f.size(); ++t) {
    Exponents exponents(f.exponents(t).begin(), f.exponents(t).end());
    exponents[variable] *= step;
    const Exponent turns = exponents[variable] + exponents.back();
    exponents.back() = turns % 2;
    result.append(exponents, turns % 4 < 2 ? f.coefficient(t) : Integer(-f.coefficient(t)));
  }
  return result;
}

/// f with (1 - z) / (1 + z), which is 2 / (1 + z) - 1, for a variable, times (1 + z)^degree.
Polynomial cayley_transform(const Polynomial& f, std::size_t variable, Exponent degree) {
  const Polynomial g = with_affine_for(f, variable, 2, -1);
  Polynomial reversed(g.variable_count());
  for (std::size_t t = 0; t < g.size(); ++t) {
    Exponents exponents(g.exponents(t).begin(), g.exponents(t).end());
    exponents[variable] = degree - exponents[variable];
    reversed.append(exponents, g.coefficient(t));
  }
  return with_affine_for(reversed, variable, 1, 1);
}

/// For a parameter of this degree, which is the tangent to the power `step`.
std::vector<Polynomial> with_exponential_for(std::vector<Polynomial> coordinates,
                                             std::size_t parameter, Exponent degree,
                                             Exponent step) {
  Integer common = 0;
  for (Polynomial& f : coordinates) {
    f = cayley_transform(on_imaginary_axis(f, parameter, step), parameter, degree * step);
    common = gcd(common, content(f));
  }
  const Integer twos = Integer(1) << mpz_scan1(common.get_mpz_t(), 0);
  for (Polynomial& f : coordinates) f = scaled(f, 1, twos);
  return coordinates;
}

}  // namespace

std::optional<std::vector<Polynomial>> in_exponentials(std::span<const Polynomial> coordinates) {
  // Below these degrees little is to be gained, and above them the transform takes seconds.
  constexpr Exponent least_degree = 8;
  constexpr Exponent most_degree = 4000;
  const Polynomial& denominator = coordinates.back();
  const std::size_t count = denominator.variable_count();
  std::optional<std::vector<Polynomial>> best;
  for (std::size_t p = 0; p < count; ++p) {
    Exponent degree = 0;
    for (const Polynomial& f : coordinates) degree = std::max(degree, degree_in(f, p));
    // The denominator of a function of an angle is dense, as a power of 1 + t^2 is.
    if (degree < least_degree || degree > most_degree || 4 * denominator.size() < degree ||
        degree_in(denominator, p) == 0)
      continue;
    const std::span<const Polynomial> so_far = best ? std::span(std::as_const(*best)) : coordinates;
    std::vector<Polynomial> given;
    for (const Polynomial& f : so_far) given.push_back(shifted(f, count + 1, 0));
    for (const Exponent step : {1U, 2U}) {
      std::vector<Polynomial> changed = with_exponential_for(given, p, degree, step);
      if (norm_bits(changed) >= norm_bits(given)) continue;
      best = std::move(changed);
      break;
    }
  }
  return best;
}

}  // namespace tacit
