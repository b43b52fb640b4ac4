#pragma once

#include "solid/query/cell_walk.hpp"
#include "solid/query/slot_roots.hpp"

#include <utility>

namespace tacit::solid {

/// A ray's way through the cells of a part, in stretches that each have one side.
class Part::RayWalk {
 public:
  /// For a unit direction. Roots and walls within 1e-5 tolerances of each other count as one.
  RayWalk(const Part& part, const Vector3& origin, const Vector3& direction, double reach)
      : RayWalk(part, origin, direction, reach, 1e-5 * part.tolerance_) {}

  /// The same, where those within `shortest` count as one, at the first of them.
  RayWalk(const Part& part, const Vector3& origin, const Vector3& direction, double reach,
          double shortest)
      : part_(part), direction_(direction), shortest_(shortest), start_(origin) {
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

  /// A visitor that stops at the first change of side.
  struct FirstChange {
    std::uint32_t side;  ///< 1 inside, 0 outside, or none

    bool operator()(bool is_inside, double /*to*/ = 0) {
      const std::uint32_t now = is_inside ? 1 : 0;
      return (std::exchange(side, now) ^ now) != 1;
    }
  };
  /// For a ray that starts within the box, the first stretch sets the side.
  [[nodiscard]] FirstChange first_change() const { return {skipped_ > 0 ? 0 : none}; }

  /// Calls `visit(is_inside, to)` for each stretch until that returns false, and returns whether it
  /// never did. The ray must meet the box.
  template <class Visit>
  bool follow(Visit visit) {
    CellWalk cells = enter_cells();
    for (cells.locate(part_); from_ < end_;) {
      while (cells.cell().kind() == Cell::split) cells.descend(part_);
      const Cell cell = cells.cell();
      const double to = std::min(cells.pass(), end_);
      // Asked this early, it is there by the time that this cell's branches are decided.
      cells.locate(part_);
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
  friend RayBatch;

  CellWalk enter_cells() {
    const CellWalk cells(part_, start_, direction_);
    end_ = std::min(end_, cells.length());
    return cells;
  }

  template <class Visit>
  bool follow_cell(Cell cell, double exit, Visit& visit) {
    if (cell.kind() == Cell::uniform) return visit(cell.number() != 0, skipped_ + exit);
    leaf_ = cell.number();
    const RayLeaf& leaf = part_.ray_tables_.leaves[leaf_];
    if (leaf.vector_count == 1) return follow_slots<1>(leaf, exit, visit);
    if (leaf.vector_count == 2) return follow_slots<2>(leaf, exit, visit);
    return follow_rule(part_.layout_.leaves[leaf_].side, exit, visit);
  }

  /// Roots count from the cell's wall, so that a small quadric loses no digits to a far start.
  [[nodiscard]] Vector3 wall_point() const { return start_ + from_ * direction_; }

  template <std::size_t Vectors>
  [[nodiscard]] std::array<Parabolas, Vectors> parabolas_of(const RayLeaf& leaf) const {
    std::array<Parabolas, Vectors> all;
    for (std::size_t k = 0; k < Vectors; ++k) {
      all[k] =
          leaf.quadric_count > 4 * k
              ? part_.ray_tables_.quadrics[leaf.first_quadrics + k].along(wall_point(), direction_)
              : Parabolas{};
    }
    return all;
  }

  template <std::size_t Vectors>
  [[nodiscard]] SlotWalk<Vectors> enter_slots(const RayLeaf& leaf,
                                              const std::array<Parabolas, Vectors>& parabolas,
                                              double exit) const {
    const double length = exit - from_;
    SlotRoots<Vectors> roots(parabolas);
    for (std::size_t k = 0; k < leaf.quartic_count; ++k) {
      const std::size_t slot = leaf.quartic_slot(k);
      const Trivariate& f = part_.layout_.polynomials[leaf.polynomials[slot]];
      roots.put(slot, f.quartic_roots(wall_point(), direction_, 0, length));
    }
    return {roots, length, shortest_};
  }

  template <std::size_t Vectors>
  void pass_root(SlotWalk<Vectors>& slots, const RayLeaf& leaf, double entry) {
    from_ = entry + slots.stretch_end();
    const std::size_t slot = slots.pass_root();
    polynomial_ = leaf.polynomials[slot];
    face_ = leaf.faces[slot];
  }

  template <std::size_t Vectors, class Visit>
  bool follow_slots(const RayLeaf& leaf, double exit, Visit& visit) {
    const double entry = from_;
    SlotWalk<Vectors> slots = enter_slots(leaf, parabolas_of<Vectors>(leaf), exit);
    for (slots.start();; pass_root(slots, leaf, entry)) {
      if (!visit(leaf.is_inside[slots.signs()], skipped_ + entry + slots.stretch_end()))
        return false;
      if (!slots.has_root()) return true;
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
