#pragma once

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <type_traits>
#include <utility>

/// Integrals of several functions at once over an interval.
namespace tacit::measure {

template <std::size_t count>
struct Integrals {
  std::array<double, count> values{};
  double error = 0;  ///< an estimate, for the worst of them

  void add(double weight, const Integrals& other) {
    for (std::size_t k = 0; k < count; ++k) values[k] += weight * other.values[k];
    error += std::abs(weight) * other.error;
  }
  [[nodiscard]] double distance_from(const Integrals& other) const {
    double most = 0;
    for (std::size_t k = 0; k < count; ++k)
      most = std::max(most, std::abs(values[k] - other.values[k]));
    return most;
  }
};

/// The sum of the values at a node of a rule on [-1, 1] and at its mirror image, if it has one.
template <class Function>
[[nodiscard]] auto mirrored_sum(const Function& f, double from, double to, double node) {
  auto sum = f((from + to) / 2 + node * (to - from) / 2);
  if (node != 0) sum.add(1, f((from + to) / 2 - node * (to - from) / 2));
  return sum;
}

/// By Gauss's rule, which is exact up to the degree 2 points - 1. `f` returns `Integrals`.
template <unsigned points, class Function>
[[nodiscard]] auto gauss(const Function& f, double from, double to) {
  using Rule = boost::math::quadrature::gauss<double, points>;
  std::invoke_result_t<Function, double> total;
  for (std::size_t k = 0; k < Rule::abscissa().size(); ++k)
    total.add((to - from) / 2 * Rule::weights()[k], mirrored_sum(f, from, to, Rule::abscissa()[k]));
  return total;
}

/// By Kronrod's rule, and with its distance from the Gauss rule on every second node.
template <unsigned points, class Function>
[[nodiscard]] auto gauss_kronrod(const Function& f, double from, double to) {
  static_assert(points % 2 == 1);
  using Kronrod = boost::math::quadrature::gauss_kronrod<double, points>;
  using Gauss = boost::math::quadrature::gauss<double, points / 2>;
  std::invoke_result_t<Function, double> fine;
  decltype(fine) coarse;
  for (std::size_t k = 0; k < Kronrod::abscissa().size(); ++k) {
    const auto values = mirrored_sum(f, from, to, Kronrod::abscissa()[k]);
    fine.add((to - from) / 2 * Kronrod::weights()[k], values);
    if (k % 2 != points / 2 % 2) coarse.add((to - from) / 2 * Gauss::weights()[k / 2], values);
  }
  return std::pair(fine, fine.distance_from(coarse));
}

/// Takes a longer rule, and then halves, until the error is within `tolerance`. Boost's own driver
/// has only a relative tolerance, which an integral that cancels never meets.
///
/// Two rules differ by the error of the shorter. The longer has about twice the degree, and so the
/// square of that relative error. As in QUADPACK, the power 3/2 stands for it, with room to spare.
template <class Function>
[[nodiscard]] auto integrate(const Function& f, double from, double to, double tolerance,
                             int halvings = 10) -> std::invoke_result_t<Function, double> {
  auto [total, difference] = gauss_kronrod<7>(f, from, to);
  const double size = total.distance_from({});
  const auto error_by = [&](double gap) { return gap < size ? gap * std::sqrt(gap / size) : gap; };
  difference = error_by(difference);
  if (difference > tolerance) {
    const auto coarse = std::exchange(total, gauss<10>(f, from, to));
    difference = error_by(total.distance_from(coarse));
  }
  if (difference > tolerance && halvings > 0) {
    total = integrate(f, from, (from + to) / 2, tolerance, halvings - 1);
    total.add(1, integrate(f, (from + to) / 2, to, tolerance, halvings - 1));
    return total;
  }
  total.error += difference;
  return total;
}

}  // namespace tacit::measure
