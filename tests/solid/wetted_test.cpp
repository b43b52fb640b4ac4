#include <tacit/wetted.hpp>

#include "solid/rules/builder.hpp"
#include "support/cubes.hpp"
#include "support/layers.hpp"
#include "support/testing.hpp"

namespace tacit::testing {
namespace {

constexpr double wetting_tolerance = 1e-3;

Solid solid_to_wet(const Boundary& boundary) {
  return solid::build(boundary, "f", {}, {wetting_tolerance}, {});
}

/// The largest error at random points of a box, in tolerances.
template <class Expected>
double wetted_error(const Boundary& boundary, const Bounds& box, const Expected& expected) {
  const WettedSurface surface(solid_to_wet(boundary));
  Random random(5);
  double worst = 0;
  for (int k = 0; k < 400; ++k) {
    Vector3 point;
    for (std::size_t j = 0; j < 3; ++j)
      point[j] = std::lerp(box.low[j], box.high[j], random.uniform());
    worst = std::max(worst, std::abs(surface.distance(point).distance - expected(point)));
  }
  return worst / wetting_tolerance;
}

double signed_distance_from(const Bounds& box, const Vector3& point) {
  Vector3 beyond;
  double greatest = -HUGE_VAL;
  for (std::size_t k = 0; k < 3; ++k) {
    const double own = std::max(box.low[k] - point[k], point[k] - box.high[k]);
    beyond[k] = std::max(own, 0.0);
    greatest = std::max(greatest, own);
  }
  return greatest > 0 ? norm(beyond) : greatest;
}

}  // namespace

TEST_CASE("Cubes that touch, overlap or leave a slit below the tolerance are wetted as one box") {
  for (const double shift : {1.0, 0.6, 1 + wetting_tolerance / 2}) {
    const Bounds box{{0, 0, 0}, {1 + shift, 1, 1}};
    const Boundary cubes = cube_faces({{}, Frame{{shift, 0, 0}}});
    CHECK(wetted_error(cubes, box.widened(0.2),
                       [&](const Vector3& p) { return signed_distance_from(box, p); }) < 2);
    CHECK(
        std::abs(WettedSurface(solid_to_wet(cubes)).distance({(1 + shift) / 2, 0.5, 0.5}).distance +
                 0.5) < 2 * wetting_tolerance);
  }
}

TEST_CASE("Within two balls that overlap, the nearest wetted point may be on their crease") {
  const Boundary balls{
      {round_face(0, 1, 1, Frame{{-0.6, 0, 0}}), round_face(0, 1, 2, Frame{{0.6, 0, 0}})}, ""};
  const auto expected = [](const Vector3& p) {
    const double x = std::abs(p[0]);
    const double across = std::hypot(p[1], p[2]);
    const double radial = std::hypot(x - 0.6, across);
    return radial > 1 || 0.6 + (x - 0.6) / radial > 0 ? radial - 1 : -std::hypot(x, 0.8 - across);
  };
  CHECK(wetted_error(balls, {{-1, -1, -1}, {1, 1, 1}}, expected) < 2);
}

TEST_CASE("A spline face between two bodies is not wetted") {
  Random random(6);
  const Heights low = random_heights(random, 0, 0.2);
  const Heights high = random_heights(random, 0.8, 1);
  const Solid whole = solid_to_wet(layer_faces({low, high}));
  CHECK(wetted_error(layer_faces({low, random_heights(random, 0.4, 0.6), high}),
                     {{0, 0, 0}, {1, 1, 1}},
                     [&](const Vector3& p) { return whole.distance(p).distance; }) < 2);
}

TEST_CASE("A core that fills its shell is dry, and the wall of a cavity is wetted") {
  const auto nested = [](double core) {
    return Boundary{{round_face(0, 1, 1), hollow(round_face(0, 0.5, 1)), round_face(0, core, 2)},
                    ""};
  };
  const Bounds box{{-0.6, -0.6, -0.6}, {0.6, 0.6, 0.6}};
  CHECK(wetted_error(nested(0.5), box, [](const Vector3& p) { return norm(p) - 1; }) < 2);
  CHECK(wetted_error(nested(0.3), box, [](const Vector3& p) {
          return std::min(norm(p) - 0.3, std::max(0.5 - norm(p), norm(p) - 1));
        }) < 2);
}

}  // namespace tacit::testing
