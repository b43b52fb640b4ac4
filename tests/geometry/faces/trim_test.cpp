#include "geometry/faces/trim.hpp"

#include "base/random.hpp"
#include "support/testing.hpp"

#include <numbers>

namespace tacit {
namespace {

/// With dyadic data, its control points and weights are exact.
struct Disc {
  double u;
  double v;
  double radius;

  [[nodiscard]] Loop loop(Random& random) const {
    Loop quarters;
    Parameters a{radius, 0};
    for (int k = 0; k < 4; ++k) {
      const Parameters b{-a[1], a[0]};
      Coedge& quarter = quarters.emplace_back();
      quarter.curve = {{2, 0},
                       {{{0, 0, 0, 1, 1, 1}, {0, 1}}},
                       {{u + a[0], v + a[1], 0, 1},
                        {u + a[0] + b[0], v + a[1] + b[1], 0, 1},
                        {u + b[0], v + b[1], 0, 2}},
                       {}};
      quarter.range = random.below(2) == 0 ? std::array{0.0, 1.0} : std::array{1.0, 0.0};
      a = b;
    }
    std::swap(quarters[random.below(4)], quarters[random.below(4)]);
    return quarters;
  }

  [[nodiscard]] bool has(const Parameters& point) const {
    const Rational x = Rational(point[0]) - u;
    const Rational y = Rational(point[1]) - v;
    return x * x + y * y < Rational(radius) * radius;
  }

