#include "solid/file/trivariate.hpp"

#include <algorithm>

namespace tacit::solid {
namespace {

/// A value with its gradient.
struct Dual {
  double value;
  Vector3 slope;

  friend Dual operator+(const Dual& a, const Dual& b) {
    return {a.value + b.value, a.slope + b.slope};
  }
  friend Dual operator+(double a, const Dual& b) { return {a + b.value, b.slope}; }
  friend Dual operator*(double a, const Dual& b) { return {a * b.value, a * b.slope}; }
  friend Dual operator*(const Dual& a, const Dual& b) {
    return {a.value * b.value, a.value * b.slope + b.value * a.slope};
  }
};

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
  Roots roots;
  roots.starts_positive = f[0] > 0;
  if constexpr (Size == 3) {
    const double discriminant = f[1] * f[1] - 4 * f[0] * f[2];
    roots.starts_positive = f[0] != 0 ? f[0] > 0 : f[1] != 0 ? f[1] > 0 : f[2] > 0;
    if (!(discriminant > 0)) return roots;
    const double q = -(f[1] + std::copysign(std::sqrt(discriminant), f[1])) / 2;
    const double a = f[0] / q;
    const double b = q / f[2];
    for (const double t : {std::min(a, b), std::max(a, b)}) {
      if (t > 0 && t < 1) roots.at[roots.count++] = t;
    }
  } else {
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
  }
  return roots;
}

Roots stretched(Roots roots, double from, double to) {
  for (unsigned k = 0; k < roots.count; ++k) roots.at[k] = from + roots.at[k] * (to - from);
  return roots;
}

/// One step of Horner's scheme along an axis: the coefficient `to` gains the step times that of
/// `from`.
struct ShiftStep {
  std::size_t axis, to, from;
};

template <unsigned Degree>
constexpr auto shift_steps() {
  std::array<ShiftStep, Degree*(Degree + 1) * (Degree + 2) * (Degree + 3) / 8> steps{};
  std::size_t count = 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    for (unsigned line = 0; line < (Degree + 1) * (Degree + 1); ++line) {
      const unsigned a = line / (Degree + 1);
      const unsigned b = line % (Degree + 1);
      const auto place = [&](unsigned own) {
        return axis == 0   ? Trivariate::place(own, a, b)
               : axis == 1 ? Trivariate::place(a, own, b)
                           : Trivariate::place(a, b, own);
      };
      for (unsigned pass = 0; pass + a + b < Degree; ++pass) {
        for (unsigned k = Degree - a - b; k-- > pass;)
          steps.at(count++) = {axis, place(k), place(k + 1)};
      }
    }
  }
  return steps;
}

