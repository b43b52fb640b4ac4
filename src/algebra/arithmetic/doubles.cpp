#include "algebra/arithmetic/doubles.hpp"

#include "algebra/arithmetic/big_float.hpp"
#include "algebra/arithmetic/decimal.hpp"
#include "algebra/arithmetic/integers.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace tacit {

double nearest_double(const Rational& x) {
  using Limits = std::numeric_limits<double>;
  if (mpz_size(x.get_den_mpz_t()) == 1 && mpz_sizeinbase(x.get_num_mpz_t(), 2) <= Limits::digits &&
      mpz_sizeinbase(x.get_den_mpz_t(), 2) <= Limits::digits) {
    return x.get_num().get_d() / x.get_den().get_d();
  }
  FloatVector rounded(1, Limits::digits);
  mpfr_set_q(rounded[0], x.get_mpq_t(), MPFR_RNDN);
  return std::clamp(mpfr_get_d(rounded[0], MPFR_RNDN), -Limits::max(), Limits::max());
}

Rational power_of_ten(long exponent) {
  return raised(exponent < 0 ? Rational(1, 10) : Rational(10),
                static_cast<std::uint64_t>(std::abs(exponent)));
}

Rational shortest_decimal(double x) {
  if (!std::isfinite(x)) throw ArgumentError("a number is not finite");
  std::array<char, 32> buffer{};
  char* const end =
      std::to_chars(buffer.begin(), buffer.end(), x, std::chars_format::scientific).ptr;
  return parse_number(std::string_view(buffer.data(), end), buffer.size());
}

Rational nearest_multiple(const Rational& x, const Rational& step) {
  const Rational shifted = x / step + Rational(1, 2);
  Integer count;
  mpz_fdiv_q(count.get_mpz_t(), shifted.get_num_mpz_t(), shifted.get_den_mpz_t());
  return count * step;
}

}  // namespace tacit
