#include "geometry/queries/face_set.hpp"

#include "base/random.hpp"
#include "geometry/faces/trim.hpp"
#include "support/testing.hpp"

#include <functional>
#include <numbers>

namespace tacit {
namespace {

constexpr double whole_turn = 2 * std::numbers::pi;

Vector3 point_in_cube(Random& random) {
  return {2 * random.uniform() - 1, 2 * random.uniform() - 1, 2 * random.uniform() - 1};
}

/// A closed shape within the unit ball or so, and its signed distance.
struct KnownShape {
  std::string name;
  std::vector<Face> faces;
  std::function<double(const Vector3&)> distance;
};

Face primitive_face(SurfaceKind kind, double radius, double second, const Extent& extent) {
  Face face;
  static_cast<Primitive&>(face.surface) = {kind, {}, radius, second};
  face.extent = extent;
  return face;
}

/// The circle of the radius 1 in the plane z = 0, as four quadratic arcs.
Nurbs spline_circle() {
  Nurbs circle{{2, 0}, {{{0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}, {0, 1}}}, {}, {}};
  constexpr std::array<double, 9> wave{1, 1, 0, -1, -1, -1, 0, 1, 1};
  for (std::size_t k = 0; k < 9; ++k)
    circle.poles.push_back({wave.at(k), wave.at((k + 6) % 8), 0, k % 2 == 0 ? 1 : std::sqrt(0.5)});
  return circle;
}

/// A ring at a height, which faces up or down. It may be a spline.
Face ring_face(double inner, double outer, double height, bool faces_down, bool is_spline) {
  Face face = primitive_face(SurfaceKind::plane, 0, 0, {-outer, outer, -outer, outer});
  face.surface.frame.origin[2] = height;
  face.is_reversed = faces_down;
  for (const double radius : {inner, outer}) {
    Coedge rim{spline_circle(), {0, 4}};
    for (auto& pole : rim.curve.poles) pole = {radius * pole[0], radius * pole[1], 0, pole[3]};
    if (radius > 0) face.loops.push_back({rim});
  }
  if (!is_spline) return face;
  face.surface.kind = SurfaceKind::nurbs;
  const std::vector<double> knots{-2, -2, 0.1, 0.1 + 1e-9, 2, 2};
  face.surface.nurbs = {{1, 1}, {knots, knots}, {}, {}};
  for (std::size_t k = 0; k < 16; ++k)
    face.surface.nurbs.poles.push_back({knots[1 + k / 4], knots[1 + k % 4], height, 1});
  return face;
}

/// The spline that a profile in the plane y = 0 makes about the z axis.
Face turned_spline(const Nurbs& profile) {
  const Nurbs circle = spline_circle();
  Face face;
  face.surface.kind = SurfaceKind::nurbs;
  face.surface.nurbs = {{2, profile.degrees[0]}, {circle.knots[0], profile.knots[0]}, {}, {}};
  for (const auto& turn : circle.poles) {
    for (const auto& [x, y, z, weight] : profile.poles)
      face.surface.nurbs.poles.push_back({x * turn[0], x * turn[1], z, weight * turn[3]});
  }
  face.extent = {0, 4, profile.range(0)[0], profile.range(0)[1]};
  return face;
}

/// A circle about (centre, 0, 0) in the plane y = 0, from its lowest point outward.
Nurbs round_profile(double centre, double radius) {
  Nurbs profile = spline_circle();
  for (auto& pole : profile.poles)
    pole = {centre + radius * pole[1], 0, -radius * pole[0], pole[3]};
  return profile;
}

Nurbs polygon_profile(const std::vector<Parameters>& corners) {
  Nurbs profile{{1, 0}, {{{0}, {0, 1}}}, {}, {}};
  for (const auto& [out, height] : corners) {
    profile.knots[0].push_back(static_cast<double>(profile.poles.size()));
    profile.poles.push_back({out, 0, height, 1});
  }
  profile.knots[0].push_back(profile.knots[0].back());
  return profile;
}

/// The signed distance from a convex polygon that is turned about the z axis. Sides on the axis are
/// left out.
auto from_turned_polygon(const std::vector<Parameters>& corners) {
  return [corners](const Vector3& point) {
    const Vector3 own{std::hypot(point[0], point[1]), point[2], 0};
    double least = HUGE_VAL;
    bool is_inside = true;
    for (std::size_t k = 1; k < corners.size(); ++k) {
      const Vector3 start{corners[k - 1][0], corners[k - 1][1], 0};
      const Vector3 side = Vector3{corners[k][0], corners[k][1], 0} - start;
      const double share = std::clamp(dot(own - start, side) / squared(side), 0.0, 1.0);
      least = std::min(least, norm(own - start - share * side));
      is_inside = is_inside && cross(side, own - start)[2] > 0;
    }
    return is_inside ? -least : least;
  };
}

KnownShape tube_shape(double inner, bool has_splines) {
  Face outside = primitive_face(SurfaceKind::cylinder, 1, 0, {0, whole_turn, -0.5, 0.5});
  Face inside = primitive_face(SurfaceKind::cylinder, inner, 0, {-1, whole_turn - 1, -0.5, 0.5});
  inside.is_reversed = true;
  if (has_splines) {
    outside.surface.kind = SurfaceKind::extrusion;
    outside.surface.curve = {Curve::Kind::ellipse, {}, {1, 1}, {}};
    inside = turned_spline(polygon_profile({{inner, 0.5}, {inner, -0.5}}));
  }
  return {has_splines ? "spline tube" : "tube",
          {outside, inside, ring_face(inner, 1, -0.5, true, has_splines),
           ring_face(inner, 1, 0.5, false, has_splines)},
          from_turned_polygon({{inner, -0.5}, {1, -0.5}, {1, 0.5}, {inner, 0.5}, {inner, -0.5}})};
}

std::vector<KnownShape> known_shapes() {
  const auto from_ball = [](const Vector3& p) { return norm(p) - 1; };
  const auto from_torus = [](const Vector3& p) {
    return std::hypot(std::hypot(p[0], p[1]) - 0.7, p[2]) - 0.2;
  };
  Face spline_ball = turned_spline(round_profile(0, 1));
  spline_ball.extent[3] = 2;
  Face revolution = primitive_face(SurfaceKind::revolution, 0, 0, {0, whole_turn, 0, 4});
  revolution.surface.curve = {Curve::Kind::nurbs, {}, {}, round_profile(0.7, 0.2)};
  const std::vector<Parameters> cone{{0, 0}, {1, 0}, {0, 0.5}};
  return {{"ball",
           {primitive_face(SurfaceKind::sphere, 1, 0,
                           {0, whole_turn, -whole_turn / 4, whole_turn / 4})},
           from_ball},
          {"spline ball", {spline_ball}, from_ball},
          {"torus",
           {primitive_face(SurfaceKind::torus, 0.7, 0.2, {0, whole_turn, 1, 1 + whole_turn})},
           from_torus},
          {"spline torus", {turned_spline(round_profile(0.7, 0.2))}, from_torus},
          {"revolution", {revolution}, from_torus},
          {"cone",
           {primitive_face(SurfaceKind::cone, 1, -2, {0, whole_turn, 0, std::hypot(1, 0.5)}),
            ring_face(0, 1, 0, true, false)},
           from_turned_polygon(cone)},
          {"creased cone", {turned_spline(polygon_profile(cone))}, from_turned_polygon(cone)},
          tube_shape(0.6, false),
          tube_shape(0.6, true)};
}

/// A similarity, which is a mirror half of the time.
Frame random_similarity(Random& random) {
  const Vector3 x = normalized(point_in_cube(random));
  const Vector3 y = normalized(cross(x, point_in_cube(random)));
  const double scale = std::pow(10, 4 * random.uniform() - 2);
  return {10 * scale * point_in_cube(random),
          {x, y, (random.below(2) == 0 ? 1 : -1) * cross(x, y)},
          scale};
}

FaceSet placed_set(std::vector<Face> faces, const Frame& frame, double accuracy) {
  for (Face& face : faces) face.placement = frame;
  return {std::move(faces), accuracy};
}

/// On axes, centres, seams and planes of symmetry, or anywhere, or far away.
Vector3 telling_point(Random& random) {
  Vector3 point = (random.below(8) == 0 ? 1e3 : 1.3) * point_in_cube(random);
  if (random.below(2) == 0) return point;
  constexpr std::array marks{0.0, 0.0, 0.0, 0.5, -0.5, 0.6, 0.7, 1.0, 0.1, 0.2};
  for (double& x : point) x = random.below(4) == 0 ? x : marks.at(random.below(marks.size()));
  return point;
}

TEST_CASE("The nearest point, the safety and the side of a point are those of closed forms") {
  Random random(1);
  for (const KnownShape& shape : known_shapes()) {
    for (const Frame& frame : {Frame(), random_similarity(random)}) {
      const double accuracy = std::pow(10, -4 - 3 * random.uniform());
      const FaceSet set = placed_set(shape.faces, frame, accuracy * frame.scale);
      for (int round = 0; round < 60; ++round) {
        const Vector3 own = telling_point(random);
        CAPTURE(shape.name, accuracy, frame.scale, own[0], own[1], own[2]);
        const Vector3 point = frame.apply(own);
        const double expected = std::abs(shape.distance(own));
        const FaceSet::Nearest found = set.nearest(point).value();
        CHECK(std::abs(found.distance / frame.scale - expected) <= accuracy);
        CHECK(std::abs(shape.distance(frame.inverse()->apply(found.point))) < 1e-8);
        CHECK(norm(set.faces()[found.face].at(found.place).position - found.point) <
              1e-9 * frame.scale);
        const double quick = set.distance(point, HUGE_VAL, found.face)->distance / frame.scale;
        CHECK((quick >= expected - 1e-9 && quick <= expected + accuracy));
        const double safety = set.safety(point) / frame.scale;
        CHECK((safety <= expected + 1e-12 && safety >= expected / 2 - 1e-8));
        if (expected < 10 * accuracy) continue;
        CHECK(set.contains(point) == (shape.distance(own) < 0));
        CHECK_FALSE(set.distance(point, (expected - 2 * accuracy) * frame.scale));
        if (!found.is_on_edge && shape.name != "creased cone" && expected > 0.01)
          CHECK(dot(found.normal, point - found.point) / frame.scale ==
                Approx(shape.distance(own)).epsilon(0.01));
      }
    }
  }
}

TEST_CASE("Among many rings and notched plates that cross each other, the nearest one is found") {
  constexpr double accuracy = 1e-6;
  Random random(5);
  std::vector<Face> faces(90);
  for (std::size_t k = 0; k < faces.size(); ++k) {
    faces[k] = ring_face(0.6, 1, 0, false, k % 2 == 0);
    const std::array<Parameters, 6> corners{{{-1, -1}, {1, -1}, {1, 0}, {0, 0}, {0, 1}, {-1, 1}}};
    if (k % 3 == 0) faces[k].loops = {{}};
    for (std::size_t j = 0; j < 6 && k % 3 == 0; ++j)
      faces[k].loops[0].push_back(straight_coedge(corners.at(j), corners.at((j + 1) % 6)));
    faces[k].placement = {(k % 3 == 0 ? 3 : 0.05) * point_in_cube(random),
                          random_similarity(random).axes};
  }
  const auto distance_from = [&](std::size_t k, const Vector3& point) {
    const Vector3 own = faces[k].placement.inverse()->apply(point);
    const double out = std::hypot(own[0], own[1]);
    if (k % 3 != 0) return std::hypot(out - std::clamp(out, 0.6, 1.0), own[2]);
    return std::sqrt(std::min(Bounds{{-1, -1, 0}, {1, 0, 0}}.squared_distance(own),
                              Bounds{{-1, -1, 0}, {0, 1, 0}}.squared_distance(own)));
  };
  const FaceSet set(faces, accuracy);
  for (int round = 0; round < 150; ++round) {
    const Vector3 point = std::pow(4, round % 3 - 1) * point_in_cube(random);
    double expected = HUGE_VAL;
    for (std::size_t k = 0; k < faces.size(); ++k)
      expected = std::min(expected, distance_from(k, point));
    const FaceSet::Distance found = set.distance(point).value();
    CHECK((found.distance >= expected - 1e-8 && found.distance <= expected + accuracy));
    CHECK(distance_from(found.face, point) <= expected + accuracy);
    CHECK(std::abs(set.nearest(point)->distance - expected) <= accuracy);
    CHECK((set.safety(point) <= expected && set.safety(point) >= expected / 2 - 1e-8));
  }
}

std::vector<FaceSet::Change> changes_along(const FaceSet& set, const Vector3& origin,
                                           const Vector3& direction) {
  std::vector<FaceSet::Change> changes;
  while (const auto next = set.first_change(
             origin, direction, changes.empty() ? -HUGE_VAL : changes.back().distance, HUGE_VAL))
    changes.push_back(*next);
  return changes;
}

/// The changes must alternate, lie on the boundary, and leave each sample of the ray on its side.
void check_ray(const KnownShape& shape, const FaceSet& set, const Frame& frame,
               const Vector3& start, const Vector3& along) {
  CAPTURE(shape.name, frame.scale, start[0], start[1], start[2], along[0], along[1], along[2]);
  const Vector3 origin = frame.apply(start);
  const Vector3 direction = normalized(frame.turn(along));
  const std::vector<FaceSet::Change> changes = changes_along(set, origin, direction);
  REQUIRE(changes.size() % 2 == 0);
  for (std::size_t k = 0; k < changes.size(); ++k) {
    CHECK(changes[k].is_entry == (k % 2 == 0));
    CHECK(std::abs(shape.distance(start + changes[k].distance / frame.scale * along)) < 1e-6);
  }
  int wrong = 0;
  for (int k = -100; k <= 100; ++k) {
    const double t = k / 50.0 - dot(start, along);
    const double distance = shape.distance(start + t * along);
    const auto passed = std::ranges::count_if(
        changes, [&](const auto& own) { return own.distance < t * frame.scale; });
    wrong += std::abs(distance) > 1e-6 && (passed % 2 == 1) != (distance < 0) ? 1 : 0;
  }
  CHECK(wrong == 0);
}

TEST_CASE("A ray changes sides as closed forms say, also through edges and poles and along faces") {
  Random random(2);
  for (const KnownShape& shape : known_shapes()) {
    for (const Frame& frame : {Frame(), random_similarity(random)}) {
      const FaceSet set = placed_set(shape.faces, frame, 1e-6 * frame.scale);
      for (int round = 0; round < 40; ++round) {
        const Vector3 start = telling_point(random);
        const Vector3 along =
            round % 2 == 0 ? Frame().axes.at(random.below(3)) : telling_point(random) - start;
        if (squared(along) > 0) check_ray(shape, set, frame, start, normalized(along));
      }
    }
  }
}

TEST_CASE("Faces that are stretched and sheared keep their sides and their box") {
  Random random(3);
  const Frame frame{{3, 2, 1}, {{{2, 0, 0}, {0.5, 1, 0}, {0, 0, -0.25}}}};
  for (const KnownShape& shape : known_shapes()) {
    const FaceSet set = placed_set(shape.faces, frame, 1e-6);
    Bounds reached;
    for (int round = 0; round < 40; ++round) {
      const Vector3 own = point_in_cube(random);
      const Vector3 other = point_in_cube(random);
      CAPTURE(shape.name, round);
      CHECK(set.contains(frame.apply(own)) == (shape.distance(own) < 0));
      CHECK(set.parity(frame.apply(own), frame.apply(other)) ==
            (shape.distance(own) * shape.distance(other) < 0));
      const Vector3 far =
          (round % 2 == 0 ? 1e5 : -1e5) * Frame().axes.at(static_cast<std::size_t>(round) % 3);
      if (round < 6) reached.add(set.nearest(far)->point);
    }
    CHECK((set.box().contains(reached.low) && set.box().contains(reached.high)));
    CHECK(set.box().diagonal() < 1.02 * reached.diagonal());
  }
}

TEST_CASE("A wall far thinner than the accuracy has two sides") {
  for (const bool has_splines : {false, true}) {
    const FaceSet set =
        placed_set(tube_shape(1 - 5e-7, has_splines).faces, {{}, Frame().axes, 1000}, 0.02);
    for (const double y : {0.0, 123.0}) {
      const std::vector<FaceSet::Change> changes = changes_along(set, {-2000, y, 7}, {1, 0, 0});
      REQUIRE(changes.size() == 4);
      CHECK(changes[1].distance - changes[0].distance == Approx(5e-4).epsilon(0.01));
    }
  }
}

TEST_CASE("No ray leaks through an opening within the tube of an edge") {
  constexpr double gap = 0.01;
  KnownShape shape = tube_shape(0.6, false);
  shape.faces[3].surface.frame.origin[2] += gap;
  for (Loop& loop : shape.faces[3].loops) loop[0].gap = gap;
  const FaceSet set(shape.faces, 1e-6);
  const Vector3 inside{0.8, 0.1, 0.4};
  Random random(4);
  for (int round = 0; round < 20; ++round) {
    const double angle = 0.3 * random.uniform();
    const Vector3 opening{std::cos(angle), std::sin(angle), 0.5 + gap * random.uniform()};
    const Vector3 direction = normalized(opening - inside);
    CHECK_FALSE(set.parity(inside, inside + direction));
    const FaceSet::Change change = set.first_change(inside, direction, 0, HUGE_VAL).value();
    CHECK_FALSE(change.is_entry);
    CHECK(norm(inside + change.distance * direction - opening) < 4 * gap);
  }
  CHECK(set.contains({0.997, 0, 0.503}));
  CHECK_FALSE(set.contains({1.003, 0, 0.513}));
}

TEST_CASE("Where a gap makes two faces cross beside a knife edge, rays and sides agree") {
  constexpr double gap = 1e-3;
  constexpr double height = 0.01;
  // A lens whose upper half is too low by the gap, so that the halves cross at the radius 0.95.
  std::vector faces{turned_spline(polygon_profile({{0, -height}, {1, 0}})),
                    turned_spline(polygon_profile({{1, -gap}, {0, height - gap}}))};
  for (Face& face : faces) {
    face.loops = {loop_around(face.extent)};
    for (Coedge& coedge : face.loops[0]) coedge.gap = gap;
  }
  const FaceSet set(faces, 1e-6);
  for (const double radius : {0.5, 0.9, 0.97, 0.99}) {
    CAPTURE(radius);
    const Vector3 origin{0.6 * radius, 0.8 * radius, 0};
    const Vector3 up{0, 0, 1};
    const double rise = height * (1 - radius);
    const auto [low, high] = std::minmax({-rise, rise - gap});
    CHECK(set.side_of(origin + (low + high) / 2 * up) == true);
    const std::vector<FaceSet::Change> changes = changes_along(set, origin, up);
    REQUIRE(changes.size() == 2);
    for (const bool is_entry : {true, false}) {
      const auto wanted = is_entry ? FaceSet::Wanted::entry : FaceSet::Wanted::exit;
      for (const FaceSet::Change& change :
           {changes[is_entry ? 0 : 1], set.first_change(origin, up, -1, 1, wanted).value(),
            set.first_change(origin, up, is_entry ? -1 : (low + high) / 2, 1).value()}) {
        CHECK(change.distance == Approx(is_entry ? low : high).margin(1e-12));
        CHECK(change.is_entry == is_entry);
        CHECK((change.normal[2] < 0) == is_entry);
      }
    }
  }
}

TEST_CASE("From a point of the boundary, a ray finds the entry or the exit that is asked for") {
  const FaceSet set(tube_shape(0.6, false).faces, 1e-6);
  const auto next = [&](double sense, FaceSet::Wanted wanted) {
    return set.first_change({0, 0.6, 0}, {0, sense, 0}, -1e-6, HUGE_VAL, wanted).value().distance;
  };
  CHECK(next(1, FaceSet::Wanted::entry) == Approx(0).margin(1e-12));
  CHECK(next(1, FaceSet::Wanted::exit) == Approx(0.4));
  CHECK(next(-1, FaceSet::Wanted::exit) == Approx(0).margin(1e-12));
  CHECK(next(-1, FaceSet::Wanted::entry) == Approx(1.2));
}

}  // namespace
}  // namespace tacit