template <unsigned Degree>
void shift(std::array<double, 35>& coefficients, const Vector3& step) {
  static constexpr auto steps = shift_steps<Degree>();
#pragma GCC unroll 105
  for (const ShiftStep& own : steps)
    coefficients[own.to] += step[own.axis] * coefficients[own.from];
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

double Trivariate::at(const Vector3& point, Vector3& gradient) const {
  const Vector3 p = point - origin;
  gradient = {coefficients[1], coefficients[2], coefficients[3]};
  const double linear = coefficients[0] + dot(gradient, p);
  if (degree == 1) return linear;
  const Dual x{p[0], {1, 0, 0}};
  const Dual y{p[1], {0, 1, 0}};
  const Dual z{p[2], {0, 0, 1}};
  const Dual rest = degree == 2 ? quadratic_part(x, y, z) : curved_part(x, y, z);
  gradient = gradient + rest.slope;
  return linear + rest.value;
}

Trivariate Trivariate::about(const Vector3& point) const {
  Trivariate moved = *this;
  moved.origin = point;
  const Vector3 step = point - origin;
  if (degree == 1) moved.coefficients[0] = at(point);
  if (degree == 2) shift<2>(moved.coefficients, step);
  if (degree > 2) shift<most_degree>(moved.coefficients, step);
  return moved;
}

double Trivariate::size_from(unsigned least, const Vector3& reach) const {
  std::array<Vector3, most_degree + 1> powers{{{1, 1, 1}}};
  for (unsigned n = 1; n <= degree; ++n)
    powers.at(n) = {powers.at(n - 1)[0] * reach[0], powers.at(n - 1)[1] * reach[1],
                    powers.at(n - 1)[2] * reach[2]};
  double sum = 0;
  for_each_term(degree, [&](std::size_t t, unsigned i, unsigned j, unsigned k) {
    if (i + j + k >= least)
      sum += std::abs(coefficients[t]) * powers[i][0] * powers[j][1] * powers[k][2];
  });
  return sum;
}

int Trivariate::sign_on(const Bounds& box) const {
  const Trivariate local = about(box.centre());
  const double change = local.size_from(1, 0.5 * (box.high - box.low));
  return local.coefficients[0] > change ? 1 : local.coefficients[0] < -change ? -1 : 0;
}

Roots Trivariate::roots(const Vector3& start, const Vector3& direction, double from,
                        double to) const {
  if (degree > 2) return quartic_roots(start, direction, from, to);
  const auto value = [&](double share) {
    return at(start + (from + share * (to - from)) * direction);
  };
  const double first = value(0);
  const double last = value(1);
  Roots roots;
  if (degree == 1) {
    roots.starts_positive = first > 0;
    if ((first > 0) != (last > 0)) roots.at[roots.count++] = first / (first - last);
  } else {
    const double bend = 2 * (first + last) - 4 * value(0.5);
    roots = unit_roots<3>({first, last - first - bend, bend});
  }
  return stretched(roots, from, to);
}

bool Trivariate::project(Vector3& point, Vector3& gradient, double accuracy) const {
  for (int step = 0; step < 12; ++step) {
    const double value = at(point, gradient);
    const double size = squared(gradient);
    if (!(size > 0)) return false;
    point = point - value / size * gradient;
    if (value * value <= accuracy * accuracy * size) return true;
  }
  return false;
}

Trivariate operator*(const Trivariate& a, const Trivariate& b) {
  Trivariate product{static_cast<std::uint8_t>(a.degree + b.degree), a.origin, {}};
  for_each_term(a.degree, [&](std::size_t s, unsigned i, unsigned j, unsigned k) {
    for_each_term(b.degree, [&](std::size_t t, unsigned l, unsigned m, unsigned n) {
      product.coefficients.at(Trivariate::place(i + l, j + m, k + n)) +=
          a.coefficients[s] * b.coefficients[t];
    });
  });
  return product;
}

Trivariate combination(double s, const Trivariate& a, double t, const Trivariate& b) {
  Trivariate sum{std::max(a.degree, b.degree), a.origin, {}};
  for (std::size_t k = 0; k < sum.coefficients.size(); ++k)
    sum.coefficients[k] = s * a.coefficients[k] + t * b.coefficients[k];
  return sum;
}

Trivariate composed(const Trivariate& f, const Matrix3& rows, const Vector3& origin) {
  std::array<std::array<Trivariate, Trivariate::most_degree + 1>, 3> powers;
  for (std::size_t v = 0; v < 3; ++v) {
    powers.at(v)[0] = {0, origin, {1}};
    const Trivariate linear{1, origin, {0, rows.at(v)[0], rows.at(v)[1], rows.at(v)[2]}};
    for (unsigned k = 1; k <= f.degree; ++k) powers.at(v).at(k) = powers.at(v).at(k - 1) * linear;
  }
  Trivariate sum{f.degree, origin, {}};
  for_each_term(f.degree, [&](std::size_t t, unsigned i, unsigned j, unsigned k) {
    if (f.coefficients[t] != 0)
      sum = combination(1, sum, f.coefficients[t],
                        powers[0].at(i) * powers[1].at(j) * powers[2].at(k));
  });
  return sum;
}

}  // namespace tacit::solid
