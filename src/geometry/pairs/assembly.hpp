#pragma once

#include "geometry/faces/face.hpp"
#include "geometry/nets/frame.hpp"

#include <tacit/clearance.hpp>

#include <optional>
#include <span>

namespace tacit::pairs {

/// A body: closed faces with outward normals, which its instances share, and an isometry.
struct PlacedFaces {
  std::uint32_t number;
  const std::vector<Face>* faces;
  Frame motion;
};

/// For bodies by ascending number, each pair that is not proved to be farther apart than `reach`.
/// Bounds are narrowed until they are on one side of `gate`, if they can be. Without a reach, only
/// clashes are sought. Pairs that are placed alike are searched once.
[[nodiscard]] std::vector<Clearance> clearances_of(std::span<const PlacedFaces> bodies,
                                                   double tolerance, std::optional<double> reach,
                                                   double gate, const Control& control);

}  // namespace tacit::pairs
