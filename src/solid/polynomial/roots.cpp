#include "solid/polynomial/roots.hpp"

namespace tacit::solid {
namespace {

/// Coefficients in ascending powers.
template <std::size_t Size>
using Univariate = std::array<double, Size>;

template <std::size_t Size>
double value_at(const Univariate<Size>& f, double t) {
  double sum = f[Size - 1];
  for (std::size_t k = Size - 1; k-- > 0;) sum = sum * t + f[k];
  return sum;
}

template <std::size_t Size>
Univariate<Size - 1> derivative_of(const Univariate<Size>& f) {
  Univariate<Size - 1> slope;
  for (std::size_t k = 1; k < Size; ++k) slope[k - 1] = static_cast<double>(k) * f[k];
  return slope;
}

/// Newton's method, kept within an interval in which f changes its sign once.
template <std::size_t Size>
double root_between(const Univariate<Size>& f, const Univariate<Size - 1>& slope, double low,
                    double high, double at_low, double at_high) {
  double t = low + (high - low) * at_low / (at_low - at_high);
  for (int step = 0; step < 60; ++step) {
    const double value = value_at(f, t);
    ((value > 0) == (at_low > 0) ? low : high) = t;
    const double rate = value_at(slope, t);
    const double next = t - value / rate;
    // The error after a step is about the square of that step. Where f runs the wrong way, the step
    // leads to a root just outside the interval, such as the origin of a ray from the surface.
    if (std::abs(next - t) < 1e-8 && (rate < 0) == (at_low > 0)) return std::clamp(next, low, high);
    t = next > low && next < high ? next : (low + high) / 2;
  }
  return t;
}

/// The changes of sign within (0, 1). Those of the derivative separate them.
template <std::size_t Size>
Roots unit_roots(const Univariate<Size>& f) {
  if constexpr (Size == 3) {
    return roots_of({f[2], f[1], f[0]}, 0, 1);
  } else {
    Roots roots{{}, 0, f[0] > 0};
    const Univariate<Size - 1> slope = derivative_of(f);
    const Roots turns = unit_roots(slope);
    double low = 0;
    double at_low = f[0];
    for (unsigned k = 0; k <= turns.count; ++k) {
      const double high = k < turns.count ? turns.at[k] : 1;
      const double at_high = value_at(f, high);
      if ((at_low > 0) != (at_high > 0))
        roots.at[roots.count++] = root_between(f, slope, low, high, at_low, at_high);
      low = high;
      at_low = at_high;
    }
    return roots;
  }
}

Roots stretched(Roots roots, double from, double to) {
  for (unsigned k = 0; k < roots.count; ++k) roots.at[k] = from + roots.at[k] * (to - from);
  return roots;
}

}  // namespace

Roots roots_through(const std::array<double, 5>& values, double from, double to) {
  const auto& [v0, v1, v2, v3, v4] = values;
  const Univariate<5> b{v0, (-13 * v0 + 48 * v1 - 36 * v2 + 16 * v3 - 3 * v4) * (1.0 / 12),
                        (13 * (v0 + v4) - 64 * (v1 + v3) + 120 * v2) * (1.0 / 18),
                        (-3 * v0 + 16 * v1 - 36 * v2 + 48 * v3 - 13 * v4) * (1.0 / 12), v4};
  // There are no more roots than changes of sign among these Bernstein coefficients.
  unsigned changes = 0;
  for (std::size_t k = 1; k < b.size(); ++k) changes += (b[k - 1] > 0) != (b[k] > 0) ? 1U : 0U;
  if (changes == 0) return {{}, 0, v0 > 0};
  const Univariate<5> f{b[0], 4 * (b[1] - b[0]), 6 * (b[2] - 2 * b[1] + b[0]),
                        4 * (b[3] - 3 * b[2] + 3 * b[1] - b[0]),
                        b[4] - 4 * b[3] + 6 * b[2] - 4 * b[1] + b[0]};
  if (changes > 1) return stretched(unit_roots(f), from, to);
  std::size_t k = 0;
  while ((values[k + 1] > 0) == (v0 > 0)) ++k;
  const double low = 0.25 * static_cast<double>(k);
  const double root = root_between(f, derivative_of(f), low, low + 0.25, values[k], values[k + 1]);
  return {{from + root * (to - from)}, 1, v0 > 0};
}

}  // namespace tacit::solid
