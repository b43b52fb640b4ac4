#pragma once

#include "solid/query/part.hpp"

#include <tuple>

namespace tacit::solid {

/// A part in its place. It has the part's queries, in the model's coordinates and face numbers.
class Body {
 public:
  /// The part must outlive it.
  Body(const Part& part, const Placement& placement)
      : part_(&part),
        placement_(placement),
        box_(placement.motion.apply(part.layout().box)),
        is_moved_(!placement.motion.is_identity()) {}

  [[nodiscard]] const Part& part() const { return *part_; }
  [[nodiscard]] const Placement& placement() const { return placement_; }
  /// All outside it is outside.
  [[nodiscard]] const Bounds& box() const { return box_; }
  [[nodiscard]] bool is_moved() const { return is_moved_; }

  [[nodiscard]] Vector3 own_direction(const Vector3& direction) const {
    return is_moved_ ? times(placement_.motion.axes, direction) : direction;
  }
  [[nodiscard]] Vector3 own_point(const Vector3& point) const {
    return own_direction(point - placement_.motion.origin);
  }

  /// From the model's coordinates to the part's.
  [[nodiscard]] Frame back() const { return {own_point({}), transposed(placement_.motion.axes)}; }

  [[nodiscard]] bool contains(const Vector3& point) const {
    return part_->contains(own_point(point));
  }

  [[nodiscard]] std::optional<Part::Nearest> nearest(const Vector3& point, double reach,
                                                     Part::Detail detail = Part::Detail::point,
                                                     std::optional<std::uint32_t> hint = {}) const {
    std::optional<Part::Nearest> found = part_->nearest(own_point(point), reach, detail, hint);
    if (found)
      std::tie(found->point, found->site) =
          std::pair(placement_.motion.apply(found->point), placed(found->site));
    return found;
  }

  [[nodiscard]] std::optional<Part::Crossing> cast(const Vector3& origin, const Vector3& direction,
                                                   double reach) const {
    return placed(part_->cast(own_point(origin), own_direction(direction), reach));
  }

  [[nodiscard]] std::optional<Part::Crossing> leave(bool is_inside, const Vector3& origin,
                                                    const Vector3& direction, double reach) const {
    return placed(part_->leave(is_inside, own_point(origin), own_direction(direction), reach));
  }

  /// For a site of the part.
  [[nodiscard]] Site placed(const Site& site) const {
    return {number_of(site.face), is_moved_ ? placement_.motion.turn(site.normal) : site.normal};
  }

 private:
  [[nodiscard]] std::optional<Part::Crossing> placed(std::optional<Part::Crossing> found) const {
    if (found) found->site = placed(found->site);
    return found;
  }
  [[nodiscard]] std::uint32_t number_of(std::uint32_t face) const {
    return face == 0 ? 0 : face + placement_.face_offset;
  }

  const Part* part_;
  Placement placement_;
  Bounds box_;
  bool is_moved_;
};

}  // namespace tacit::solid
