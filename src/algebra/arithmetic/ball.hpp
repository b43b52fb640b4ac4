#pragma once

#include <tacit/polynomial.hpp>

#include <flint/flint.h>
#if __FLINT_RELEASE >= 30000
#include <flint/acb.h>
#else
#include <acb.h>
#endif

#include <algorithm>
#include <span>
#include <vector>

namespace tacit {

/// A complex number with a proved bound on its error, by Arb. A result has the higher precision of
/// its operands. What is not defined, such as a quotient by a ball around zero, is not finite.
class Ball {
 public:
  /// Zero.
  Ball() : Ball(double_bits) {}
  explicit Ball(long bits);
  Ball(const Integer& value, long bits);
  Ball(const Rational& value, long bits);
  Ball(double real, double imaginary, long bits);
  [[nodiscard]] static Ball pi(long bits);

  Ball(const Ball& other) : Ball(other.bits_) { acb_set(&value_, &other.value_); }
  Ball(Ball&& other) noexcept : Ball(other.bits_) { acb_swap(&value_, &other.value_); }
  Ball& operator=(Ball other) noexcept {
    acb_swap(&value_, &other.value_);
    bits_ = other.bits_;
    return *this;
  }
  ~Ball() { acb_clear(&value_); }

  [[nodiscard]] long bits() const { return bits_; }
  [[nodiscard]] bool is_finite() const { return acb_is_finite(&value_) != 0; }
  [[nodiscard]] bool is_real() const { return acb_is_real(&value_) != 0; }
  /// Exactly.
  [[nodiscard]] bool is_zero() const { return acb_is_zero(&value_) != 0; }
  [[nodiscard]] bool contains_zero() const { return acb_contains_zero(&value_) != 0; }
  [[nodiscard]] bool overlaps(const Ball& other) const {
    return acb_overlaps(&value_, &other.value_) != 0;
  }
  /// 1 or -1 if all of the ball has a real part of that sign, and otherwise 0.
  [[nodiscard]] int real_sign() const;
  /// How many leading bits are right.
  [[nodiscard]] long accuracy_bits() const { return acb_rel_accuracy_bits(&value_); }
  /// The logarithm to base 2 of a lower bound on the magnitude, which is -∞ around zero.
  [[nodiscard]] double least_log2() const;
  /// A lower bound on the magnitude.
  [[nodiscard]] double least_size() const;
  /// An upper bound on the magnitude, which is infinite if the ball is not finite.
  [[nodiscard]] double greatest_size() const;
  /// Of the real part of the midpoint.
  [[nodiscard]] double nearest_double() const;

  [[nodiscard]] Ball midpoint() const;
  /// With the magnitude of `error` added to its radius. A real ball stays real.
  [[nodiscard]] Ball widened(const Ball& error) const;
  [[nodiscard]] Ball times_power_of_two(long exponent) const;
  [[nodiscard]] Ball conjugate() const;

  Ball& operator+=(const Ball& other) { return update(acb_add, other); }
  Ball& operator-=(const Ball& other) { return update(acb_sub, other); }
  Ball& operator*=(const Ball& other) { return update(acb_mul, other); }
  Ball& operator/=(const Ball& other) { return update(acb_div, other); }
  friend Ball operator+(const Ball& a, const Ball& b) { return a.combined(acb_add, b); }
  friend Ball operator-(const Ball& a, const Ball& b) { return a.combined(acb_sub, b); }
  friend Ball operator*(const Ball& a, const Ball& b) { return a.combined(acb_mul, b); }
  friend Ball operator/(const Ball& a, const Ball& b) { return a.combined(acb_div, b); }
  friend Ball operator-(const Ball& a) { return Ball(a.bits_) - a; }
  /// A double is exact.
  friend Ball operator+(double a, const Ball& b) { return Ball(a, 0, b.bits_) + b; }
  friend Ball operator*(double a, const Ball& b) { return Ball(a, 0, b.bits_) * b; }
  friend Ball operator-(double a, const Ball& b) { return Ball(a, 0, b.bits_) - b; }
  friend Ball operator/(const Ball& a, double b) { return a / Ball(b, 0, a.bits_); }

  friend Ball sin(const Ball& z) { return z.mapped(acb_sin); }
  friend Ball cos(const Ball& z) { return z.mapped(acb_cos); }
  friend Ball sinh(const Ball& z) { return z.mapped(acb_sinh); }
  friend Ball cosh(const Ball& z) { return z.mapped(acb_cosh); }
  friend Ball exp(const Ball& z) { return z.mapped(acb_exp); }
  friend Ball log(const Ball& z) { return z.mapped(acb_log); }
  friend Ball abs(const Ball& z);
  /// Of the real parts.
  friend Ball min(const Ball& a, const Ball& b);
  friend Ball pow(const Ball& base, long exponent);
  /// A root that is real wherever one is, and then not negative if there are two.
  friend Ball real_root(const Ball& radicand, unsigned long order);
  friend Ball sqrt(const Ball& radicand) { return real_root(radicand, 2); }

  /// exp(2πi k / n).
  [[nodiscard]] static Ball root_of_unity(long k, unsigned long n, long bits);
  /// The roots of a squarefree polynomial in one variable. The real ones come first, and ascend.
  [[nodiscard]] static std::vector<Ball> complex_zeros(const Polynomial& f, long bits);
  [[nodiscard]] static std::vector<Ball> real_zeros(const Polynomial& f, long bits);

  /// The sum of the products of balls and as many integers.
  friend Ball dot(std::span<const Ball* const> balls, const fmpz* integers, long bits);

 private:
  friend std::vector<Ball> approximate_solution(const std::vector<std::vector<Ball>>& matrix,
                                                std::vector<Ball> side);

  using Operation = void (*)(acb_t, const acb_t, const acb_t, slong);
  static constexpr long double_bits = 53;

  Ball& update(Operation operation, const Ball& other) {
    bits_ = std::max(bits_, other.bits_);
    operation(&value_, &value_, &other.value_, bits_);
    return *this;
  }
  [[nodiscard]] Ball combined(Operation operation, const Ball& other) const {
    Ball result(std::max(bits_, other.bits_));
    operation(&result.value_, &value_, &other.value_, result.bits_);
    return result;
  }
  [[nodiscard]] Ball mapped(void (*function)(acb_t, const acb_t, slong)) const {
    Ball result(bits_);
    function(&result.value_, &value_, bits_);
    return result;
  }

  acb_struct value_{};
  long bits_;
};

/// A row after another.
using BallMatrix = std::vector<std::vector<Ball>>;

/// The midpoints of a solution of a square system, with no bound on their errors. They are zero if
/// the matrix seems to be singular.
[[nodiscard]] std::vector<Ball> approximate_solution(const BallMatrix& matrix,
                                                     std::vector<Ball> side);

/// A proved lower bound on the rank.
[[nodiscard]] std::size_t least_rank(BallMatrix rows);

}  // namespace tacit
