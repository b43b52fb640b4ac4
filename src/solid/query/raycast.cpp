#include "solid/query/instruction_sets.hpp"
#include "solid/query/ray_walk.hpp"

#include <functional>

namespace tacit::solid {

std::optional<Part::Change> Part::first_change(const Vector3& origin, const Vector3& direction,
                                               double reach) const {
  return run_with(active_kernels(), [&]() -> std::optional<Change> {
    RayWalk walk(*this, origin, direction, reach);
    RayWalk::FirstChange stays = walk.first_change();
    if (!walk.meets_box() || walk.follow(std::ref(stays))) return std::nullopt;
    return walk.change(stays.side == 1);
  });
}

std::optional<Part::Change> Part::lasting_change(bool is_inside, const Vector3& origin,
                                                 const Vector3& direction, double reach) const {
  // The fits of two cells differ a little, so a slanting ray can pass their wall on its way back.
  constexpr double lasting_at_wall = 4;
  // A face and its fillet have roots that nearly agree, and a step must end on the right one.
  const double rounding = 1e-14 * layout_.size;
  return run_with(active_kernels(), [&]() -> std::optional<Change> {
    // Roots depend on their interval. Steps must agree with each other, so theirs ignore the reach.
    RayWalk walk(*this, origin, direction, HUGE_VAL, rounding);
    if (is_inside && (!walk.meets_box() || walk.skipped() > tolerance_))
      return Change{0, origin, false};
    std::optional<Change> pending;
    const auto goes_on = [&](bool side, double to) {
      if (side == is_inside) {
        pending.reset();
        return to <= reach;
      }
      if (!pending) pending = walk.change(side);
      const bool is_at_wall = pending->polynomial == none && pending->distance > walk.skipped();
      return to - pending->distance < (is_at_wall ? lasting_at_wall : 1) * tolerance_;
    };
    if (!walk.meets_box() || walk.skipped() > reach) return std::nullopt;
    if (!walk.follow(goes_on)) return pending;
    // Beyond the box all is outside.
    return is_inside ? std::optional(pending.value_or(walk.change(false))) : std::nullopt;
  });
}

Part::Crossing Part::crossing_at(const Change& change, const Vector3& direction) const {
  const auto& [distance, point, is_entry, leaf, polynomial, face] = change;
  if (face != 0) {
    const Vector3 gradient = layout_.polynomials[polynomial].gradient_at(point);
    const double sign = 1 - 2.0 * (face % 2);
    if (squared(gradient) > 0) return {distance, {face / 2, sign / norm(gradient) * gradient}};
  }
  Site site = leaf != none ? site_in(layout_.leaves[leaf], point, polynomial) : Site();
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
  const std::optional<Change> change = lasting_change(is_inside, origin, direction, reach);
  return change && change->distance <= reach ? std::optional(crossing_at(*change, direction))
                                             : std::nullopt;
}

}  // namespace tacit::solid
