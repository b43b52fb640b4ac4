#pragma once

#include "solid/query/ray_tables.hpp"

#include <bit>

namespace tacit::solid {

/// Where the slots of a leaf change their signs along a ray. The leaf has its slots in so many
/// vectors, one or two.
template <std::size_t Vectors>
class SlotRoots {
 public:
  SlotRoots() = default;
  explicit SlotRoots(const std::array<Parabolas, Vectors>& parabolas) {
    for (std::size_t k = 0; k < Vectors; ++k) parts_[k].solve(parabolas[k]);
  }

  /// Gives a slot and the next to a quartic.
  void put(std::size_t slot, const Roots& roots) {
    for (std::size_t k = 0; k < Vectors; ++k)
      parts_[k].put(static_cast<std::int64_t>(slot - 4 * k), roots);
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

    void solve(const Parabolas& parabolas) {
      const auto& [a, b, c] = parabolas;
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

/// The stretches between those roots, one after another. Roots within `shortest` count as one.
template <std::size_t Vectors>
class SlotWalk {
 public:
  SlotWalk() = default;
  SlotWalk(const SlotRoots<Vectors>& roots, double length, double shortest)
      : roots_(roots), length_(length), shortest_(shortest) {}

  /// Finds the first stretch.
  void start() { start_at(0); }

  /// Of the present stretch, as a case of the leaf.
  [[nodiscard]] std::size_t signs() const { return signs_; }
  [[nodiscard]] double stretch_end() const { return std::min(root_, length_); }
  /// Whether another stretch follows.
  [[nodiscard]] bool has_root() const { return length_ - root_ > shortest_; }

  /// Goes on to the next stretch, and returns a slot that changes its sign between the two.
  std::size_t pass_root() {
    const std::size_t before = signs_;
    start_at(root_);
    return static_cast<std::size_t>(std::countr_zero(before ^ signs_)) % RayLeaf::slot_count;
  }

 private:
  void start_at(double t) {
    signs_ = roots_.signs_after(t + shortest_);
    root_ = roots_.first_after(t + shortest_);
  }

  SlotRoots<Vectors> roots_;
  double length_;
  double shortest_;
  double root_ = 0;
  std::size_t signs_ = 0;
};

}  // namespace tacit::solid
