#pragma once

#include "geometry/faces/face.hpp"
#include "support/profile.hpp"

#include <functional>
#include <vector>

namespace tacit::testing {

/// Faces that face either way, with the closed forms of the body that they enclose.
struct KnownShape {
  std::vector<Face> faces;
  std::function<double(const Vector3&)> distance;  ///< negative inside
  double volume = 0;
};

/// A profile in x and y, moved along z from 0. With `as_splines`, its walls are NURBS.
[[nodiscard]] KnownShape extruded(const Profile& profile, double height, bool as_splines);

/// A profile in x ≥ 0 and z, turned about the z axis by up to 2π.
[[nodiscard]] KnownShape turned(const Profile& profile, double angle, bool as_splines);

/// All within a radius of a box about the origin. With a `wall` above 0 and below the radius, it is
/// hollow.
[[nodiscard]] KnownShape rounded_box(const Vector3& half_sides, double radius, double wall);

}  // namespace tacit::testing
