#pragma once

#include <tacit/polynomial.hpp>

#include <cstdint>
#include <span>
#include <vector>

/// What GMP's classes lack.
namespace tacit {

using IntegerVector = std::vector<Integer>;

[[nodiscard]] inline std::size_t bit_length(const Integer& x) {
  return mpz_sizeinbase(x.get_mpz_t(), 2);
}

[[nodiscard]] Integer raised(const Integer& base, std::uint64_t exponent);
[[nodiscard]] Rational raised(const Rational& base, std::uint64_t exponent);

/// x / 2^bits, truncated. x itself may be beyond the range of doubles.
[[nodiscard]] double scaled_down(const Integer& x, long bits);

/// `entries` over their greatest common divisor.
[[nodiscard]] IntegerVector primitive_vector(IntegerVector entries);

/// The fractions times the least common multiple of their denominators.
[[nodiscard]] IntegerVector without_denominators(std::span<const Rational> fractions);

}  // namespace tacit
