#pragma once

#include "algebra/arithmetic/integers.hpp"
#include "algebra/arithmetic/radix.hpp"
#include "algebra/arithmetic/word_field.hpp"

#include <optional>
#include <span>
#include <vector>

namespace tacit {

/// Chinese remaindering for a fixed list of primes below 2^62. For the dozens of primes that an
/// equation needs, one sum of precomputed cofactors is quicker than a product tree.
class ChineseRemainder {
 public:
  /// For primes below 2^50.
  explicit ChineseRemainder(std::span<const Word> primes);

  [[nodiscard]] const Integer& modulus() const { return modulus_; }

  /// Makes `combine` multiply its result by `factor`, at no cost per call.
  void set_factor(const Integer& factor);

  /// The integer of least magnitude with these residues, one for each prime.
  [[nodiscard]] Integer combine(std::span<const Word> residues) const;

 private:
  struct Part {
    WordField field;
    Word cofactor_inverse = 0;
    Word weight = 0;         ///< factor / cofactor
    Word scaled_weight = 0;  ///< weight 2^64 / prime, for Shoup's multiplication
  };

  std::vector<Part> parts_;
  Integer modulus_ = 1;
  Integer half_modulus_;
  DigitTable cofactors_;
};

/// A fraction congruent to `residue` whose numerator and denominator together are at least
/// `margin_bits` shorter than the modulus. A random residue has one with probability near
/// 2^-margin_bits.
[[nodiscard]] std::optional<Rational> reconstruct_rational(const Integer& residue,
                                                           const Integer& modulus,
                                                           std::size_t margin_bits);

}  // namespace tacit
