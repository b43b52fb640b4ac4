#include "algebra/arithmetic/big_float.hpp"

#include "algebra/arithmetic/integers.hpp"

namespace tacit {
namespace {

/// A partial quotient has this many bits by chance once in a million.
constexpr std::size_t telling_bits = 20;

/// The convergent of x before its largest partial quotient, among those that `precision` bits
/// can tell apart.
std::optional<Rational> best_convergent(const Rational& x, std::size_t precision) {
  Integer dividend = abs(x.get_num());
  Integer divisor = x.get_den();
  Integer numerator = 1;
  Integer denominator = 0;
  Integer last_numerator = 0;
  Integer last_denominator = 1;
  Integer quotient;
  std::optional<Rational> best;
  std::size_t best_bits = telling_bits;
  while (divisor != 0) {
    mpz_fdiv_qr(quotient.get_mpz_t(), dividend.get_mpz_t(), dividend.get_mpz_t(),
                divisor.get_mpz_t());
    swap(dividend, divisor);
    last_numerator += quotient * numerator;
    last_denominator += quotient * denominator;
    swap(numerator, last_numerator);
    swap(denominator, last_denominator);
    const std::size_t used = bit_length(numerator) + bit_length(denominator);
    if (used + best_bits >= precision) break;
    std::size_t bits = precision - used;
    if (divisor != 0) bits = std::min(bits, bit_length(dividend) - bit_length(divisor));
    if (numerator != 0 && bits > best_bits) {
      best_bits = bits;
      best = Rational(sgn(x) * numerator, denominator);
    }
  }
  return best;
}

}  // namespace

FloatVector::FloatVector(std::size_t size, mpfr_prec_t precision) : numbers_(size) {
  const std::size_t limbs = mpfr_custom_get_size(precision) / sizeof(mp_limb_t);
  limbs_.resize(size * limbs);
  for (std::size_t i = 0; i < size; ++i) {
    (mpfr_custom_init_set)(&numbers_[i], MPFR_ZERO_KIND, 0, precision, &limbs_[i * limbs]);
  }
}

std::optional<std::vector<Integer>> rationalize(const FloatVector& values) {
  std::vector<Rational> fractions;
  Integer denominator = 1;
  Rational exact;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (mpfr_regular_p(values[i]) == 0) return std::nullopt;
    mpfr_get_q(exact.get_mpq_t(), values[i]);
    const auto precision = static_cast<std::size_t>(mpfr_get_prec(values[i]));
    const std::optional<Rational> scaled = best_convergent(exact * denominator, precision);
    if (!scaled) return std::nullopt;
    fractions.emplace_back(*scaled / denominator);
    denominator *= scaled->get_den();
  }
  return without_denominators(fractions);
}

}  // namespace tacit
