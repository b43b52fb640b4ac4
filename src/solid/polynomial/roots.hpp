#pragma once

#include "geometry/nets/vector3.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <type_traits>

/// Where a polynomial of degree up to 4 changes its sign along a line.
namespace tacit::solid {

/// The changes of sign within an interval, ascending, and the sign before the first.
struct Roots {
  std::array<double, 4> at;
  unsigned count = 0;
  bool starts_positive = false;
};

/// Those of the quartic that has these values at equal steps from `from` to `to`.
[[nodiscard]] Roots roots_through(const std::array<double, 5>& values, double from, double to);

/// Four doubles, which are added and multiplied lane by lane, and four of all ones or all zeros.
/// GCC 14 may load them as if aligned to 32 bytes, so a type that holds them in memory says so.
using Reals [[gnu::vector_size(32), gnu::aligned(16)]] = double;
using Masks [[gnu::vector_size(32), gnu::aligned(16)]] = std::int64_t;

/// The formulas for quadrics serve one of them, or four in SIMD lanes. As a template's argument,
/// `Reals` itself would lose its alignment.
struct OneLane {
  using Real = double;
  using Mask = bool;
};
struct FourLanes {
  using Real = Reals;
  using Mask = Masks;
};

/// c + b t + a t²
template <class Lanes>
struct Parabola {
  using Real = typename Lanes::Real;
  Real a, b, c;

  /// A quadric with the members of `Trivariate`, at the points start + t direction.
  template <class Quadric>
  [[nodiscard]] static Parabola along(const Quadric& f, const Vector3& start,
                                      const Vector3& direction) {
    const auto& k = f.coefficients;
    const Real x = start[0] - f.origin[0];
    const Real y = start[1] - f.origin[1];
    const Real z = start[2] - f.origin[2];
    const double u = direction[0];
    const double v = direction[1];
    const double w = direction[2];
    // It is k₀ + p·(l + M p) for a triangular M.
    const Real px = (k[1] + k[4] * x) + (k[5] * y + k[7] * z);
    const Real py = k[2] + k[6] * y + k[8] * z;
    const Real pz = k[3] + k[9] * z;
    const Real dx = k[4] * u + k[5] * v + k[7] * w;
    const Real dy = k[6] * v + k[8] * w;
    const Real dz = k[9] * w;
    return {dx * u + dy * v + dz * w, (px * u + py * v + pz * w) + (dx * x + dy * y + dz * z),
            (k[0] + pz * z) + (px * x + py * y)};
  }
};

/// The changes of sign on the whole line. They are in any order, and infinite if there are fewer.
template <class Lanes>
struct ParabolaRoots {
  using Real = typename Lanes::Real;
  using Mask = typename Lanes::Mask;
  Real first, second;
  Mask starts_positive;

  /// By the form of the quadratic formula that does not cancel, and that allows a = 0.
  [[nodiscard]] static ParabolaRoots of(const Parabola<Lanes>& parabola) {
    const auto& [a, b, c] = parabola;
    const Real discriminant = b * b - 4 * a * c;
    const Mask has_roots = discriminant > 0;
    Real root = has_roots ? discriminant : 0;
    if constexpr (std::is_same_v<Lanes, OneLane>) {
      root = std::sqrt(root);
    } else {
      for (int lane = 0; lane < 4; ++lane) root[lane] = std::sqrt(root[lane]);
    }
    const Real q = -0.5 * (b + (b < 0 ? -root : root));
    return {has_roots ? c / q : HUGE_VAL, (has_roots & (a != 0)) ? q / a : HUGE_VAL,
            (has_roots ? a != 0 ? a : -b : a + c) > 0};
  }
};

/// Those for t within (0, length), as from + t.
[[nodiscard]] inline Roots roots_of(const Parabola<OneLane>& parabola, double from, double length) {
  const auto [first, second, starts_positive] = ParabolaRoots<OneLane>::of(parabola);
  Roots roots;
  roots.starts_positive = starts_positive != ((first <= 0) != (second <= 0));
  for (const double t : {std::min(first, second), std::max(first, second)}) {
    if (t > 0 && t < length) roots.at[roots.count++] = from + t;
  }
  return roots;
}

}  // namespace tacit::solid
