#pragma once

#include "solid/query/body.hpp"

#include <tacit/solid.hpp>

namespace tacit {

struct Solid::Data {
  /// The layout must be valid.
  explicit Data(solid::Layout layout);
  Data(solid::Assembly assembly, std::vector<std::shared_ptr<const solid::Part>> given);

  [[nodiscard]] solid::Assembly assembly() const;
  [[nodiscard]] solid::Layout layout() const;
  /// Of the body at a place.
  [[nodiscard]] BodyInfo info_of(std::size_t place) const;

  /// Calls `visit(place)` for the bodies whose boxes the ray meets within a reach, which may shrink
  /// meanwhile.
  template <class Visit>
  void visit_ahead(const Vector3& origin, const Vector3& direction, const double& reach,
                   Visit visit) const {
    if (bodies.size() == 1) return visit(0);
    body_boxes.visit_ahead(origin, direction, reach, visit);
  }

  /// The same for the bodies whose boxes are within that reach of a point.
  template <class Visit>
  void visit_near(const Vector3& point, const double& reach, Visit visit) const {
    if (bodies.size() == 1) return visit(0);
    body_boxes.visit_near(point, reach, visit);
  }

  double tolerance;
  std::string unit;
  std::vector<std::shared_ptr<const solid::Part>> parts;
  std::vector<solid::Body> bodies;
  std::vector<measure::BodyFacts> facts;  ///< of each body, if they are known
  std::vector<std::string> notes;
  Bounds box;
  BoxTree body_boxes;
};

namespace solid {

/// What was nearest to the last of some points that follow each other closely.
struct Trail {
  std::uint32_t body = none;
  std::optional<std::uint32_t> hint = std::nullopt;
};
/// As `Solid::distance`, and quicker along a trail.
[[nodiscard]] double distance_along(const Solid& solid, const Vector3& point, Trail& trail);

/// Both throw `ArgumentError` for what is not finite, and the second for zero too.
[[nodiscard]] Vector3 checked(const Solid::Vector& v);
[[nodiscard]] Vector3 unit_direction(const Solid::Ray& ray);

/// Throws `ArgumentError` unless it has a finite volume.
[[nodiscard]] Bounds checked_box(const std::array<Solid::Vector, 2>& corners);

}  // namespace solid

}  // namespace tacit
