#pragma once

#include <tacit/polynomial.hpp>

#include <cstdint>
#include <span>

namespace tacit {

using Word = std::uint64_t;

/// The integers modulo one prime below 2^63. Elements are the words below the prime.
class WordField {
 public:
  explicit WordField(Word prime) : prime_(prime), reciprocal_(~Word{0} / prime) {}

  [[nodiscard]] Word prime() const { return prime_; }

  /// Barrett's reduction: the estimated quotient is at most one too small.
  [[nodiscard]] Word reduce(Word x) const {
    const auto quotient = static_cast<Word>((static_cast<__uint128_t>(x) * reciprocal_) >> 64);
    const Word rest = x - quotient * prime_;
    return rest >= prime_ ? rest - prime_ : rest;
  }
  [[nodiscard]] Word reduce(const Integer& x) const { return mpz_fdiv_ui(x.get_mpz_t(), prime_); }

  [[nodiscard]] Word add(Word a, Word b) const { return a + b >= prime_ ? a + b - prime_ : a + b; }
  [[nodiscard]] Word negate(Word a) const { return a == 0 ? 0 : prime_ - a; }
  [[nodiscard]] Word subtract(Word a, Word b) const { return add(a, negate(b)); }
  [[nodiscard]] Word multiply(Word a, Word b) const {
    if ((prime_ >> 32) == 0) return reduce(a * b);
    return static_cast<Word>(static_cast<__uint128_t>(a) * b % prime_);
  }
  [[nodiscard]] Word power(Word base, std::uint64_t exponent) const;
  /// The inverse of an element that is not zero.
  [[nodiscard]] Word invert(Word a) const;
  /// Divides by the first entry, which is not zero.
  void make_monic(std::span<Word> values) const;

 private:
  Word prime_;
  Word reciprocal_;
};

}  // namespace tacit
