#include <tacit/solid.hpp>

#include "algebra/arithmetic/dispatch.hpp"
#include "base/parallel.hpp"
#include "solid/query/solid.hpp"
#include "solid/rules/builder.hpp"

#include "base/text.hpp"
#include "support/command.hpp"
#include "support/cubes.hpp"
#include "support/polynomials.hpp"
#include "support/random_geometry.hpp"
#include "support/testing.hpp"

#include <fmt/format.h>

#include <numbers>

namespace tacit::testing {
namespace {

/// The six faces of a box as BPT patches, which face either way.
std::string box_patches(const Bounds& box) {
  std::string text;
  for (unsigned face = 0; face < 6; ++face) {
    text += "1 1\n";
    for (unsigned k = 0; k < 4; ++k) {
      Vector3 p;
      const std::array<unsigned, 3> sides{face % 2, k / 2, k % 2};
      for (unsigned j = 0; j < 3; ++j)
        p[(face / 2 + j) % 3] = (sides.at(j) == 0 ? box.low : box.high)[(face / 2 + j) % 3];
      text += fmt::format("{}\n", fmt::join(p, " "));
    }
  }
  return text;
}

double box_distance(const Bounds& box, const Vector3& p) {
  if (!box.contains(p)) return std::sqrt(box.squared_distance(p));
  return -std::min(std::ranges::min(p - box.low), std::ranges::min(box.high - p));
}

constexpr std::array<std::array<double, 2>, 9> square{
    {{0, -1}, {1, -1}, {1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}}};

/// One NURBS surface of OBJ: a quadratic spline with control points (radius, z, weight) and double
/// knots, turned about the z axis.
std::string revolved(const std::vector<Vector3>& profile) {
  const std::size_t count = 9 * profile.size();
  std::string text;
  std::string indices;
  for (std::size_t k = 0; k < count; ++k) {
    const auto [radius, z, weight] = std::array<double, 3>(profile[k / 9]);
    text +=
        fmt::format("v {} {} {} {}\n", radius * square.at(k % 9)[0], radius * square.at(k % 9)[1],
                    z, weight * (k % 9 % 2 == 0 ? 1 : std::sqrt(0.5)));
    indices += fmt::format(" -{}", count - k);
  }
  std::string knots;
  for (std::size_t k = 0; k <= profile.size() / 2; ++k) knots += fmt::format(" {0} {0}", k);
  return text + fmt::format(
                    "cstype rat bspline\ndeg 2 2\nsurf 0 4 0 {0}{1}\nparm u 0 0 0 1 1 2 2 3 3 4 4 "
                    "4\nparm v 0{2} {0}\nend\n",
                    profile.size() / 2, indices, knots);
}

/// A cone, a cylinder or a disc, between two points (radius, z).
std::string revolved_line(double r0, double z0, double r1, double z1) {
  return revolved({{r0, z0, 1}, {(r0 + r1) / 2, (z0 + z1) / 2, 1}, {r1, z1, 1}});
}

/// A torus about the z axis, or with `major` 0 a sphere.
std::string torus_surface(double major, double minor) {
  std::vector<Vector3> profile;
  for (std::size_t k = 0; k < (major > 0 ? 9U : 5U); ++k)
    profile.push_back({major + minor * square.at(k)[0], minor * square.at(k)[1],
                       k % 2 == 0 ? 1 : std::sqrt(0.5)});
  return revolved(profile);
}

/// A batch must give the answers of single queries, on each instruction set.
void check_batches(const Solid& solid, const std::vector<Solid::Vector>& points) {
  std::vector<std::uint32_t> singly;
  std::ranges::transform(points, std::back_inserter(singly),
                         [&](const auto& p) { return solid.body_at(p); });
  CHECK((solid.bodies_at(points) == singly));
  for (std::uint32_t& number : singly) number = number == 1 ? 1 : 0;
  for (const Kernels* kernels : supported_kernels()) {
    std::vector<std::uint32_t> sides(points.size());
    solid.data().parts.front()->find_sides(points, sides, *kernels);
    CHECK((sides == singly));
  }
}

/// A batch of rays gives just what single ones do.
void check_ray_batch(const Solid& solid, const std::vector<Solid::Ray>& rays) {
  const std::vector<Solid::Hit> hits = solid.raycasts(rays);
  const auto is_same = [&](const Solid::Hit& hit, const Solid::Ray& ray) {
    const Solid::Hit alone = solid.raycast(ray);
    return std::tie(hit.distance, hit.normal, hit.body, hit.face) ==
           std::tie(alone.distance, alone.normal, alone.body, alone.face);
  };
  CHECK(std::equal(hits.begin(), hits.end(), rays.begin(), rays.end(), is_same));
}

/// Compares all three queries with a signed distance function, near the boundary and far from it.
void check_against(const Solid& solid, const std::function<double(const Vector3&)>& truth) {
  const double tolerance = solid.tolerance();
  const Bounds box = Bounds{{solid.box()[0]}, {solid.box()[1]}}.widened(0.5);
  Random random(5);
  std::array<int, 4> faults{};
  std::vector<Solid::Vector> points;
  std::vector<Solid::Ray> rays;
  for (int k = 0; k < 1500; ++k) {
    Vector3 p = random_point(box, random);
    const Vector3 direction = random_direction(random);
    rays.push_back({p, direction});
    const Solid::Hit hit = solid.raycast(rays.back());
    // Marching by the true distance finds any boundary that the ray has passed through.
    double t = 0;
    while (t < std::min(hit.distance, 20.0) &&
           truth(p + t * direction) * (truth(p) > 0 ? 1 : -1) > -tolerance)
      t += std::max(std::abs(truth(p + t * direction)), 3 * tolerance);
    faults[0] += t < std::min(hit.distance, 20.0) ? 1 : 0;
    if (hit.body != 0) {
      p = p + hit.distance * direction;
      points.push_back(p);
      const Vector3 step = 3 * tolerance * Vector3{hit.normal};
      faults[1] +=
          std::abs(truth(p)) > tolerance || hit.face == 0 || truth(p + step) <= truth(p - step) ? 1
                                                                                                : 0;
      if (k % 2 == 0) p = p + 2 * tolerance * random_direction(random);
      if (k % 2 == 1) p = p - 0.5 * hit.distance * direction;
    }
    points.push_back(p);
    faults[2] += std::abs(truth(p)) > tolerance && solid.contains(p) != (truth(p) < 0) ? 1 : 0;
    faults[3] += std::abs(solid.distance(p).distance - truth(p)) > tolerance ? 1 : 0;
  }
  CHECK(faults == std::array<int, 4>{});
  CHECK(solid.proved_count() == solid.body_count());
  check_batches(solid, points);
  check_ray_batch(solid, rays);
}

bool is_near(double a, double b) { return std::abs(a / b - 1) < 1e-3; }

}  // namespace

TEST_CASE("A box with a void, thin walls and a neighbour answers as its formula does") {
  const Bounds outer{{0, 0, 0}, {3, 2, 1}};
  const Bounds hollow{{0.01, 0.5, 0.25}, {2, 1.5, 0.995}};
  const Bounds beside{{3.1, 0, 0}, {4, 1, 1}};
  const Solid solid = parse_solid(
      "18\n" + box_patches(outer) + box_patches(hollow) + box_patches(beside), "f", {1e-4});
  CHECK(solid.body_count() == 2);
  CHECK(is_near(solid.volume(), 6 - 1.99 * 0.745 + 0.9));
  check_against(solid, [&](const Vector3& p) {
    return std::min(std::max(box_distance(outer, p), -box_distance(hollow, p)),
                    box_distance(beside, p));
  });
  CHECK(solid.body_at({3.5, 0.5, 0.5}) == 2);
  CHECK(solid.distance({1, 1, -2}).face == 5);
  CHECK(solid.raycast({{1, 1, 0.5}, {0, 0, -7}}).face == 11);
  CHECK_THROWS_AS(solid.raycast({{1, 1, 1}, {0, 0, 0}}), ArgumentError);
  CHECK_THROWS_AS(solid.body_at({1, std::nan(""), 1}), ArgumentError);
}

TEST_CASE("Seams and poles of a spline leave no mark") {
  const double major = GENERATE(0.0, 2.0);
  const Solid solid = parse_solid(torus_surface(major, 0.75), "f", {1e-4});
  CHECK(is_near(solid.volume(),
                std::numbers::pi * 0.75 * 0.75 * (major > 0 ? 2 * std::numbers::pi * major : 1)));
  check_against(solid, [&](const Vector3& p) {
    return std::hypot(std::hypot(p[0], p[1]) - major, p[2]) - 0.75;
  });
}

TEST_CASE("Creases within one face are edges") {
  // An octahedron: a square turned about an axis in four straight steps.
  std::string text;
  for (const int z : {-1, 0, 1}) {
    const int r = 1 - z * z;
    text +=
        fmt::format("v {0} 0 {2}\nv 0 {0} {2}\nv {1} 0 {2}\nv 0 {1} {2}\nv {0} 0 {2}\n", r, -r, z);
  }
  const Solid solid = parse_solid(text +
                                  "cstype bspline\ndeg 1 1\nsurf 0 4 0 2 1 2 3 4 5 6 7 8 9 10 11 "
                                  "12 13 14 15\nparm u 0 0 1 2 3 4 4\nparm v 0 0 1 2 2\nend\n");
  CHECK(is_near(solid.volume(), 4.0 / 3));
  CHECK(is_near(solid.distance({1, 1, 0}).distance, std::sqrt(0.5)));
  CHECK(is_near(solid.distance({0, 0, 0}).distance, -std::sqrt(1.0 / 3)));
}

TEST_CASE("A free-form solid is the same on any number of threads, and comes back from its bytes") {
  const Solid solid = read_solid(example("pillow.bpt"), {1e-3}, on_threads(1));
  CHECK(is_near(solid.volume(), 2.0 / 9));
  Random random(2);
  for (int k = 0; k < 200; ++k) {
    const Vector3 p = random_point({{0.02, 0.02, 1}, {0.98, 0.98, 1}}, random);
    const double height = 4 * p[0] * (1 - p[0]) * p[1] * (1 - p[1]);
    CHECK(std::abs(solid.raycast({p, {0, 0, -1}}).distance - (1 - height)) < 1.5e-3);
  }
  const std::string bytes = solid.to_bytes();
  CHECK((read_solid(example("pillow.bpt"), {1e-3}, on_threads(3)).to_bytes() == bytes));
  CHECK((parse_solid(bytes).to_bytes() == bytes));
}

TEST_CASE("Beyond a knife edge there is no boundary, however thin the wall before it") {
  const Solid solid = read_solid(example("pillow.bpt"), {1e-4});
  Random random(3);
  for (int k = 0; k < 500; ++k) {
    const Vector3 p = random_point({{-3e-3, 0, -1e-3}, {-3e-4, 3e-3, 1e-3}}, random);
    const double truth = std::hypot(p[0], p[2]);
    CHECK(std::abs(solid.distance(p).distance - truth) <= 1e-4);
  }
}

TEST_CASE(
    "A void that touches the outside has a boundary there, though the wall has no thickness") {
  const double radius = GENERATE(1.0, 1 - 1e-12, 1 + 1e-9);
  const Solid solid = parse_solid(torus_surface(0, radius) + revolved_line(0, -2, 1, -2) +
                                      revolved_line(1, -2, 1, 2) + revolved_line(1, 2, 0, 2),
                                  "f", {1e-3});
  for (int k = 0; k < 200; ++k) {
    const double distance = solid.distance({1.01 * std::cos(k), 1.01 * std::sin(k), 0}).distance;
    CHECK(std::abs(distance - 0.01) <= 1.1e-3);
  }
}

TEST_CASE("A cone that is all but flat makes a small solid") {
  constexpr double rise = 1e-3;
  const Solid solid = parse_solid(revolved_line(0, 0, 1, 0) + revolved_line(1, 0, 1, 0.5) +
                                      revolved_line(1, 0.5, 0, 0.5 + rise),
                                  "f", {1e-5});
  CHECK(solid.to_bytes().size() < 40'000);
  Random random(4);
  for (int k = 0; k < 200; ++k) {
    const Vector3 p = random_point({{-0.7, -0.7, 1}, {0.7, 0.7, 1}}, random);
    const double top = 0.5 + rise * (1 - std::hypot(p[0], p[1]));
    CHECK(std::abs(solid.raycast({p, {0, 0, -1}}).distance - (1 - top)) <= 1e-5);
  }
}

TEST_CASE("Distances to a flat ellipsoid hold on both sides of its centres of curvature") {
  // Its half axes are 1, 1 and 1/10. A fine polygon stands for its profile.
  constexpr double height = 0.1;
  const double w = std::sqrt(0.5);
  const Solid solid = parse_solid(
      revolved({{0, -height, 1}, {1, -height, w}, {1, 0, 1}, {1, height, w}, {0, height, 1}}), "f",
      {2e-3});
  Random random(6);
  int faults = 0;
  for (int k = 0; k < 2000; ++k) {
    const Vector3 p = random_point({{0.92, 0, -0.04}, {1.04, 0.2, 0.04}}, random);
    double truth = 1;
    for (int j = -600; j <= 600; ++j) {
      truth = std::min(truth, std::hypot(std::hypot(p[0], p[1]) - std::cos(j * 1e-3),
                                         p[2] - height * std::sin(j * 1e-3)));
    }
    faults += std::abs(std::abs(solid.distance(p).distance) - truth) > 2e-3 ? 1 : 0;
  }
  CHECK(faults == 0);
}

TEST_CASE(
    "Beside a smooth edge a hit names its own face, though the neighbour's surface is as near") {
  // A cylinder goes on in a parabola so flat that the two stay within the tolerance.
  const Solid solid = parse_solid(revolved_line(0, -1, 1, -1) + revolved_line(1, -1, 1, 0) +
                                      revolved({{1, 0, 1}, {1, 0.5, 1}, {0.999, 1, 1}}) +
                                      revolved_line(0.999, 1, 0, 1),
                                  "f", {1e-3});
  Random random(7);
  int faults = 0;
  for (int k = 0; k < 2000; ++k) {
    const double z = (k % 2 == 0 ? 1 : -1) * (0.012 + 0.9 * random.uniform());
    const Solid::Hit hit = solid.raycast({{0, 0, z}, {std::cos(k), std::sin(k), 0}});
    faults += hit.face != (z < 0 ? 2U : 3U) ? 1 : 0;
  }
  CHECK(faults == 0);
}

TEST_CASE("Edges that fail to meet at a vertex are a gap too") {
  Boundary cube = cube_faces({{}});
  CHECK(solid::build(cube, "f", {}, {1e-3}, {}).notes().empty());
  cube.faces[0].loops[0][0].range[1] = 1.004;
  const Solid solid = solid::build(cube, "f", {}, {1e-3}, {});
  CHECK(solid.tolerance() == 1e-3);
  CHECK(std::abs(solid.gaps().at(0).width - 0.004) < 1e-4);
  CHECK(norm(Vector3{solid.gaps()[0].point} - Vector3{1, 0, 0}) < 0.005);
}

TEST_CASE("Open and self-crossing models are refused with their faces, and gaps are owned up to") {
  const Bounds cube{{0, 0, 0}, {1, 1, 1}};
  const auto refusal = [](const std::string& text) {
    return message_of<InputError>([&] { return parse_solid(text, "f", {1e-4}); });
  };
  const std::string whole = box_patches(cube);
  CHECK_HAS(refusal("5\n" + whole.substr(0, whole.rfind("1 1\n0 0 1"))),
            "f: the model is open: there are free edges on faces 1, 2, 3 and 4; look near (");
  CHECK_HAS(refusal("12\n" + whole + box_patches({{0.5, 0.5, 0.5}, {2, 2, 2}})),
            "f: the model crosses itself");
  // The lid sags through the floor.
  CHECK_HAS(refusal("6\n" + whole.substr(0, whole.rfind("1 1\n0 0 1")) +
                    "2 2\n0 0 1\n0 .5 1\n0 1 1\n.5 0 1\n.5 .5 -7\n.5 1 1\n1 0 1\n1 .5 1\n1 1 1\n"),
            "f: the model crosses itself, at faces 5 and 6; look near (");
  const Solid gapped =
      parse_solid("6\n" + std::string(whole).replace(0, 9, "1 1\n-0.001 0 0"), "f", {1e-5});
  CHECK(gapped.tolerance() == 1e-5);
  CHECK_HAS(gapped.notes().at(0), "f: the model's own gaps exceed the tolerance 1e-05");
  CHECK(parse_solid(gapped.to_bytes()).gaps().size() == gapped.gaps().size());
  for (const double x : {1 - 2e-5, 1 + 2e-5}) CHECK(gapped.contains({x, 0.5, 0.5}) == (x < 1));
}

TEST_CASE("A solid of format version 1 opens, and none that is cut or damaged does") {
  const std::string bytes =
      read_bytes(std::filesystem::path(TACIT_SOURCE_DIR) / "tests/data/version1.solid");
  const Solid solid = parse_solid(bytes);
  CHECK((solid.to_bytes() == bytes));
  CHECK(solid.proved_count() == 0);
  CHECK(std::abs(solid.distance({0.5, 0.5, 1}).distance - 0.75) < 0.02);
  CHECK(solid.raycast({{0.5, 0.5, -1}, {0, 0, 1}}).face == 2);
  Random random(1);
  for (int k = 0; k < 200; ++k) {
    const std::size_t place = k < 40 ? static_cast<std::size_t>(k) : random.below(bytes.size());
    std::string damaged = bytes;
    damaged[place] = static_cast<char>(damaged[place] ^ 1 << random.below(8));
    CHECK_THROWS_AS(parse_solid(damaged), InputError);
    CHECK_THROWS_AS(parse_solid(bytes.substr(0, place)), InputError);
  }
}

}  // namespace tacit::testing
