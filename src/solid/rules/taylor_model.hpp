#pragma once

#include "algebra/arithmetic/error_bound.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace tacit::solid {

/// No term of a sum or product below passes through more operations.
constexpr double most_roundings = 40;
constexpr double rounding_share = rounding_error(most_roundings, 1);

/// A polynomial in one or two variables, which a function is within `bound.error` of wherever they
/// lie in [-1, 1]. That is the remainder. Each operation adds to it what it truncates and what it
/// rounds, so a bound that comes from a model is proved (Makino and Berz).
template <unsigned Variables>
struct TaylorModel {
  static constexpr unsigned order = 7;
  /// Terms ascend by degree, and then by the power of the second variable.
  static constexpr std::size_t first_of(unsigned degree) {
    return Variables == 1 ? degree : degree * (degree + 1) / 2;
  }

  std::array<double, first_of(order + 1)> terms{};
  unsigned degree = 0;
  ErrorBound bound;  ///< in the sum of the terms' sizes

  TaylorModel() = default;
  explicit TaylorModel(double constant) : terms{constant}, bound{std::abs(constant)} {}

  /// The function that goes from `from` to `to` along a variable.
  [[nodiscard]] static TaylorModel ramp(unsigned variable, double from, double to) {
    TaylorModel x((from + to) / 2);
    x.terms[1 + variable] = (to - from) / 2;
    x.degree = 1;
    x.bound = ErrorBound{std::max(std::abs(from), std::abs(to))}.after(2);
    return x;
  }

  [[nodiscard]] double size_of_degree(unsigned own) const {
    double sum = 0;
    for (std::size_t k = first_of(own); k < first_of(own + 1); ++k) sum += std::abs(terms[k]);
    return sum;
  }
  /// How far the function is from the terms below a degree.
  [[nodiscard]] double beyond(unsigned least) const {
    double sum = bound.error;
    for (std::size_t k = first_of(least); k < first_of(degree + 1); ++k) sum += std::abs(terms[k]);
    return rounded_up(sum, most_roundings);
  }

  /// Moves the highest degrees to the remainder, as long as each is smaller than this.
  void shorten(double negligible) {
    for (; degree > 1; --degree) {
      const double size = size_of_degree(degree);
      if (!(size < negligible)) return;
      bound.error += rounded_up(size, most_roundings);
      std::fill(&terms[first_of(degree)], terms.data() + first_of(degree + 1), 0);
    }
  }

  /// Adds factor times x. The factor may have three roundings of its own.
  TaylorModel& add(double factor, const TaylorModel& x) {
    for (std::size_t k = 0; k < first_of(x.degree + 1); ++k) terms[k] += factor * x.terms[k];
    degree = std::max(degree, x.degree);
    bound = (bound + factor * x.bound).after(5);
    return *this;
  }

  friend TaylorModel operator+(TaylorModel x, double constant) {
    x.terms[0] += constant;
    x.bound = {x.beyond(0), x.bound.error + rounding_error(2, std::abs(x.terms[0]))};
    return x;
  }
  friend TaylorModel operator+(TaylorModel x, const TaylorModel& y) { return x.add(1, y); }
  friend TaylorModel operator-(TaylorModel x, const TaylorModel& y) { return x.add(-1, y); }
  friend TaylorModel operator*(double factor, const TaylorModel& x) {
    return TaylorModel().add(factor, x);
  }

  /// The sizes of all degrees.
  [[nodiscard]] std::array<double, order + 1> sizes() const {
    std::array<double, order + 1> all{};
#pragma GCC unroll 8
    for (unsigned own = 0; own <= order; ++own) {
      if (own <= degree) all[own] = size_of_degree(own);
    }
    return all;
  }

  [[gnu::noinline]] friend TaylorModel operator*(const TaylorModel& a, const TaylorModel& b) {
    const std::array of_a = a.sizes();
    const std::array of_b = b.sizes();
    std::array<double, order + 2> tails{};  // of b, from each degree up
    for (unsigned j = order + 1; j-- > 0;) tails[j] = tails[j + 1] + of_b[j];
    TaylorModel product;
    product.degree = std::min(a.degree + b.degree, order);
    double size = 0;
    double truncated = 0;
#pragma GCC unroll 8
    for (unsigned i = 0; i <= order; ++i) {
      if (of_a[i] == 0) continue;
#pragma GCC unroll 8
      for (unsigned j = 0; j <= order - i; ++j) {
        if (of_b[j] != 0) product.add_part(a, i, b, j);
      }
      size += of_a[i];
      truncated += of_a[i] * tails[order + 1 - i];
    }
    const ErrorBound whole = ErrorBound{size, a.bound.error} * ErrorBound{tails[0], b.bound.error};
    product.bound = (whole + ErrorBound{0, truncated}).after(most_roundings);
    return product;
  }

