#include "algebra/arithmetic/ball.hpp"

#include "algebra/arithmetic/flint_pool.hpp"

#include <flint/fmpq.h>
#include <flint/fmpz_poly.h>
#if __FLINT_RELEASE >= 30000
#include <flint/acb_mat.h>
#include <flint/arb_fmpz_poly.h>
#else
#include <acb_mat.h>
#include <arb_fmpz_poly.h>
#endif

#include <cmath>

namespace tacit {
namespace {

/// One of Arb's two bounds on an absolute value, as a double.
double size_bound(decltype(acb_get_abs_lbound_arf)& find, const acb_struct& value, long bits,
                  arf_rnd_t rounding) {
  arf_t bound;
  arf_init(bound);
  find(bound, &value, bits);
  const double size = arf_get_d(bound, rounding);
  arf_clear(bound);
  return size;
}

}  // namespace

Ball::Ball(long bits) : bits_(bits) {
  free_flint_pool_with_thread();
  acb_init(&value_);
}

Ball::Ball(const Integer& value, long bits) : Ball(bits) {
  arf_set_mpz(arb_midref(acb_realref(&value_)), value.get_mpz_t());
  acb_set_round(&value_, &value_, bits);
}

Ball::Ball(const Rational& value, long bits) : Ball(value.get_num(), bits) {
  if (value.get_den() != 1) *this /= Ball(value.get_den(), bits);
}

Ball::Ball(double real, double imaginary, long bits) : Ball(bits) {
  acb_set_d_d(&value_, real, imaginary);
}

Ball Ball::pi(long bits) {
  Ball result(bits);
  acb_const_pi(&result.value_, bits);
  return result;
}

Ball Ball::root_of_unity(long k, unsigned long n, long bits) {
  Ball turns(Rational(2 * k) / n, bits);
  acb_exp_pi_i(&turns.value_, &turns.value_, bits);
  return turns;
}

int Ball::real_sign() const {
  const arb_struct* real = acb_realref(&value_);
  return arb_is_positive(real) != 0 ? 1 : arb_is_negative(real) != 0 ? -1 : 0;
}

double Ball::least_log2() const {
  mag_t bound;
  mag_init(bound);
  acb_get_mag_lower(bound, &value_);
  const double log = mag_is_zero(bound) != 0 ? -HUGE_VAL
                                             : fmpz_get_d(MAG_EXPREF(bound)) - MAG_BITS +
                                                   std::log2(static_cast<double>(MAG_MAN(bound)));
  mag_clear(bound);
  return log;
}

double Ball::least_size() const {
  return size_bound(acb_get_abs_lbound_arf, value_, bits_, ARF_RND_DOWN);
}

double Ball::greatest_size() const {
  return is_finite() ? size_bound(acb_get_abs_ubound_arf, value_, bits_, ARF_RND_UP) : HUGE_VAL;
}

double Ball::nearest_double() const {
  return arf_get_d(arb_midref(acb_realref(&value_)), ARF_RND_NEAR);
}

Ball Ball::midpoint() const {
  Ball result(bits_);
  acb_get_mid(&result.value_, &value_);
  return result;
}

Ball Ball::widened(const Ball& error) const {
  Ball result = *this;
  mag_t size;
  mag_init(size);
  acb_get_mag(size, &error.value_);
  arb_add_error_mag(acb_realref(&result.value_), size);
  if (!is_real()) arb_add_error_mag(acb_imagref(&result.value_), size);
  mag_clear(size);
  return result;
}

Ball Ball::times_power_of_two(long exponent) const {
  Ball result(bits_);
  acb_mul_2exp_si(&result.value_, &value_, exponent);
  return result;
}

Ball Ball::conjugate() const {
  Ball result(bits_);
  acb_conj(&result.value_, &value_);
  return result;
}

Ball abs(const Ball& z) {
  Ball result(z.bits_);
  acb_abs(acb_realref(&result.value_), &z.value_, z.bits_);
  return result;
}

Ball min(const Ball& a, const Ball& b) {
  Ball result(std::max(a.bits_, b.bits_));
  arb_min(acb_realref(&result.value_), acb_realref(&a.value_), acb_realref(&b.value_),
          result.bits_);
  return result;
}

Ball pow(const Ball& base, long exponent) {
  Ball result(base.bits_);
  acb_pow_si(&result.value_, &base.value_, exponent, base.bits_);
  return result;
}

Ball real_root(const Ball& radicand, unsigned long order) {
  const long bits = radicand.bits_;
  Ball result(bits);
  if (!radicand.is_finite()) return radicand;
  if (radicand.contains_zero()) {
    mag_struct* radius = arb_radref(acb_realref(&result.value_));
    acb_get_mag(radius, &radicand.value_);
    mag_root(radius, radius, order);
    if (!radicand.is_real()) mag_set(arb_radref(acb_imagref(&result.value_)), radius);
    return result;
  }
  // The principal root is taken only in the right half plane, far from its cut.
  if (arf_sgn(arb_midref(acb_realref(&radicand.value_))) < 0) {
    const Ball root = real_root(-radicand, order);
    return order % 2 == 1 ? -root : root * Ball::root_of_unity(1, 2 * order, bits);
  }
  acb_root_ui(&result.value_, &radicand.value_, order, bits);
  return result;
}

Ball dot(std::span<const Ball* const> balls, const fmpz* integers, long bits) {
  std::vector<acb_struct> views;  // which share the limbs of the balls
  views.reserve(balls.size());
  for (const Ball* ball : balls) views.push_back(ball->value_);
  Ball result(bits);
  acb_dot_fmpz(&result.value_, nullptr, 0, views.data(), 1, integers, 1, std::ssize(views), bits);
  return result;
}

std::vector<Ball> Ball::real_zeros(const Polynomial& f, long bits) {
  std::vector<Ball> zeros = complex_zeros(f, bits);
  zeros.erase(std::ranges::find_if_not(zeros, &Ball::is_real), zeros.end());
  return zeros;
}

std::vector<Ball> Ball::complex_zeros(const Polynomial& f, long bits) {
  const auto degree = static_cast<slong>(f.degree());
  std::vector<Ball> zeros;
  zeros.reserve(f.degree());
  fmpz_poly_t own;
  fmpz_poly_init2(own, degree + 1);
  for (std::size_t t = 0; t < f.size(); ++t)
    fmpz_set_mpz(own->coeffs + f.exponents(t)[0], f.coefficient(t).get_mpz_t());
  _fmpz_poly_set_length(own, degree + 1);
  acb_ptr all = _acb_vec_init(degree);
  arb_fmpz_poly_complex_roots(all, own, 0, bits);
  for (slong k = 0; k < degree; ++k) acb_swap(&zeros.emplace_back(bits).value_, all + k);
  _acb_vec_clear(all, degree);
  fmpz_poly_clear(own);
  return zeros;
}

std::vector<Ball> approximate_solution(const BallMatrix& matrix, std::vector<Ball> side) {
  const slong n = std::ssize(side);
  acb_mat_t a;
  acb_mat_t b;
  acb_mat_init(a, n, n);
  acb_mat_init(b, n, 1);
  for (std::size_t i = 0; i < side.size(); ++i) {
    for (std::size_t j = 0; j < side.size(); ++j)
      acb_set(acb_mat_entry(a, i, j), &matrix[i][j].value_);
    acb_set(acb_mat_entry(b, i, 0), &side[i].value_);
  }
  if (n > 0 && acb_mat_approx_solve(b, a, b, side.front().bits_) == 0) acb_mat_zero(b);
  for (std::size_t i = 0; i < side.size(); ++i)
    acb_get_mid(&side[i].value_, acb_mat_entry(b, i, 0));
  acb_mat_clear(a);
  acb_mat_clear(b);
  return side;
}

// Arb's LU stops at the first column without a pivot, so it cannot bound a rank that is not full.
std::size_t least_rank(BallMatrix rows) {
  std::size_t rank = 0;
  for (auto row = rows.begin(); row != rows.end(); ++row) {
    const auto pivot = std::ranges::max_element(*row, {}, &Ball::least_log2);
    if (pivot == row->end() || pivot->contains_zero()) continue;
    ++rank;
    const auto column = static_cast<std::size_t>(pivot - row->begin());
    for (auto other = row + 1; other != rows.end(); ++other) {
      if ((*other)[column].is_zero()) continue;
      const Ball factor = (*other)[column] / *pivot;
      for (std::size_t k = 0; k < row->size(); ++k) {
        if (!(*row)[k].is_zero()) (*other)[k] -= factor * (*row)[k];
      }
      (*other)[column] = Ball(factor.bits());
    }
  }
  return rank;
}

}  // namespace tacit
