#pragma once

#include "solid/query/part.hpp"
#include "solid/query/slot_roots.hpp"

#include <bit>

namespace tacit::solid {

/// A ray's way through the cells of a part, in stretches that each have one side.
class Part::RayWalk {
 public:
  /// For a unit direction.
  RayWalk(const Part& part, const Vector3& origin, const Vector3& direction, double reach)
      : part_(part), direction_(direction), shortest_(1e-5 * part.tolerance_), start_(origin) {
    const auto& [low, high] = part.layout_.box;
    // Along an axis that the ray does not move on, these are infinite, or not numbers on a wall.
    const Reals from{origin[0], origin[1], origin[2], 0};
    const Reals way =
        Reals{direction[0], direction[1], direction[2], 0} + 0;  // without a negative zero
    const Reals below = (Reals{low[0], low[1], low[2], 0} - from) / way;
    const Reals above = (Reals{high[0], high[1], high[2], 0} - from) / way;
    const Reals entries = way < 0 ? above : below;
    const Reals exits = way < 0 ? below : above;
    end_ = std::min({reach, exits[0], exits[1], exits[2]});
    // Most rays start in the box, and their first cell then need not wait for these quotients.
    if (part.layout_.box.contains(origin)) return;
    for (int k = 0; k < 3; ++k) skipped_ = std::max(skipped_, entries[k]);
    meets_box_ = skipped_ <= end_ && skipped_ < HUGE_VAL;
    start_ = origin + skipped_ * direction;
    end_ -= skipped_;
  }

  [[nodiscard]] bool meets_box() const { return meets_box_; }
  /// The ray's length before the box.
  [[nodiscard]] double skipped() const { return skipped_; }

  /// Calls `visit(is_inside, to)` for each stretch until that returns false, and returns whether it
  /// never did. The ray must meet the box. A stretch between two roots or walls that differ by
  /// rounding is left out.
  template <class Visit>
  bool follow(Visit visit) {
    constexpr std::int32_t width = 1 << PartLayout::most_depth;
    // In the part's units, and mirrored so that the ray ascends along each axis. A lane is idle.
    const Vector3 offset = part_.units_per_length_ * (start_ - part_.layout_.corner);
    const Reals velocity =
        part_.units_per_length_ * Reals{direction_[0], direction_[1], direction_[2], 0};
    const Units mirror = __builtin_convertvector(velocity < 0, Units) & (width - 1);
    const Reals speed = velocity < 0 ? -velocity : velocity + 0;  // never the negative zero
    const Reals slowness = 1 / speed;
    Reals first{offset[0], offset[1], offset[2], 0};
    first = velocity < 0 ? width - first : first;
    first = first > 0 ? first : 0;
    first = first < width - 0.5 ? first : width - 0.5;
    const Reals ends = (width - first) * slowness;
    end_ = std::min({end_, ends[0], ends[1], ends[2]});

    auto place = __builtin_convertvector(first, Units);
    const auto own_place = [&] {
      const Units own = place ^ mirror;
      return Place{static_cast<std::uint32_t>(own[0]), static_cast<std::uint32_t>(own[1]),
                   static_cast<std::uint32_t>(own[2])};
    };
    for (Located top = part_.grid_[part_.grid_index(own_place())]; from_ < end_;) {
      const auto [cell, shift] = part_.descend(top, own_place());
      const Reals last = __builtin_convertvector(place | ((1 << shift) - 1), Reals);
      const Reals exits = (last + 1 - first) * slowness;
      const double exit = std::min({exits[0], exits[1], exits[2]});
      // The next cell is found in integers that never go back, so rounding cannot make a loop.
      const Reals reached = first + exit * speed;
      const auto beyond = __builtin_convertvector(exits == exit    ? last + 1
                                                  : reached < last ? reached
                                                                   : last,
                                                  Units);
      place = (beyond > place ? beyond : place) & (width - 1);
      // Asked this early, it is there by the time that this cell's branches are decided.
      top = part_.grid_[part_.grid_index(own_place())];
      const double to = std::min(exit, end_);
      polynomial_ = none;
      if (to - from_ > shortest_ && !follow_cell(cell, to, visit)) return false;
      from_ = std::max(from_, to);
    }
    polynomial_ = none;
    return true;
  }

  /// The start of the stretch that is visited, or else the end of the walk.
  [[nodiscard]] Change change(bool is_entry) const {
    return {skipped_ + from_, start_ + from_ * direction_,    is_entry, leaf_,
            polynomial_,      polynomial_ != none ? face_ : 0};
  }

 private:
  using Units [[gnu::vector_size(16)]] = std::int32_t;

  template <class Visit>
  bool follow_cell(Cell cell, double exit, Visit& visit) {
    if (cell.kind() == Cell::uniform) return visit(cell.number() != 0, skipped_ + exit);
    leaf_ = cell.number();
    const RayLeaf& leaf = part_.ray_tables_.leaves[leaf_];
    if (leaf.vector_count == 1) return follow_slots<1>(leaf, exit, visit);
    if (leaf.vector_count == 2) return follow_slots<2>(leaf, exit, visit);
    return follow_rule(part_.layout_.leaves[leaf_].side, exit, visit);
  }

  template <std::size_t Vectors, class Visit>
  bool follow_slots(const RayLeaf& leaf, double exit, Visit& visit) {
    // Roots count from the cell's wall, so that a small quadric loses no digits to a far start.
    const double entry = from_;
    const double length = exit - entry;
    const SlotRoots<Vectors> roots(leaf, part_.ray_tables_, part_.layout_,
                                   start_ + entry * direction_, direction_, length);
    std::size_t signs = roots.signs_after(shortest_);
    for (double t = 0;;) {
      t = roots.first_after(t + shortest_);
      if (!visit(leaf.is_inside[signs], skipped_ + entry + std::min(t, length))) return false;
      if (!(length - t > shortest_)) return true;
      const std::size_t before = std::exchange(signs, roots.signs_after(t + shortest_));
      from_ = entry + t;
      const auto slot =
          static_cast<std::size_t>(std::countr_zero(before ^ signs)) % RayLeaf::slot_count;
      polynomial_ = leaf.polynomials[slot];
      face_ = leaf.faces[slot];
    }
  }

  /// Splits the way at the roots of each polynomial that the rule asks.
  template <class Visit>
  [[gnu::noinline]] bool follow_rule(Rule rule, double to, Visit& visit) {
    if (!(to - from_ > shortest_)) return true;
    if (rule.is_answer()) return visit(rule.number() != 0, skipped_ + to);
    const Test& test = part_.layout_.tests[rule.number()];
    const Roots roots =
        part_.layout_.polynomials[test.polynomial].roots(start_, direction_, from_, to);
    unsigned branch = roots.starts_positive ? 1 : 0;
    for (unsigned k = 0; k < roots.count; ++k, branch ^= 1) {
      if (!follow_rule(test.next[branch], roots.at[k], visit)) return false;
      from_ = roots.at[k];
      polynomial_ = test.polynomial;
      face_ = 0;
    }
    return follow_rule(test.next[branch], to, visit);
  }

  const Part& part_;
  Vector3 direction_;
  double shortest_;
  bool meets_box_ = true;
  double skipped_ = 0;
  // Lengths count from the start, where the ray enters the box.
  Vector3 start_;
  double end_ = 0;
  double from_ = 0;
  std::uint32_t leaf_ = none;        ///< the last that was entered
  std::uint32_t polynomial_ = none;  ///< that vanishes at `from_`
  std::uint32_t face_ = 0;           ///< of that, as in `RayLeaf::faces`
};

}  // namespace tacit::solid
