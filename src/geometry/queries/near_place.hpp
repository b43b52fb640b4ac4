#pragma once

#include "geometry/queries/face_set.hpp"
#include "geometry/queries/prepared_face.hpp"

#include <variant>

namespace tacit::queries {

/// The foot that the closed form of a face gives.
struct OnPrimitive {};

/// A stretch of an edge, by its shares of a root's arc.
struct OnEdge {
  const EdgeTree* edges;
  const EdgePiece* root;
  Range shares;
};

/// Where a search for the nearest point of a face ended: on one of those, or at some parameters.
using NearPlace = std::variant<OnPrimitive, OnEdge, Parameters>;

/// The foot of a point near such a place, to the precision of doubles, by Newton's method. The
/// search has proved that the place has a point within `distance`.
[[nodiscard]] FaceSet::Nearest foot_near(const PreparedFace& face, const NearPlace& near,
                                         const Vector3& point, double distance);

}  // namespace tacit::queries
