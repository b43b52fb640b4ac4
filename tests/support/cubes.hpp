#pragma once

#include "geometry/faces/trim.hpp"

#include <vector>

namespace tacit::testing {

/// Unit cubes, each with its least corner at the origin of a frame.
inline Boundary cube_faces(const std::vector<Frame>& frames) {
  Boundary boundary;
  for (std::uint32_t k = 0; k < 6 * frames.size(); ++k) {
    Face& face = boundary.faces.emplace_back();
    face.surface.kind = Surface::Kind::plane;
    for (std::size_t j = 0; j < 3; ++j)
      face.surface.frame.axes.at(j) = Frame().axes.at((j + k / 2) % 3);
    if (k % 2 == 1) face.surface.frame.origin = face.surface.frame.axes[2];
    face.extent = {0, 1, 0, 1};
    face.loops = {loop_around(face.extent)};
    face.placement = frames[k / 6];
    face.body = k / 6 + 1;
  }
  return boundary;
}

}  // namespace tacit::testing
