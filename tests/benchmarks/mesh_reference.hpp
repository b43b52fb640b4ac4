#pragma once

#include "support.hpp"

#include <numbers>

/// The answers of a mesh, from all of its triangles in turn. They settle who is right where a solid
/// and the kernel differ.
namespace tacit::benchmarks {

/// By the winding number.
inline bool mesh_contains(std::span<const Triangle> mesh, const Vector3& point) {
  double angle = 0;
  for (const Triangle& triangle : mesh) {
    const Vector3 a = normalized(triangle[0] - point);
    const Vector3 b = normalized(triangle[1] - point);
    const Vector3 c = normalized(triangle[2] - point);
    angle += 2 * std::atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  }
  return std::abs(angle) > 2 * std::numbers::pi;
}

inline bool is_over(const Triangle& triangle, const Vector3& normal, const Vector3& point) {
  const auto is_left = [&](std::size_t k) {
    return dot(normal, cross(triangle.at((k + 1) % 3) - triangle.at(k), point - triangle.at(k))) >=
           0;
  };
  return squared(normal) > 0 && is_left(0) && is_left(1) && is_left(2);
}

inline double mesh_distance(std::span<const Triangle> mesh, const Vector3& point) {
  double least = HUGE_VAL;
  for (const Triangle& triangle : mesh) {
    const Vector3 normal = normalized(cross(triangle[1] - triangle[0], triangle[2] - triangle[0]));
    if (is_over(triangle, normal, point))
      least = std::min(least, std::abs(dot(normal, point - triangle[0])));
    for (std::size_t k = 0; k < 3; ++k) {
      const Vector3 side = triangle.at((k + 1) % 3) - triangle.at(k);
      const Vector3 offset = point - triangle.at(k);
      least = std::min(
          least, norm(offset - std::clamp(dot(offset, side) / squared(side), 0.0, 1.0) * side));
    }
  }
  return least;
}

/// Infinite for a miss.
inline double mesh_hit(std::span<const Triangle> mesh, const Vector3& origin,
                       const Vector3& direction) {
  double least = HUGE_VAL;
  for (const Triangle& triangle : mesh) {
    const Vector3 normal = cross(triangle[1] - triangle[0], triangle[2] - triangle[0]);
    const double t = dot(normal, triangle[0] - origin) / dot(normal, direction);
    if (t >= 0 && t < least && is_over(triangle, normal, origin + t * direction)) least = t;
  }
  return least;
}

}  // namespace tacit::benchmarks