  /// A point at a signed distance from the rim.
  [[nodiscard]] Parameters beside(double angle, double distance) const {
    return {u + (radius + distance) * std::cos(angle), v + (radius + distance) * std::sin(angle)};
  }
};

/// The B-spline of a degree that starts at the knot i, by its recursive definition.
Rational textbook_bspline(const std::vector<double>& knots, std::size_t i, unsigned degree,
                          const Rational& t) {
  if (degree == 0) return knots[i] <= t && t < knots[i + 1] ? 1 : 0;
  const auto ramp = [&](std::size_t k) -> Rational {
    const Rational width = Rational(knots[k + degree]) - knots[k];
    return width == 0 ? Rational(0) : (t - knots[k]) / width;
  };
  return ramp(i) * textbook_bspline(knots, i, degree - 1, t) +
         (1 - ramp(i + 1)) * textbook_bspline(knots, i + 1, degree - 1, t);
}

/// The doubles next to the exact point.
Bounds textbook_point(const Nurbs& curve, const Rational& t) {
  std::array<Rational, 3> sum;
  for (std::size_t i = 0; i < curve.poles.size(); ++i) {
    const Rational weight =
        curve.poles[i][3] * textbook_bspline(curve.knots[0], i, curve.degrees[0], t);
    sum = {sum[0] + weight * curve.poles[i][0], sum[1] + weight * curve.poles[i][1],
           sum[2] + weight};
  }
  const Vector3 truncated{Rational(sum[0] / sum[2]).get_d(), Rational(sum[1] / sum[2]).get_d(), 0};
  Bounds box{truncated, truncated};
  box.add(mapped(truncated, [](double x) { return std::nextafter(x, 2 * x); }));
  return box;
}

/// Unclamped and rational, with repeated knots and spans down to 1e-12.
Nurbs random_trim_curve(Random& random, double offset) {
  Nurbs curve{{1 + static_cast<unsigned>(random.below(5)), 0}, {{{0}, {0, 1}}}, {}, {}};
  for (std::size_t count = curve.degrees[0] + 2 + random.below(5); count > 0; --count)
    curve.poles.push_back(
        {offset + random.uniform(), random.uniform() - offset, 0, 0.1 + 3 * random.uniform()});
  std::vector<double>& knots = curve.knots[0];
  while (knots.size() <= curve.poles.size() + curve.degrees[0]) {
    const bool is_short = knots.size() % 3 == 0 && curve.degrees[0] > 1;
    const double short_span = random.below(2) == 0 ? 0 : 1e-12;
    knots.push_back(knots.back() + (is_short ? short_span : 0.1 + random.uniform()));
  }
  return curve;
}

TEST_CASE("A trim has the points that exact arithmetic gives to a disc with a hole of any size") {
  Random random(1);
  for (int round = 0; round < 30; ++round) {
    const Disc outer{static_cast<double>(random.below(2000)), -300, 1024};
    const Disc hole{outer.u + static_cast<double>(random.below(500)), -100,
                    std::ldexp(1, 7 - round)};
    Face face;
    face.extent = {outer.u - 1024, outer.u + 1024, -1324, 724};
    face.loops = {hole.loop(random), outer.loop(random)};
    const Trim trim(face);
    for (int k = 0; k < 60; ++k) {
      const Disc& disc = k % 2 == 0 ? outer : hole;
      const double distance = (k % 4 < 2 ? 1 : -1) * std::pow(10, -14 * random.uniform());
      // Every third ray passes through the ends of coedges.
      const double angle = k % 3 == 0 ? 0 : 2 * std::numbers::pi * random.uniform();
      const Parameters point = disc.beside(angle, distance * std::min(1.0, disc.radius));
      const std::optional<bool> is_inside = trim.decide(point);
      if (is_inside || std::abs(distance) * std::min(1.0, disc.radius) > 1e-9)
        CHECK(is_inside == (outer.has(point) && !hole.has(point)));
    }
    const double side = hole.radius * std::numbers::sqrt2 / 2;
    const auto square = [&](double half) {
      return Extent{hole.u - half, hole.u + half, hole.v - half, hole.v + half};
    };
    CHECK_FALSE(trim.meets(square(0.99 * side)));
    CHECK(trim.meets(square(1.01 * side)));

    const auto lines = trim.lines_across(1, hole.v + 0.6 * hole.radius);
    REQUIRE(lines.size() == 2);
    CHECK(std::abs(lines[1][0][0] - hole.u - 0.8 * hole.radius) < 1e-9);
    for (std::size_t k = 0; k < 8; ++k) {
      const Disc& disc = k < 4 ? hole : outer;
      const Coedge& coedge = trim.coedges()[k];
      const Parameters from = parameters_at(coedge, coedge.range[0]);
      const Parameters to = parameters_at(coedge, coedge.range[1]);
      const bool is_anticlockwise =
          (from[0] - disc.u) * (to[1] - disc.v) > (from[1] - disc.v) * (to[0] - disc.u);
      CHECK(is_anticlockwise == (k >= 4));
    }
  }
}

TEST_CASE("Each exact point of a spline is on a trim's loops, and within its hull") {
  Random random(2);
  for (int round = 0; round < 40; ++round) {
    Coedge coedge{random_trim_curve(random, round % 2 == 0 ? 0 : 1000)};
    const auto [first, last] = coedge.curve.range(0);
    coedge.range = {std::lerp(first, last, 0.3 * random.uniform()), last};
    Face face;
    face.extent = {-1001, 1001, -1001, 1001};
    face.loops = {{coedge}};
    const Trim trim(face);
    const auto [u0, u1, v0, v1] = trim.hull();
    for (int k = 0; k < 10; ++k) {
      const Bounds point =
          textbook_point(coedge.curve, std::lerp(coedge.range[0], last, random.uniform()));
      CHECK(trim.may_cross({point.low[0], point.high[0], point.low[1], point.high[1]}));
      CHECK(point.meets({{u0, v0, 0}, {u1, v1, 0}}));
    }
    for (std::size_t k = 0; k < 4; ++k)
      CHECK(std::abs(trim.hull().at(k) - trim.extent().at(k)) < 1e-8);
  }
}

TEST_CASE("A slanted edge that passes the corner of a rectangle by 1e-12 does not meet it") {
  Face face;
  face.extent = {0, 2, 0, 2};
  face.loops = {{straight_coedge({0, 0}, {2, 0}), straight_coedge({2, 0}, {0, 2}),
                 straight_coedge({0, 2}, {0, 0})}};
  const Trim trim(face);
  CHECK_FALSE(trim.meets({1 + 1e-12, 2, 1, 2}));
  CHECK(trim.meets({1, 2, 1, 2}));
}

TEST_CASE("A long corridor of no width does not turn a loop round") {
  for (const double end : {-9.0, 0.9}) {
    for (const bool is_clockwise : {false, true}) {
      std::vector<Parameters> corners{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0.5}};
      for (int pass = 0; pass < 4; ++pass) corners.insert(corners.end(), {{end, 0.5}, {0, 0.5}});
      if (is_clockwise) std::ranges::reverse(corners);
      Face face;
      face.extent = {std::min(end, 0.0), 1, 0, 1};
      Loop& loop = face.loops.emplace_back();
      for (std::size_t k = 0; k < corners.size(); ++k)
        loop.push_back(straight_coedge(corners[k], corners[(k + 1) % corners.size()]));
      const Trim trim(face);
      double area = 0;
      for (const Coedge& coedge : trim.coedges()) {
        const Parameters from = parameters_at(coedge, coedge.range[0]);
        const Parameters to = parameters_at(coedge, coedge.range[1]);
        area += (from[0] * to[1] - from[1] * to[0]) / 2;
      }
      CHECK(area == Approx(1));
    }
  }
}

TEST_CASE("A coedge may pass the end of a periodic curve") {
  const Nurbs square{{1, 0},
                     {{{-1, 0, 1, 2, 3, 4, 5}, {0, 1}}},
                     {{0, 0, 0, 1}, {1, 0, 0, 1}, {1, 1, 0, 1}, {0, 1, 0, 1}, {0, 0, 0, 1}},
                     {true, false}};
  Face face;
  face.extent = {0, 1, 0, 1};
  face.loops = {{{square, {-1.5, 2.5}}}};
  const Trim trim(face);
  CHECK(trim.extent() == face.extent);
  for (const double u : {0.01, 0.99}) {
    CHECK(trim.decide({u, 0.01}) == true);
    CHECK(trim.decide({u, 0.99}) == true);
    CHECK(trim.decide({u, 1.01}) == false);
    CHECK_FALSE(trim.decide({u, 1}).has_value());
  }
}

TEST_CASE("A trim whose curve has a pole proves nothing") {
  Random random(3);
  Face face;
  face.extent = {-1, 1, -1, 1};
  face.loops = {Disc{0, 0, 1}.loop(random)};
  face.loops[0][0].curve.poles[1][3] = -5;
  const Trim trim(face);
  CHECK_FALSE(trim.decide({0, 0}).has_value());
  CHECK(trim.may_cross({7, 8, 7, 8}));
}

}  // namespace
}  // namespace tacit
