#pragma once

#include "solid/query/facets.hpp"
#include "solid/query/solid.hpp"

namespace tacit::solid {

/// One face of a body, and which points of it are *wet*: those that no other body covers, at the
/// tolerance along their normals.
class PlacedFace {
 public:
  /// The solid must have its faces, and outlive this. Both numbers are places.
  PlacedFace(const Solid::Data& solid, std::uint32_t body_place, std::uint32_t face_place);

  [[nodiscard]] Vector3 at(const Parameters& parameters) const;
  /// The point at the tolerance above that.
  [[nodiscard]] Vector3 above(const Parameters& parameters) const;
  [[nodiscard]] Bounds rough_box() const;
  /// The distance to the face's locally nearest point, from a start, if that point is wet.
  [[nodiscard]] std::optional<double> wet_distance(const Vector3& point,
                                                   const Parameters& start) const;

  const Solid::Data& data;
  std::uint32_t body;
  std::uint32_t place;
  const Face& face;
};

/// Whether a body other than one, by its place, holds a point.
[[nodiscard]] bool is_covered(const Solid::Data& data, std::uint32_t body, const Vector3& point);

/// What is wet of a face. Its nearest wet point is on a chord, or is locally nearest on the face.
struct WetParts {
  WetParts(const PlacedFace& face, const Control& control);

  struct Triangle {
    std::array<Vector3, 3> corners;
    Parameters middle;
    double sag;   ///< about its greatest distance from the face
    bool is_dry;  ///< at its samples
  };
  /// Whether no other body meets the face. The lists are then empty.
  bool is_whole = true;
  std::vector<Triangle> triangles;
  /// Along the wet stretches of its edges, and along the borders of its wet regions.
  std::vector<std::array<Vector3, 2>> chords;
};

}  // namespace tacit::solid
