#include <tacit/solid.hpp>

#include "geometry/faces/trim.hpp"
#include "solid/rules/builder.hpp"
#include "support/random_geometry.hpp"
#include "support/testing.hpp"

#include <numbers>

namespace tacit::testing {
namespace {

Face round_face(Surface::Kind kind, double radius, double second, const Extent& extent) {
  Face face;
  face.surface.kind = kind;
  face.surface.radius = radius;
  face.surface.second = second;
  face.extent = extent;
  face.loops = {loop_around(extent)};
  return face;
}

/// Two cones that share the unit circle, with their tips at z = -1 and z = 1.
std::vector<Face> spindle() {
  return {round_face(Surface::Kind::cone, 1, 1, {0, 2 * std::numbers::pi, -std::sqrt(2.0), 0}),
          round_face(Surface::Kind::cone, 1, -1, {0, 2 * std::numbers::pi, 0, std::sqrt(2.0)})};
}

double spindle_distance(const Vector3& p) {
  const double out = std::hypot(p[0], p[1]);
  const double along = std::clamp((1 - out + std::abs(p[2])) / 2, 0.0, 1.0);
  return std::copysign(std::hypot(out - 1 + along, std::abs(p[2]) - along),
                       out + std::abs(p[2]) - 1);
}

Frame random_motion(Random& random, double reach) {
  const Vector3 x = random_direction(random);
  const Vector3 y = normalized(cross(x, random_direction(random)));
  return {reach * random_direction(random), {x, y, cross(x, y)}};
}

void place(Boundary& boundary, std::vector<Face> faces, const Frame& frame, std::uint32_t body) {
  for (Face& face : faces) {
    face.placement = frame;
    face.body = body;
    boundary.faces.push_back(std::move(face));
  }
}

}  // namespace

TEST_CASE("Moving, turning and scaling a part changes no answer, on its axis or off it") {
  const bool is_torus = GENERATE(false, true);
  const double scale = GENERATE(1e-3, 1.0, 1e4);
  const auto truth = [&](const Vector3& p) {
    return is_torus ? std::hypot(std::hypot(p[0], p[1]) - 2, p[2]) - 1 : spindle_distance(p);
  };
  Random random(3);
  Frame frame = random_motion(random, 200 * scale);
  frame.scale = scale;
  Boundary boundary;
  place(boundary,
        is_torus ? std::vector{round_face(Surface::Kind::torus, 2, 1,
                                          {0, 2 * std::numbers::pi, 0, 2 * std::numbers::pi})}
                 : spindle(),
        frame, 0);
  const Solid solid = solid::build(boundary, "f", {}, {1e-4 * scale}, {});
  CHECK(solid.proved_count() == 1);
  int faults = 0;
  for (int k = 0; k < 1000; ++k) {
    Vector3 p = random_point({{-3, -3, -3}, {3, 3, 3}}, random);
    if (k % 4 == 0) p[0] = p[1] = 0;
    faults += std::abs(solid.distance(frame.apply(p)).distance / scale - truth(p)) <= 1e-4 ? 0 : 1;
  }
  CHECK(faults == 0);
}

TEST_CASE("A part is stored once, and each copy has its own place, faces and measures") {
  Random random(4);
  Boundary boundary;
  std::vector<Frame> frames;
  place(boundary, spindle(), frames.emplace_back(), 1);
  const std::size_t one = solid::build(boundary, "f", {}, {1e-3}, {}).to_bytes().size();
  for (std::uint32_t k = 1; k < 20; ++k) {
    Frame& frame = frames.emplace_back(random_motion(random, 0));
    frame.origin = {3.0 * k, 1, 2};
    place(boundary, spindle(), frame, k + 1);
  }
  const std::string bytes = solid::build(boundary, "f", {}, {1e-3}, {}).to_bytes();
  CHECK(bytes.size() < one + 20UL * 350);
  const Solid solid = parse_solid(bytes);
  CHECK(solid.proved_count() == 20);
  const std::vector<BodyInfo> bodies = solid.bodies();
  for (std::uint32_t k = 0; k < 20; ++k) {
    const Frame& frame = frames[k];
    const Solid::Hit hit = solid.raycast({frame.origin, frame.turn({1, 0, 1})});
    CHECK(std::pair(hit.body, hit.face) == std::pair(k + 1, 2 * k + 2));
    CHECK(norm(Vector3{hit.normal} - frame.turn(normalized({1, 0, 1}))) < 1e-9);
    CHECK(solid.distance(frame.apply(Vector3{0.3, 0, -0.3})).face == 2 * k + 1);
    // About its axis, each cone has the moment pi / 10.
    const auto& [x, y, z] = bodies[k].inertia.value_or(std::array<BodyInfo::Vector, 3>());
    CHECK(norm(times({Vector3{x}, Vector3{y}, Vector3{z}}, frame.axes[2]) -
               std::numbers::pi / 5 * frame.axes[2]) < 1e-6);
  }
}

TEST_CASE("An open shell refuses its assembly, or is left out with a note") {
  Boundary boundary;
  place(boundary, spindle(), {}, 1);
  place(boundary, {spindle().front()}, {{5, 0, 0}}, 2);
  CHECK_HAS(message_of<InputError>([&] { return solid::build(boundary, "f", {}, {}, {}); }),
            "--skip-open");
  const Solid solid = solid::build(boundary, "f", {}, {0, true}, {});
  CHECK(solid.body_count() == 1);
  CHECK(solid.notes() == std::vector<std::string>{"f: left out an open shell: face 3"});
}

}  // namespace tacit::testing
