#pragma once

#include "geometry/nets/vector3.hpp"
#include "timing.hpp"

#include <tacit/solid.hpp>

#include <embree3/rtcore.h>
#include <gp_Pnt.hxx>

/// What the programs that time peers share.
namespace tacit::benchmarks {

using Vector = Solid::Vector;
using Triangle = std::array<Vector3, 3>;

inline gp_Pnt point_of(const Vector& p) { return {p[0], p[1], p[2]}; }

/// By the Voronoi regions of its corners and sides (Ericson, Real-Time Collision Detection, 5.1.5).
inline Vector3 nearest_on(const Triangle& triangle, const Vector3& point) {
  const auto& [a, b, c] = triangle;
  const auto along_sides = [&, ab = b - a, ac = c - a](const Vector3& corner) {
    return std::pair(dot(ab, point - corner), dot(ac, point - corner));
  };
  const auto [d1, d2] = along_sides(a);
  if (d1 <= 0 && d2 <= 0) return a;
  const auto [d3, d4] = along_sides(b);
  if (d3 >= 0 && d4 <= d3) return b;
  const auto [d5, d6] = along_sides(c);
  if (d6 >= 0 && d5 <= d6) return c;
  const Vector3 weights{d3 * d6 - d5 * d4, d5 * d2 - d1 * d6, d1 * d4 - d3 * d2};
  if (weights[2] <= 0 && d1 >= 0 && d3 <= 0) return a + d1 / (d1 - d3) * (b - a);
  if (weights[1] <= 0 && d2 >= 0 && d6 <= 0) return a + d2 / (d2 - d6) * (c - a);
  if (weights[0] <= 0 && d4 >= d3 && d5 >= d6) return b + (d4 - d3) / (d4 - d3 + d5 - d6) * (c - b);
  return 1 / (weights[0] + weights[1] + weights[2]) * transposed_times(triangle, weights);
}

/// Triangles in Embree, on one thread.
class EmbreeScene {
 public:
  explicit EmbreeScene(const std::vector<Triangle>& mesh) {
    RTCGeometry geometry = rtcNewGeometry(device_, RTC_GEOMETRY_TYPE_TRIANGLE);
    auto* vertices = static_cast<float*>(rtcSetNewGeometryBuffer(
        geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, 12, 3 * mesh.size()));
    auto* indices = static_cast<unsigned*>(rtcSetNewGeometryBuffer(
        geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, 12, mesh.size()));
    for (unsigned k = 0; k < 9 * mesh.size(); ++k) {
      vertices[k] = static_cast<float>(mesh[k / 9].at(k / 3 % 3)[k % 3]);
      indices[k / 3] = k / 3;
    }
    rtcCommitGeometry(geometry);
    rtcAttachGeometry(scene_, geometry);
    rtcReleaseGeometry(geometry);
    rtcCommitScene(scene_);
  }
  EmbreeScene(const EmbreeScene&) = delete;
  EmbreeScene& operator=(const EmbreeScene&) = delete;
  ~EmbreeScene() {
    rtcReleaseScene(scene_);
    rtcReleaseDevice(device_);
  }

  /// The first hit beyond `from`, or infinity.
  [[nodiscard]] float cast(const Solid::Ray& ray, float from = 0) const {
    const auto f = [](double x) { return static_cast<float>(x); };
    const auto& [o, d] = ray;
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    RTCRayHit query{
        {f(o[0]), f(o[1]), f(o[2]), from, f(d[0]), f(d[1]), f(d[2]), 0, HUGE_VALF, ~0U, 0, 0}, {}};
    query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
    rtcIntersect1(scene_, &context, &query);
    return query.ray.tfar;
  }

  /// From the mesh that the scene was made of.
  [[nodiscard]] double distance(const Vector3& point, const std::vector<Triangle>& mesh) const {
    struct Search {
      const std::vector<Triangle>& mesh;
      Vector3 point;
      double square;
    } search{mesh, point, HUGE_VAL};
    const auto visit = [](RTCPointQueryFunctionArguments* call) {
      Search& own = *static_cast<Search*>(call->userPtr);
      const double square = squared(nearest_on(own.mesh[call->primID], own.point) - own.point);
      if (!(square < own.square)) return false;
      own.square = square;
      call->query->radius = static_cast<float>(std::sqrt(square));
      return true;
    };
    const auto f = [](double x) { return static_cast<float>(x); };
    RTCPointQuery query{f(point[0]), f(point[1]), f(point[2]), 0, HUGE_VALF};
    RTCPointQueryContext context;
    rtcInitPointQueryContext(&context);
    rtcPointQuery(scene_, &query, &context, visit, &search);
    return std::sqrt(search.square);
  }

  [[nodiscard]] double seconds_per_ray(const std::vector<Solid::Ray>& rays) const {
    return seconds_of([&] {
             for (const Solid::Ray& ray : rays) static_cast<void>(cast(ray));
           }) /
           static_cast<double>(rays.size());
  }

 private:
  RTCDevice device_ = rtcNewDevice("threads=1");
  RTCScene scene_ = rtcNewScene(device_);
};

}  // namespace tacit::benchmarks
