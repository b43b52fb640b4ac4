#include "algebra/arithmetic/integers.hpp"

#include <cmath>

namespace tacit {

Integer raised(const Integer& base, std::uint64_t exponent) {
  Integer result;
  mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), exponent);
  return result;
}

Rational raised(const Rational& base, std::uint64_t exponent) {
  return {raised(base.get_num(), exponent), raised(base.get_den(), exponent)};
}

double scaled_down(const Integer& x, long bits) {
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, x.get_mpz_t());
  return std::scalbln(mantissa, exponent - bits);
}

IntegerVector primitive_vector(IntegerVector entries) {
  Integer divisor = 0;
  for (const Integer& entry : entries) divisor = gcd(divisor, entry);
  if (divisor > 1) {
    for (Integer& entry : entries) entry /= divisor;
  }
  return entries;
}

IntegerVector without_denominators(std::span<const Rational> fractions) {
  Integer common = 1;
  for (const Rational& x : fractions) common = lcm(common, x.get_den());
  IntegerVector integers;
  for (const Rational& x : fractions) integers.emplace_back(common / x.get_den() * x.get_num());
  return integers;
}

}  // namespace tacit
