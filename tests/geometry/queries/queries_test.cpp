#include "base/random.hpp"
#include "geometry/nets/vector3.hpp"
#include "geometry/queries/exact_crossings.hpp"
#include "geometry/surfaces/patch.hpp"
#include "support/command.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

#include <tacit/tacit.hpp>

namespace tacit::testing {
namespace {

using Stretches = std::vector<std::array<double, 2>>;

/// Where each hit starts and ends, to nine decimals.
Stretches stretches_of(const Patch& patch, const PatchSet::Vector& origin,
                       const PatchSet::Vector& direction) {
  const auto rounded = [](double x) { return std::round(1e9 * x) / 1e9; };
  Stretches all;
  for (const PatchSet::Hit& hit : PatchSet({&patch, 1}).intersect(origin, direction))
    all.push_back({rounded(hit.distance), rounded(hit.to.value_or(hit.distance))});
  return all;
}

Patch net_of(const std::string& text) { return parse_patches("1\n" + text).at(0); }

Vector3 position_on(const Patch& patch, double u, double v) {
  const auto [x, y, z] = point_on(patch, u, v);
  return {x.get_d(), y.get_d(), z.get_d()};
}

}  // namespace

TEST_CASE("Doubles and resultants find the same crossings, and locate finds their places again") {
  Random random(3);
  std::size_t count = 0;
  for (unsigned k = 0; k < 12; ++k) {
    const unsigned m = 1 + k % 3;
    const unsigned n = 1 + k / 3 % 2;
    const Patch patch(m, n, random_points(random, std::size_t{m + 1} * (n + 1), k % 2 == 1));
    const Vector3 direction{random.uniform(), random.uniform() - 0.5, 0.3};
    const Vector3 origin = position_on(patch, random.uniform(), random.uniform()) - 100 * direction;
    std::vector<queries::Contact> exact =
        queries::exact_contacts(std::get<BezierPatch>(patch.data().shape), origin, direction, {});
    std::ranges::sort(exact, {}, &queries::Contact::distance);
    const PatchSet set({&patch, 1});
    const std::vector<PatchSet::Hit> hits = set.intersect(origin, direction);
    REQUIRE(hits.size() == exact.size());
    for (std::size_t i = 0; i < hits.size(); ++i, ++count) {
      const PatchSet::Hit& hit = hits[i];
      CHECK(std::abs(hit.distance - exact[i].distance) < 1e-8);
      CHECK(norm(position_on(patch, hit.u, hit.v) - Vector3{hit.point}) < 1e-8);
      CHECK(std::ranges::count_if(set.locate(hit.point, 1e-7), [&](const PatchSet::Place& own) {
              return std::hypot(own.u - hit.u, own.v - hit.v) < 1e-6;
            }) == 1);
    }
  }
  CHECK(count >= 12);
}

TEST_CASE(
    "A ray in the plane of a seam, or just beside it, has the crossings that resultants find") {
  Random random(4);
  // The shear keeps the seam in a plane, but in none of the coordinates.
  for (const int shear : {0, 1}) {
    std::size_t count = 0;
    for (const std::size_t index : {4U, 16U}) {
      BezierPatch net = std::get<BezierPatch>(teapot()[index].data().shape);
      for (ControlPoint& point : net.points) point.position[1] += shear * point.position[0];
      const Patch patch(net.m, net.n, net.points);
      for (const double beside : {0.0, 0x1p-56, -0x1p-56}) {
        const Vector3 origin{0, beside, 1.5 + random.uniform() / 2};
        const Vector3 direction{1, 1.0 * shear, 0.1 * random.uniform()};
        const std::vector<PatchSet::Hit> hits = PatchSet({&patch, 1}).intersect(origin, direction);
        std::vector<queries::Contact> exact = queries::exact_contacts(net, origin, direction, {});
        std::ranges::sort(exact, {}, &queries::Contact::distance);
        REQUIRE(hits.size() == exact.size());
        for (std::size_t k = 0; k < hits.size(); ++k, ++count)
          CHECK(std::abs(hits[k].distance - exact[k].distance) < 1e-9);
      }
    }
    CHECK(count >= 6);
  }
}

TEST_CASE("Tangents, edges, poles, folds, base points and rulings have true answers") {
  const Patch bowl =
      net_of("2 2\n-1 -1 2\n-1 0 0\n-1 1 2\n0 -1 0\n0 0 -2\n0 1 0\n1 -1 2\n1 0 0\n1 1 2");
  CHECK(stretches_of(bowl, {-2, 0, 0}, {1, 0, 0}) == Stretches{{2, 2}});
  CHECK(stretches_of(bowl, {-2, 0, 1e-300}, {1, 0, 0}).size() == 2);
  CHECK(stretches_of(bowl, {-2, 0, -1e-300}, {1, 0, 0}).empty());
  CHECK(stretches_of(bowl, {-2, 0, 1}, {1e-200, 0, 0}) == Stretches{{1, 1}, {3, 3}});
  CHECK(stretches_of(bowl, {0.5, 0, 0.25}, {0, 0, 1}) == Stretches{{0, 0}});
  CHECK(stretches_of(teapot()[20], {0, 0, 4}, {0, 0, -1}) == Stretches{{0.85, 0.85}});

  const Patch saddle = net_of("1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1");
  CHECK(stretches_of(saddle, {-1, 0.5, -0.5}, {4, 0, 2}).at(0)[1] == Approx(std::sqrt(5)));
  CHECK(stretches_of(saddle, {0.25, 0, 0}, {-1, 0, 0}) == Stretches{{0, 0.25}});
  const Patch square = net_of("1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 0");
  CHECK(stretches_of(square, {-3, 4, 0}, {3, -4, 0}) == Stretches{{5, 5}});
  const Patch folded = net_of("2 1\n0 0 0\n0 1 0\n2 0 0\n2 1 0\n0 0 0\n0 1 0");
  CHECK(stretches_of(folded, {0.5, 0.5, 1}, {0, 0, -1}) == Stretches{{1, 1}, {1, 1}});
  CHECK(stretches_of(folded, {-1, 0.5, 0}, {1, 0, 0}) == Stretches{{1, 2}});
  const Patch pinched = net_of("1 1\n0 0 0 0\n0 1 0 1\n1 0 0 1\n0 0 1 1");
  CHECK(stretches_of(pinched, {-1, -1, -1}, {0, 0, 1}).empty());
  CHECK(stretches_of(pinched, {0.25, 0.5, 1}, {0, 0, -1}) == Stretches{{0.75, 0.75}});
  CHECK(stretches_of(pinched, {-3, 1, 0}, {1, 0, 0}) == Stretches{{3, 3}});

  CHECK(stretches_of(plane_curve({{{0, 0, 0}}, {{1, 2, 0}}, {{2, 0, 0}}}), {-1, 0.75, 0},
                     {1, 0, 0}) == Stretches{{1.5, 1.5}, {2.5, 2.5}});
  CHECK(stretches_of(net_of("1 0\n1 0 0\n3 0 0"), {0, 0, 0}, {1, 0, 0}) == Stretches{{1, 3}});
  CHECK_THROWS_AS(stretches_of(bowl, {0, 0, 0}, {0, 0, 0}), ArgumentError);
}

TEST_CASE("Weights of both signs, a pole and the degree 40 leave the answers true") {
  // The cylinder x² + y² = 25 without its arc from (4, -3) to (4, 3).
  const Patch arc = net_of("2 1\n4 -3 0 5\n4 -3 1 5\n6.25 0 0 -4\n6.25 0 1 -4\n4 3 0 5\n4 3 1 5");
  CHECK(stretches_of(arc, {0, -9, 0.5}, {0, 1, 0}) == Stretches{{4, 4}, {14, 14}});
  CHECK(stretches_of(arc, {9, 0, 0.5}, {-1, 0, 0}) == Stretches{{14, 14}});
  CHECK(stretches_of(arc, {3, -9, 0}, {0, 1, 0}) == Stretches{{5, 5}, {13, 13}});
  CHECK(PatchSet({&arc, 1}).nearest({-3.6, 4.8, 0.3}).distance == Approx(1));

  // The plane z = 0, where x = u / (2 u - 1).
  const Patch endless = net_of("1 1\n0 0 0 1\n0 1 0 1\n1 0 0 -1\n1 1 0 -1");
  CHECK(stretches_of(endless, {1000, 0.5, 2}, {0, 0, -1}) == Stretches{{2, 2}});
  CHECK(PatchSet({&endless, 1}).locate({1000, 0.5, 1e-4}, 1e-3).at(0).u == Approx(1000.0 / 1999));

  std::vector<ControlPoint> points;  // of z = x^40
  points.reserve(82);
  for (int k = 0; k < 82; ++k) points.push_back({{Rational(k / 2) / 40, k % 2, k / 80}});
  const Patch steep(40, 1, points);
  const PatchSet set({&steep, 1});
  const PatchSet::Hit hit = set.intersect({0, 0.3, 0.5}, {1, 0, 0}).at(0);
  CHECK(hit.distance == Approx(std::pow(0.5, 1.0 / 40)).epsilon(1e-12));
  CHECK(set.nearest(Vector3{hit.point} - 0.1 * Vector3{hit.normal}).offset == Approx(-0.1));
}

TEST_CASE("A point or a stretch that a patch covers twice has two hits") {
  // The loop is at (7, 9) where 7 u (1 - u) = 1. The ray at x = 7 also meets it at u = 1/2.
  const Patch loop = net_of("3 0\n0 0 0\n21 21 0\n-7 21 0\n14 0 0");
  const PatchSet set({&loop, 1});
  const std::vector<PatchSet::Hit> hits = set.intersect({7, 20, 0}, {0, -1, 0});
  REQUIRE(hits.size() == 3);
  CHECK(std::abs(hits[2].u - hits[1].u - std::sqrt(3.0 / 7)) < 1e-14);
  const std::vector<PatchSet::Place> places = set.locate({7, 9, 0}, 1e-9);
  REQUIRE(places.size() == 2);
  CHECK((places[0].v == 0 && places[1].v == 0 && hits[2].v == 0));
  CHECK(set.nearest({7, 20, 0}).v == 0);

  const Stretches twice{{1, 1}, {1, 1}};
  CHECK(stretches_of(net_of("0 3\n0 0 0\n21 21 0\n-7 21 0\n14 0 0"), {7, 9, 1}, {0, 0, -1}) ==
        twice);
  CHECK(stretches_of(net_of("3 0\n0 0 0\n1 1 0\n-1 1 0\n0 0 0"), {0, 0, 1}, {0, 0, -1}) == twice);
  const Patch wall =
      net_of("1 3\n0 0 0\n21 21 0\n-7 21 0\n14 0 0\n0 0 1\n21 21 1\n-7 21 1\n14 0 1");
  CHECK(stretches_of(wall, {7, 9, -1}, {0, 0, 1}) == Stretches{{1, 2}, {1, 2}});
  // The ruling of a cone and its collapsed edge are linked.
  const Patch cone = net_of("1 2\n0 0 0\n0 0 0\n0 0 0\n0 0 1\n1 0 1\n1 1 1");
  CHECK(stretches_of(cone, {0, 0, -1}, {0, 0, 1}) == Stretches{{1, 2}});
}

TEST_CASE_METHOD(Workshop, "A zero in a table of answers has no sign") {
  write("wall.bpt", "1\n1 1\n0 0 0\n0 1 0\n1 0 1e-9\n1 1 1e-9\n");
  CHECK_HAS(output("echo 0.5 0.5 1 0 0 -1 | tacit intersect wall.bpt -"),
            " 0.000000 0.000000 1.000000");
}

TEST_CASE("locate keeps to the patch and the tolerance, and names a collapsed edge once") {
  const PatchSet set({&teapot()[20], 1});
  CHECK(set.locate({0, 0, 3.15}, 1e-9).size() == 1);
  CHECK(set.locate({0, 0, 3.16}, 0.0099).empty());
  CHECK(set.locate({0, 0, 3.16}, 0.0101).at(0).distance == Approx(0.01));
  CHECK(set.locate(position_on(teapot()[20], 0.5, 1.1), 1e-6).empty());
}

TEST_CASE("Values and gradients have the stated error where terms cancel") {
  const Polynomial f = implicitize(teapot()[20]).equations.at(0);
  const PreparedPolynomial near(f, {.error = 1e-9, .centre = {0.2, -0.2, 3}});
  Random random(2);
  for (int k = 0; k < 20; ++k) {
    const Vector3 p = position_on(teapot()[20], random.uniform(), random.uniform()) +
                      Vector3{0, 0, std::pow(10, 1 - k)};
    const std::array<Rational, 3> exact{p[0], p[1], p[2]};
    CHECK(std::abs(near.value(p) / value_of(f, exact).get_d() - 1) < 1e-9);
  }
  const PreparedPolynomial cone(poly("x^2+y^2-z^2"));
  CHECK(cone.value(std::array{3.0, 4.0, 5.0}) == 0);
  CHECK(cone.value(std::array{0.0, 0.0, 1e-300}) < 0);
  CHECK(cone.value(std::array{1e300, 0.0, 0.0}) == HUGE_VAL);
  CHECK(cone.gradient(std::array{3.0, 4.0, 5.0}) == std::vector<double>{6, 8, -10});
  const PreparedPolynomial root(poly("x*z^3-y"),
                                {.number = AlgebraicNumber{"z", poly("z^2-2", {"z"}), -1.4}});
  CHECK(root.value(std::array{1.0, 0.0}) == Approx(-std::sqrt(8)));
}

TEST_CASE("Splines, triangles and geomdl's files become exact patches") {
  const std::vector<ControlPoint> bowl{{{0, 0, 0}},   {{0.5, 0, 0}},   {{1, 0, 1}},
                                       {{0, 0.5, 0}}, {{0.5, 0.5, 0}}, {{0, 1, 1}}};
  CHECK(equations_of(triangle_patch(bowl)) == Texts{"x^2+y^2-z"});
  CHECK_THROWS_AS(triangle_patch(std::span(bowl).first(5)), ArgumentError);
  const std::string arcs =
      R"({"shape": {"type": "curve", "count": 1, "data": [{"type": "spline", "degree": 2,
    "knotvector": [0, 0, 0, 0.5, 0.5, 1, 1, 1], "control_points": {"weights": [1, 1, 2, 1, 1],
    "points": [[0.1, 0], [0.1, 0.1], [0, 0.1], [-0.1, 1e-1], [-0.1, 0]]})";
  const std::vector<Patch> halves = parse_patches(arcs + "}]}}");
  REQUIRE(halves.size() == 2);
  for (const Patch& half : halves) CHECK(equations_of(half) == Texts{"100*x^2+100*y^2-1"});
  CHECK_HAS(message_of<InputError>(
                [&] { return parse_patches(arcs + R"(, "trims": {"count": 1}}]}})"); }),
            ":2: 'trims' is not supported");
}

TEST_CASE("Formulas with ranges get pieces, and the simple surface that they are near") {
  const Patch ball = formulas(
      "x = 2.000001 cos(u) cos(v), y = 2 sin(u) cos(v), z = 2 sin(v)\n0 <= u <= 2pi, v in [-1, "
      "pi/2]");
  const std::vector<Piece> pieces = approximate(ball, {1e-4}).pieces;
  CHECK(pieces.at(0).equation == poly("x^2+y^2+z^2-4"));
  CHECK(verify_pieces(ball, pieces).is_proved);
  const std::vector<Piece> plane =
      approximate(formulas("(u, v, u^7)\nu = 0..0.1, v = 0..1"), {1e-4}).pieces;
  CHECK(plane.at(0).equation == poly("z"));
  CHECK_FALSE(verify_pieces(formulas("(u, v, u^7)\nu = 0..1, v = 0..1"), plane).is_proved);
  for (const std::string bounds :
       {"0 < u < 1", "0 < u < 1, 0 < v < 1, u + v < 1", "0 < u < 1, 0 < v < u"})
    CHECK(approximate(formulas("(u, v, u v)\n" + bounds), {1e-4}).status == Status::skipped);
}

}  // namespace tacit::testing
