#include <tacit/body_shape.hpp>

#include "solid/rules/builder.hpp"
#include "support/cubes.hpp"
#include "support/layers.hpp"
#include "support/testing.hpp"

#include <numbers>

namespace tacit::testing {
namespace {

Solid solid_of_shapes(const Boundary& boundary, double tolerance) {
  return solid::build(boundary, "f", {}, {tolerance}, {});
}

/// Two bodies that share a spline face.
Solid touching_layers(Random& random, double tolerance) {
  return solid_of_shapes(
      layer_faces({random_heights(random, 0, 0.2), random_heights(random, 0.4, 0.6),
                   random_heights(random, 0.8, 1)}),
      tolerance);
}

/// The volume that a mesh encloses, and its area.
std::array<double, 2> measures_of(const BodyShape::Mesh& mesh) {
  std::array<double, 2> sums{};
  for (const auto& corners : mesh.triangles) {
    const auto at = [&](std::size_t k) { return Vector3{mesh.vertices.at(corners.at(k))}; };
    const Vector3 normal = cross(at(1) - at(0), at(2) - at(0));
    sums = {sums[0] + dot(at(0), normal) / 6, sums[1] + norm(normal) / 2};
  }
  return sums;
}

}  // namespace

TEST_CASE("The safety of a shape is a depth, also beside a spline face") {
  Random random(1);
  const BodyShape shape(touching_layers(random, 1e-3), 1);
  const Solid alone = shape.solid().only(std::array{1U});
  for (int k = 0; k < 50; ++k) {
    const Vector3 foot{shape.random_point([&] { return random.uniform(); })};
    const Vector3 point = foot + 0.01 * Vector3{shape.normal(foot)};
    const double distance = alone.distance(point).distance;
    CHECK(shape.safety(point, false) <= std::max(0.0, distance));
    CHECK(shape.safety(point, false) >= distance - 2e-3);
    CHECK(shape.safety(point, distance > 0) == 0);
  }
}

TEST_CASE("No random point of a shape is within a body that only touches it") {
  Random random(2);
  // The tolerance is coarse, so that many points are near the edges of the shared face.
  const Solid solid = touching_layers(random, 0.03);
  for (const std::uint32_t body : {1U, 2U}) {
    const BodyShape shape(solid, body);
    for (int k = 0; k < 1000; ++k) {
      const auto point = shape.random_point([&] { return random.uniform(); });
      CHECK(shape.side_of(point, 1e-9) == BodyShape::Side::surface);
      CHECK(BodyShape(solid, 3 - body).side_of(point, 1e-9) != BodyShape::Side::inside);
    }
  }
}

TEST_CASE("Random points of a shape are even by area, and reach into a body that overlaps it") {
  Random random(3);
  const Solid solid = solid_of_shapes(cube_faces({{}, Frame{{0.75, 0, 0}}}), 1e-4);
  const BodyShape shape(solid, 1);
  int deep = 0;
  for (int k = 0; k < 1200; ++k)
    deep +=
        BodyShape(solid, 2).safety(shape.random_point([&] { return random.uniform(); }), true) > 0
            ? 1
            : 0;
  CHECK(std::abs(deep - 200) < 50);  // one face of six
}

TEST_CASE("Random points of a foil between two bodies lie on its broad faces") {
  const auto level = [](double z) {
    Heights heights;
    heights.fill({z, z, z, z});
    return heights;
  };
  const BodyShape foil(
      solid_of_shapes(layer_faces({level(0), level(0.5), level(0.5001), level(1)}), 1e-3), 2);
  Random random(7);
  int upper = 0;
  for (int k = 0; k < 200; ++k)
    upper += foil.random_point([&] { return random.uniform(); })[2] > 0.5001 - 1e-9 ? 1 : 0;
  CHECK(std::abs(upper - 100) < 30);
}

TEST_CASE("The sides and the rays of a shape agree on a foil below the tolerance") {
  constexpr double thickness = 2e-4;
  const BodyShape foil(
      solid_of_shapes({{round_face(0, 1, 1), hollow(round_face(0, 1 - thickness, 1))}, ""}, 1e-3),
      1);
  Random random(4);
  for (int k = 0; k < 50; ++k) {
    const Vector3 way =
        normalized(Vector3{random.uniform() - 0.5, random.uniform() - 0.5, random.uniform() - 0.5});
    CHECK(foil.side_of((1 - thickness / 2) * way, 1e-9) == BodyShape::Side::inside);
    const double entry = foil.leave({{}, way}, false).distance;
    CHECK(std::abs(entry - (1 - thickness)) < 1e-9);
    CHECK(foil.side_of(entry * way, 1e-9) == BodyShape::Side::surface);
    CHECK(std::abs(foil.leave({entry * way, way}, true).distance - thickness) < 1e-9);
    CHECK(foil.leave({way, way}, false).body == 0);
  }
}

TEST_CASE("The mesh of a shape faces outward, and has about its volume and area") {
  constexpr double pi = std::numbers::pi;
  const auto [volume, area] = measures_of(
      BodyShape(solid_of_shapes({{round_face(2, 0.5, 1, skew_frame)}, ""}, 1e-3), 1).mesh());
  CHECK(std::abs(volume / (pi * pi) - 1) < 0.02);
  CHECK(std::abs(area / (4 * pi * pi) - 1) < 0.01);
  const Frame mirror{{-1, 0, 0}, {{{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}};
  const Solid cubes = solid_of_shapes(cube_faces({{}, skew_frame, mirror}), 1e-3);
  for (const std::uint32_t body : {1U, 2U, 3U})
    CHECK(std::abs(measures_of(BodyShape(cubes, body).mesh())[0] - 1) < 1e-9);
  CHECK_THROWS_AS(BodyShape(cubes, 4), ArgumentError);
}

}  // namespace tacit::testing
