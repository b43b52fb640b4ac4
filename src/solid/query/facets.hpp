#pragma once

#include "geometry/faces/trim.hpp"

/// Triangles and chords near a face. Their distances from it are measured at samples only.
namespace tacit::solid {

/// A triangle in a face's parameters, counterclockwise.
using Facet = std::array<Parameters, 3>;

[[nodiscard]] double distance_from_chord(const Vector3& point, const Vector3& from,
                                         const Vector3& to);

[[nodiscard]] Parameters place_on(const Coedge& coedge, double t);

/// Parameters along a coedge, in its direction. Each chord between two is within `deflection` of
/// it, and turns by little.
[[nodiscard]] std::vector<double> chord_stops(const Face& face, const Coedge& coedge,
                                              double deflection);

/// They cover the region within those chords. A side of one may hold corners of others.
[[nodiscard]] std::vector<Facet> facets_of(const Face& face, const Trim& trim, double deflection);

}  // namespace tacit::solid
