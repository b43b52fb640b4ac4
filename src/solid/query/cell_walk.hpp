#pragma once

#include "solid/query/part.hpp"

namespace tacit::solid {

/// The cells of a part's octree that a ray passes, one after another. It works in the part's units,
/// and mirrored so that the ray ascends along each axis. The fourth lane of its vectors is idle.
class Part::CellWalk {
 public:
  CellWalk() = default;
  /// For a start within the part's box, and a unit direction.
  CellWalk(const Part& part, const Vector3& start, const Vector3& direction) {
    const Vector3 offset = part.units_per_length_ * (start - part.layout_.corner);
    const Reals velocity =
        part.units_per_length_ * Reals{direction[0], direction[1], direction[2], 0};
    mirror_ = __builtin_convertvector(velocity < 0, Units) & (width - 1);
    speed_ = velocity < 0 ? -velocity : velocity + 0;  // never the negative zero
    slowness_ = 1 / speed_;
    first_ = Reals{offset[0], offset[1], offset[2], 0};
    first_ = velocity < 0 ? width - first_ : first_;
    first_ = first_ > 0 ? first_ : 0;
    first_ = first_ < width - 0.5 ? first_ : width - 0.5;
    place_ = __builtin_convertvector(first_, Units);
  }

  /// Where the ray leaves the octree.
  [[nodiscard]] double length() const { return least_of((width - first_) * slowness_); }

  /// Finds a cell that holds the ray's present place. It may be split.
  void locate(const Part& part) { at_ = part.grid_[part.grid_index(own_place())]; }
  [[nodiscard]] Cell cell() const { return at_.cell; }

  /// Into the child of a split cell.
  void descend(const Part& part) {
    at_.cell = part.layout_.splits[at_.cell.number()][octant(own_place(), --at_.shift)];
  }

  /// Goes on to the place beyond the cell, and returns where the ray leaves that cell.
  double pass() {
    const std::int32_t span = (1 << at_.shift) - 1;
    const Reals last = __builtin_convertvector(place_ | span, Reals);
    const Reals exits = (last + 1 - first_) * slowness_;
    const double exit = least_of(exits);
    // The next cell is found in integers that never go back, so rounding cannot make a loop.
    const Reals reached = first_ + exit * speed_;
    const Reals within = reached < last ? reached : last;
    const auto beyond = __builtin_convertvector(exits == exit ? last + 1 : within, Units);
    place_ = (beyond > place_ ? beyond : place_) & (width - 1);
    return exit;
  }

 private:
  using Units [[gnu::vector_size(16)]] = std::int32_t;
  static constexpr std::int32_t width = 1 << PartLayout::most_depth;

  static double least_of(const Reals& v) { return std::min({v[0], v[1], v[2]}); }

  [[nodiscard]] Place own_place() const {
    const Units own = place_ ^ mirror_;
    return {static_cast<std::uint32_t>(own[0]), static_cast<std::uint32_t>(own[1]),
            static_cast<std::uint32_t>(own[2])};
  }

  Reals first_;
  Reals speed_;
  Reals slowness_;
  Units mirror_;
  Units place_;
  Located at_;
};

}  // namespace tacit::solid