 private:
  [[gnu::always_inline]] void add_part(const TaylorModel& a, unsigned i, const TaylorModel& b,
                                       unsigned j) {
    const std::size_t height = first_of(i + 1) - first_of(i);
    const std::size_t width = first_of(j + 1) - first_of(j);
#pragma GCC unroll 8
    for (std::size_t k = 0; k < height; ++k) {
      const double factor = a.terms[first_of(i) + k];
#pragma GCC unroll 8
      for (std::size_t l = 0; l < width; ++l)
        terms[first_of(i + j) + k + l] += factor * b.terms[first_of(j) + l];
    }
  }
};

/// The sum of factors[k] times the k-th power of x's offset from its constant term, which is
/// `left_out` from some function.
template <unsigned Variables>
TaylorModel<Variables> power_series(const std::array<double, 8>& factors, double left_out,
                                    const TaylorModel<Variables>& x) {
  const TaylorModel<Variables> offset = x + -x.terms[0];
  TaylorModel<Variables> sum(factors.back());
  for (std::size_t k = factors.size() - 1; k-- > 0;) sum = offset * sum + factors[k];
  sum.bound = (sum.bound + ErrorBound{0, left_out}).after(most_roundings);  // of the factors
  return sum;
}

/// The cosine and the sine.
template <unsigned Variables>
std::array<TaylorModel<Variables>, 2> unit_circle(const TaylorModel<Variables>& angle) {
  const double c = std::cos(angle.terms[0]);
  const double s = std::sin(angle.terms[0]);
  const auto series = [&](double f, double g) {
    return power_series({f, g, -f / 2, -g / 6, f / 24, g / 120, -f / 720, -g / 5040},
                        std::pow(angle.beyond(1), 8) / 40320, angle);
  };
  return {series(c, -s), series(s, c)};
}

/// The remainder is infinite if x may come near zero.
template <unsigned Variables>
TaylorModel<Variables> reciprocal(const TaylorModel<Variables>& x) {
  std::array<double, 8> factors{1 / x.terms[0]};
  for (std::size_t k = 1; k < factors.size(); ++k) factors[k] = -factors[k - 1] * factors[0];
  const double ratio = x.beyond(1) * std::abs(factors[0]);
  return power_series(
      factors, ratio < 0.9 ? std::abs(factors[0]) * std::pow(ratio, 8) / (1 - ratio) : HUGE_VAL, x);
}

/// The model of a part of the range, where a variable is `middle` + `half` times the new one. The
/// degree must be at least the model's.
template <unsigned Variable, unsigned Degree, unsigned Variables>
void narrow(TaylorModel<Variables>& x, double middle, double half) {
  const auto term = [&](unsigned own, unsigned other) -> double& {
    return x.terms[TaylorModel<Variables>::first_of(own + other) + (Variable == 0 ? other : own)];
  };
  double power = 1;
#pragma GCC unroll 8
  for (unsigned pass = 0; pass <= Degree; ++pass) {
#pragma GCC unroll 8
    for (unsigned other = 0; other <= (Variables - 1) * (Degree - pass); ++other) {
#pragma GCC unroll 8
      for (unsigned k = Degree - other; k > pass; --k)
        term(k - 1, other) += middle * term(k, other);
      term(pass, other) *= power;
    }
    power *= half;
  }
  x.bound = x.bound.after(most_roundings);
}

inline void narrow(TaylorModel<2>& x, unsigned variable, double middle, double half) {
  constexpr unsigned order = TaylorModel<2>::order;
  if (x.degree <= 1) return (variable == 0 ? narrow<0, 1, 2> : narrow<1, 1, 2>)(x, middle, half);
  if (x.degree <= 4) return (variable == 0 ? narrow<0, 4, 2> : narrow<1, 4, 2>)(x, middle, half);
  (variable == 0 ? narrow<0, order, 2> : narrow<1, order, 2>)(x, middle, half);
}

inline double value_at(const TaylorModel<1>& x, double t) {
  double sum = 0;
  for (unsigned k = x.degree + 1; k-- > 0;) sum = sum * t + x.terms[k];
  return sum;
}

}  // namespace tacit::solid
