#pragma once

#include "geometry/queries/prepared_face.hpp"

#include <vector>

namespace tacit::solid {

/// A triangle in a face's parameters, counterclockwise.
using Facet = std::array<Parameters, 3>;

/// Triangles within about `deflection` of a face. A side of one may hold corners of others.
[[nodiscard]] std::vector<Facet> facets_of(const queries::PreparedFace& face, double deflection);

}  // namespace tacit::solid
