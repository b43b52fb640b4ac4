#pragma once

#include "solid/query/ray_tables.hpp"

namespace tacit::solid {

/// Where the slots of a leaf change their signs along a ray. The leaf has its slots in so many
/// vectors, one or two.
template <std::size_t Vectors>
class SlotRoots {
 public:
  /// For the points start + t direction, with t from 0 to `length`.
  SlotRoots(const RayLeaf& leaf, const RayTables& tables, const PartLayout& part,
            const Vector3& start, const Vector3& direction, double length) {
    for (std::size_t k = 0; k < Vectors; ++k) {
      parts_[k] = {Reals{} + HUGE_VAL, Reals{} + HUGE_VAL, Masks{}};
      if (leaf.quadric_count > 4 * k)
        parts_[k].solve(tables.quadrics[leaf.first_quadrics + k], start, direction);
    }
    for (std::size_t k = 0; k < leaf.quartic_count; ++k) {
      const std::size_t slot = leaf.quartic_slot(k);
      const Roots roots =
          part.polynomials[leaf.polynomials[slot]].quartic_roots(start, direction, 0, length);
      for (std::size_t own = 0; own < Vectors; ++own)
        parts_[own].put(static_cast<std::int64_t>(slot - 4 * own), roots);
    }
  }

  /// As a case of the leaf.
  [[nodiscard]] std::size_t signs_after(double t) const {
    Masks bits{};
    for (std::size_t k = 0; k < Vectors; ++k) {
      const auto& [first, second, starts_positive] = parts_[k];
      bits |= (starts_positive ^ (first <= t) ^ (second <= t)) & (Masks{1, 2, 4, 8} << 4 * k);
    }
    bits |= __builtin_shufflevector(bits, bits, 2, 3, 0, 1);
    return static_cast<std::size_t>(bits[0] | bits[1]);
  }

  /// Infinite if there is none.
  [[nodiscard]] double first_after(double t) const {
    Reals least = Reals{} + HUGE_VAL;
    for (const auto& [first, second, starts_positive] : parts_) {
      const Reals a = first > t ? first : HUGE_VAL;
      const Reals b = second > t ? second : HUGE_VAL;
      const Reals own = a < b ? a : b;
      least = own < least ? own : least;
    }
    const Reals other = __builtin_shufflevector(least, least, 2, 3, 0, 1);
    least = other < least ? other : least;
    return std::min(least[0], least[1]);
  }

 private:
  /// All ones or all zeros in each lane.
  using Masks [[gnu::vector_size(32), gnu::aligned(16)]] = std::int64_t;

  /// The roots of a slot are in any order, and are infinite where it has fewer.
  struct FourSlots {
    Reals first;
    Reals second;
    Masks starts_positive;

    void solve(const Quadrics& f, const Vector3& start, const Vector3& direction) {
      const auto& k = f.coefficients;
      const Reals x = start[0] - f.origin[0];
      const Reals y = start[1] - f.origin[1];
      const Reals z = start[2] - f.origin[2];
      const double u = direction[0];
      const double v = direction[1];
      const double w = direction[2];
      // With f = k₀ + p·(l + M p) for a triangular M, it is c + b t + a t² along the ray.
      const Reals px = (k[1] + k[4] * x) + (k[5] * y + k[7] * z);
      const Reals py = k[2] + k[6] * y + k[8] * z;
      const Reals pz = k[3] + k[9] * z;
      const Reals dx = k[4] * u + k[5] * v + k[7] * w;
      const Reals dy = k[6] * v + k[8] * w;
      const Reals dz = k[9] * w;
      const Reals a = dx * u + dy * v + dz * w;
      const Reals b = (px * u + py * v + pz * w) + (dx * x + dy * y + dz * z);
      const Reals c = (k[0] + pz * z) + (px * x + py * y);
      const Reals discriminant = b * b - 4 * a * c;
      Reals root = discriminant > 0 ? discriminant : 0;
      for (int lane = 0; lane < 4; ++lane) root[lane] = std::sqrt(root[lane]);
      const Reals q = -0.5 * (b + (b < 0 ? -root : root));
      const Masks has_roots = discriminant > 0;
      first = has_roots ? c / q : HUGE_VAL;
      second = (has_roots & (a != 0)) ? q / a : HUGE_VAL;
      starts_positive = (has_roots ? a != 0 ? a : -b : a + c) > 0;
    }

    /// Into a slot and the next, if those are among the four.
    void put(std::int64_t slot, const Roots& roots) {
      const auto at = [&](unsigned k) { return k < roots.count ? roots.at[k] : HUGE_VAL; };
      const Masks pair{0, 0, 2, 2};
      const Masks is_own = pair == slot;
      const std::int64_t sign = roots.starts_positive ? -1 : 0;
      first = is_own ? Reals{at(0), at(1), at(0), at(1)} : first;
      second = is_own ? Reals{at(2), at(3), at(2), at(3)} : second;
      starts_positive = is_own ? Masks{sign, 0, sign, 0} : starts_positive;
    }
  };

  std::array<FourSlots, Vectors> parts_;
};

}  // namespace tacit::solid
