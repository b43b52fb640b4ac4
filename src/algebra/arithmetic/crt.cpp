#include "algebra/arithmetic/crt.hpp"

#include "algebra/arithmetic/flint_integer.hpp"
#include "algebra/arithmetic/flint_pool.hpp"

#include <flint/fmpq.h>
#include <flint/fmpz.h>

#include <algorithm>

namespace tacit {
ChineseRemainder::ChineseRemainder(std::span<const Word> primes) {
  for (const Word prime : primes) modulus_ *= prime;
  half_modulus_ = modulus_ / 2;
  cofactors_ = DigitTable(primes.size(), primes.size() + 1);
  Integer cofactor;
  std::vector<Word> digits(primes.size());
  for (const Word prime : primes) {
    mpz_divexact_ui(cofactor.get_mpz_t(), modulus_.get_mpz_t(), prime);
    binary_digits(cofactor, digits);
    cofactors_.set_row(parts_.size(), digits);
    const WordField field(prime);
    parts_.push_back({field, field.invert(field.reduce(cofactor))});
  }
  set_factor(1);
}

void ChineseRemainder::set_factor(const Integer& factor) {
  for (Part& part : parts_) {
    part.weight = part.field.multiply(part.cofactor_inverse, part.field.reduce(factor));
    part.scaled_weight =
        static_cast<Word>((static_cast<__uint128_t>(part.weight) << 64) / part.field.prime());
  }
}

Integer ChineseRemainder::combine(std::span<const Word> residues) const {
  // The sum is `turns` times the modulus. Rounding errors in `turns` are mended below.
  double turns = 0;
  std::vector<Word> factors(parts_.size());
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const Part& part = parts_[i];
    const auto quotient =
        static_cast<Word>((static_cast<__uint128_t>(residues[i]) * part.scaled_weight) >> 64);
    const Word digit = residues[i] * part.weight - quotient * part.field.prime();
    factors[i] = std::min(digit, digit - part.field.prime());
    turns += static_cast<double>(factors[i]) / static_cast<double>(part.field.prime());
  }
  Integer result;
  const std::size_t length = parts_.size() + 1;
  const auto limbs = static_cast<mp_size_t>(length * lane_bits / 64 + 1);
  mp_limb_t* limb = mpz_limbs_write(result.get_mpz_t(), limbs);
  __uint128_t carry = 0;
  __uint128_t pending = 0;
  unsigned pending_bits = 0;
  cofactors_.combine(factors, length, [&](__uint128_t sum) {
    carry += sum;
    pending |= (carry & ((Word{1} << lane_bits) - 1)) << pending_bits;
    carry >>= lane_bits;
    if ((pending_bits += lane_bits) < 64) return;
    *limb++ = static_cast<Word>(pending);
    pending >>= 64;
    pending_bits -= 64;
  });
  *limb = static_cast<Word>(pending);
  mpz_limbs_finish(result.get_mpz_t(), limbs);
  mpz_submul_ui(result.get_mpz_t(), modulus_.get_mpz_t(), static_cast<Word>(turns));
  while (result > half_modulus_) result -= modulus_;
  return result;
}

std::optional<Rational> reconstruct_rational(const Integer& residue, const Integer& modulus,
                                             std::size_t margin_bits) {
  if (bit_length(residue) + margin_bits <= bit_length(modulus)) return Rational(residue);
  free_flint_pool_with_thread();
  const FlintInteger a(sgn(residue) < 0 ? Integer(residue + modulus) : residue);
  const FlintInteger m(modulus);
  const std::size_t room = bit_length(modulus) - std::min(bit_length(modulus), margin_bits + 1);
  // The denominator is mostly far shorter than the numerator, and a short one is found quickly.
  for (const std::size_t sixteenths : {1U, 2U, 3U, 4U, 6U, 8U}) {
    const std::size_t denominator_bits = room * sixteenths / 16;
    const FlintInteger most_numerator(Integer(1) << (room - denominator_bits));
    const FlintInteger most_denominator(Integer(1) << denominator_bits);
    FlintInteger numerator;
    FlintInteger denominator;
    if (_fmpq_reconstruct_fmpz_2(&numerator.value, &denominator.value, a.get(), m.get(),
                                 most_numerator.get(), most_denominator.get()) != 0)
      return Rational(to_integer(numerator.get()), to_integer(denominator.get()));
  }
  return std::nullopt;
}

}  // namespace tacit
