#include "solid/query/solid.hpp"
#include "solid/rules/builder.hpp"
#include "support/cubes.hpp"
#include "support/polynomials.hpp"
#include "support/random_geometry.hpp"
#include "support/testing.hpp"

#include <numbers>

namespace tacit::testing {
namespace {

Solid cubes_at(const std::vector<Frame>& frames) {
  return solid::build(cube_faces(frames), "f", {}, {1e-3}, {});
}

}  // namespace

TEST_CASE("Bodies that touch hand a ray over, and those with room between them do not") {
  const double gap = GENERATE(-5e-4, 0.0, 5e-4, 0.1);
  const Solid solid = cubes_at({{}, {{1 + gap, 0, 0}}});
  const Solid::Ray ray{{-1, 0.3, 0.4}, {2, 0, 0}};
  const std::vector<Solid::Segment> segments = solid.segments(ray);
  REQUIRE(segments.size() == 2);
  CHECK((segments[0].to == segments[1].from) == (gap < 0.1));
  CHECK(std::abs(segments[1].to - 3 - gap) < 1e-12);
  CHECK(std::pair(segments[1].entry_face, segments[1].exit_face) == std::pair(9U, 10U));
  std::vector<std::uint32_t> bodies{0};
  for (Vector3 point{ray.origin}; bodies.size() < 9;) {
    const Solid::Step step = solid.step({point, ray.direction}, bodies.back());
    if (std::isinf(step.distance)) break;
    point[0] += step.distance;
    bodies.push_back(step.body);
  }
  CHECK(bodies == (gap < 0.1 ? std::vector{0U, 1U, 2U, 0U} : std::vector{0U, 1U, 0U, 2U, 0U}));
  CHECK(solid.overlaps().empty());
  CHECK(std::isinf(solid.step(ray, 0, 0.5).distance));
  CHECK_THROWS_AS(solid.step(ray, 3), ArgumentError);
}

TEST_CASE("A ray that grazes its way out is not handed over a gap to a face across its path") {
  const Solid solid = cubes_at({{}, {{1.035, 0.5, 0}}});
  const Solid::Ray ray{{0.49, 0.995, 0.5}, {1, 0.01, 0}};
  CHECK(solid.step(ray, 1).body == 0);
  CHECK(solid.segments(ray).at(0).to < 0.501);
}

TEST_CASE("Where bodies overlap the first holds a ray, unless it is not chosen") {
  const Solid solid = cubes_at({{}, {{0.75, 0.1, 0.1}}});
  const Solid::Step step = solid.step({{1.5, 0.5, 0.5}, {-1, 0, 0}}, 2);
  CHECK(std::pair(step.distance, step.body) == std::pair(0.5, 1U));
  const std::vector<Solid::Overlap> overlaps = solid.overlaps();
  REQUIRE(overlaps.size() == 1);
  CHECK(std::abs(overlaps[0].depth - 0.25) < 0.01);
  const Solid second = parse_solid(solid.only(std::array{2U}).to_bytes());
  CHECK(second.bodies_at(std::vector<Solid::Vector>{{0.9, 0.5, 0.5}, {0.5, 0.5, 0.5}}) ==
        std::vector{2U, 0U});
  CHECK_THROWS_AS(solid.only(std::array{3U}), ArgumentError);
}

TEST_CASE("The closest point is exact at any range, and the safety is never beyond it") {
  const Solid cube = cubes_at({{}});
  const Solid pillow = read_solid(example("pillow.bpt"), {1e-3});
  Random random(1);
  int faults = 0;
  for (int k = 0; k < 500; ++k) {
    const Vector3 point = std::pow(1.02, k) * random_point({{-1, -1, -1}, {2, 2, 2}}, random);
    const double truth = std::sqrt(Bounds{{0, 0, 0}, {1, 1, 1}}.squared_distance(point));
    const Solid::Closest closest = cube.closest(point);
    faults += truth > 0 && std::abs(closest.distance - truth) > 1e-3 ? 1 : 0;
    faults +=
        norm(Vector3{closest.point} + closest.distance * Vector3{closest.normal} - point) > 1e-3
            ? 1
            : 0;
    faults += cube.safety(point) > std::abs(closest.distance) || cube.safety(point) < 0.499 * truth
                  ? 1
                  : 0;
    faults += pillow.safety(point) > std::abs(pillow.closest(point).distance) ? 1 : 0;
  }
  CHECK(faults == 0);
}

}  // namespace tacit::testing
