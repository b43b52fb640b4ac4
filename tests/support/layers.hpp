#pragma once

#include "base/random.hpp"
#include "geometry/faces/trim.hpp"

#include <numbers>
#include <vector>

namespace tacit::testing {

/// The control values of a bicubic function on the unit square. Its integral is their mean.
using Heights = std::array<std::array<double, 4>, 4>;

inline Heights random_heights(Random& random, double low, double high) {
  Heights heights;
  for (auto& row : heights) {
    for (double& height : row) height = low + (high - low) * random.uniform();
  }
  return heights;
}

/// A body between the graphs of each two of these functions, which must ascend.
inline Boundary layer_faces(const std::vector<Heights>& levels) {
  Boundary boundary;
  const auto add = [&](std::uint32_t body, unsigned degree, const auto& pole_at) {
    Face& face = boundary.faces.emplace_back();
    face.surface.kind = SurfaceKind::nurbs;
    Nurbs& spline = face.surface.nurbs;
    spline.degrees = {3, degree};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      spline.knots.at(axis).assign(spline.degrees.at(axis) + 1, 0);
      spline.knots.at(axis).resize(2 * spline.knots.at(axis).size(), 1);
    }
    for (unsigned k = 0; k < 4 * (degree + 1); ++k)
      spline.poles.push_back(pole_at(k / (degree + 1), k % (degree + 1)));
    face.extent = {0, 1, 0, 1};
    face.loops = {loop_around(face.extent)};
    face.body = body;
  };
  const auto pole = [&](std::size_t level, unsigned i, unsigned j) {
    return std::array{i / 3.0, j / 3.0, levels[level].at(i).at(j), 1.0};
  };
  for (std::uint32_t body = 1; body < levels.size(); ++body) {
    for (unsigned end = 0; end < 2; ++end) {
      add(body, 3, [&](unsigned i, unsigned j) { return pole(body - end, i, j); });
      add(body, 1, [&](unsigned i, unsigned j) { return pole(body - j, i, 3 * end); });
      add(body, 1, [&](unsigned i, unsigned j) { return pole(body - j, 3 * end, i); });
    }
  }
  return boundary;
}

/// A whole torus, or a sphere if `major` is 0.
inline Face round_face(double major, double minor, std::uint32_t body, const Frame& frame = {}) {
  constexpr double pi = std::numbers::pi;
  Face face;
  face.surface.kind = major > 0 ? SurfaceKind::torus : SurfaceKind::sphere;
  face.surface.radius = major > 0 ? major : minor;
  face.surface.second = major > 0 ? minor : 0;
  face.extent = {0, 2 * pi, major > 0 ? -pi : -pi / 2, major > 0 ? pi : pi / 2};
  face.loops = {loop_around(face.extent)};
  face.placement = frame;
  face.body = body;
  return face;
}

/// As the wall of a cavity.
inline Face hollow(Face face) {
  face.is_reversed = true;
  return face;
}

constexpr Frame skew_frame{{3, 0, 0}, {{{0.6, 0.8, 0}, {-0.48, 0.36, 0.8}, {0.64, -0.48, 0.6}}}};

}  // namespace tacit::testing
