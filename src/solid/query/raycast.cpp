// A ray walks the cells in order. In a leaf it follows the decision tree, and splits at the roots
// of each polynomial that is asked.

#include "solid/query/part.hpp"

#include <tuple>

namespace tacit::solid {
namespace {

class SideTracker {
 public:
  SideTracker(const PartLayout& layout, const Vector3& origin, const Vector3& direction,
              double shortest, double lasting)
      : layout_(layout),
        origin_(origin),
        direction_(direction),
        shortest_(shortest),
        lasting_(lasting) {}

  /// The side so far. The first stretch sets it, unless it is known.
  std::optional<std::uint32_t> side;
  /// Where it changes, and on the zeros of which polynomial.
  double distance = 0;
  std::uint32_t polynomial = ~0U;
  const Leaf* leaf = nullptr;
  /// Whether the ray is on the other side now, but has not been for long enough.
  bool is_pending = false;
  const Leaf* last_leaf = nullptr;

  /// Returns whether the side changes between two distances.
  bool follow(Rule rule, double from, double to, std::uint32_t entered_by = ~0U) {
    if (!(to - from > shortest_)) return false;  // two roots that differ by rounding
    if (rule.is_answer()) {
      if (!side) side = rule.number();
      if (!is_pending)
        std::tie(distance, polynomial, leaf) = std::tuple(from, entered_by, last_leaf);
      is_pending = side != rule.number();
      // The fits of two cells differ a little, so a slanting ray can pass their wall on its way
      // back.
      const bool is_at_wall = polynomial == ~0U && distance > 0;
      return is_pending && to - distance >= (is_at_wall ? 4 : 1) * lasting_;
    }
    const Test& test = layout_.tests[rule.number()];
    const Roots roots = layout_.polynomials[test.polynomial].roots(origin_, direction_, from, to);
    unsigned branch = roots.starts_positive ? 1 : 0;
    for (unsigned k = 0; k < roots.count; ++k, branch ^= 1) {
      if (follow(test.next[branch], from, roots.at[k], entered_by)) return true;
      from = roots.at[k];
      entered_by = test.polynomial;
    }
    return follow(test.next[branch], from, to, entered_by);
  }

 private:
  const PartLayout& layout_;
  const Vector3& origin_;
  const Vector3& direction_;
  double shortest_;
  double lasting_;
};

}  // namespace

std::optional<Part::Change> Part::first_change(const Vector3& origin, const Vector3& direction,
                                               double reach, std::optional<bool> is_inside) const {
  const double lasting = is_inside ? tolerance_ : 0;
  double skipped = 0;
  // Roots depend on their interval. Steps must agree with each other, so theirs ignore the reach.
  double last = is_inside ? HUGE_VAL : reach;
  const bool meets = layout_.box.clip(origin, direction, skipped, last);
  if (is_inside == true && (!meets || skipped > lasting))
    return Change{0, origin, false, nullptr, ~0U};
  if (!meets || skipped > reach) return std::nullopt;
  const Vector3 start = origin + skipped * direction;
  const double end = last - skipped;
  SideTracker tracker(layout_, start, direction, 1e-5 * tolerance_, lasting);
  if (skipped > 0 || is_inside) tracker.side = is_inside == true ? 1 : 0;
  const auto change = [&] {
    const Change found{skipped + tracker.distance, start + tracker.distance * direction,
                       tracker.side == 0U, tracker.leaf, tracker.polynomial};
    return found.distance <= reach ? std::optional(found) : std::nullopt;
  };

  const Vector3 first = units_per_length_ * (start - layout_.corner);
  const Vector3 speed = units_per_length_ * direction;
  const Vector3 slowness{1 / speed[0], 1 / speed[1], 1 / speed[2]};
  Place place = place_of(start);
  for (double from = 0; from < end;) {
    if (skipped + from > reach && !tracker.is_pending) return std::nullopt;
    const auto [cell, shift] = locate(place);
    const std::uint32_t width = 1U << shift;
    double to = Bounds::far;
    std::size_t exit = 0;
    for (std::size_t k = 0; k < 3; ++k) {
      const std::uint32_t wall = (place[k] & -width) + (speed[k] > 0 ? width : 0);
      const double t = speed[k] == 0 ? Bounds::far : (wall - first[k]) * slowness[k];
      exit = t < to ? k : exit;
      to = std::min(to, t);
    }
    if (cell.kind() == Cell::leaf) tracker.last_leaf = &layout_.leaves[cell.number()];
    const Rule rule =
        cell.kind() == Cell::leaf ? tracker.last_leaf->side : Rule::answer(cell.number());
    if (tracker.follow(rule, from, std::min(to, end))) return change();
    // The next cell is found in integers that never go back, so rounding cannot make a loop.
    from = std::max(from, to);
    const Place reached = place_of(start + from * direction);
    for (std::size_t k = 0; k < 3; ++k) {
      const std::uint32_t low = place[k] & -width;
      if (k == exit) {
        place[k] = speed[k] > 0 ? low + width : low - 1;
      } else if (speed[k] != 0) {
        place[k] = speed[k] > 0 ? std::clamp(reached[k], place[k], low + width - 1)
                                : std::clamp(reached[k], low, place[k]);
      }
    }
    if (place[exit] >> PartLayout::most_depth != 0) break;
  }
  // Beyond the box all is outside.
  if (is_inside != true) return std::nullopt;
  if (!tracker.is_pending) std::tie(tracker.distance, tracker.polynomial) = std::pair(end, ~0U);
  return change();
}

Part::Crossing Part::crossing_at(const Change& change, const Vector3& direction) const {
  const auto& [distance, point, is_entry, leaf, polynomial] = change;
  Site site = leaf != nullptr ? site_in(*leaf, point, polynomial) : Site();
  if (site.normal == Vector3{}) site.normal = (is_entry ? -1 : 1) * direction;
  if (site.face == 0) site.face = face_near(point);
  return {distance, site};
}

std::optional<Part::Crossing> Part::cast(const Vector3& origin, const Vector3& direction,
                                         double reach) const {
  const std::optional<Change> change = first_change(origin, direction, reach);
  return change ? std::optional(crossing_at(*change, direction)) : std::nullopt;
}

std::optional<Part::Crossing> Part::leave(bool is_inside, const Vector3& origin,
                                          const Vector3& direction, double reach) const {
  const std::optional<Change> change = first_change(origin, direction, reach, is_inside);
  return change ? std::optional(crossing_at(*change, direction)) : std::nullopt;
}

}  // namespace tacit::solid
