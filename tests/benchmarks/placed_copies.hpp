#pragma once

#include "solid/query/solid.hpp"

namespace tacit::benchmarks {

/// A solid with all bodies of another, moved by each of the offsets in turn.
inline Solid placed_copies(const Solid& solid, std::span<const Vector3> offsets) {
  solid::Layout layout = solid.data().layout();
  const std::vector<solid::Placement> bodies = std::exchange(layout.bodies, {});
  layout.facts.clear();
  for (const Vector3& offset : offsets) {
    for (solid::Placement body : bodies) {
      body.motion.origin = body.motion.origin + offset;
      layout.bodies.push_back(body);
    }
  }
  return Solid(std::make_shared<const Solid::Data>(std::move(layout)));
}

}  // namespace tacit::benchmarks
