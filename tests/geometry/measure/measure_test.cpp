#include "base/random.hpp"
#include "base/text.hpp"
#include "geometry/faces/trim.hpp"
#include "geometry/measure/body_facts.hpp"
#include "geometry/measure/quadrature.hpp"
#include "support/command.hpp"
#include "support/testing.hpp"

#include <tacit/solid.hpp>

#include <numbers>

namespace tacit::testing {
namespace {

constexpr double whole_circle = 2 * std::numbers::pi;

bool has_digits(double found, double expected, int digits = 10) {
  return std::abs(found - expected) <= std::pow(10, -digits) * std::abs(expected);
}

measure::Measured measured(const std::vector<Face>& faces) {
  std::vector<const Face*> all;
  all.reserve(faces.size());
  for (const Face& face : faces) all.push_back(&face);
  return measure::measure_body(all, {});
}

Face revolved_face(Surface::Kind kind, double radius, double second, double from, double to) {
  Face face;
  face.surface.kind = kind;
  face.surface.radius = radius;
  face.surface.second = second;
  face.extent = {0, whole_circle, from, to};
  return face;
}

}  // namespace

TEST_CASE("Quadrature is exact for polynomials, and its error estimate holds at a peak") {
  for (int degree = 0; degree <= 19; ++degree) {
    const auto power = [degree](double x) { return measure::Integrals<1>{{std::pow(x, degree)}}; };
    const double exact = (std::pow(2, degree + 1) - 1) / (degree + 1);
    CHECK(has_digits(measure::gauss<3>(power, 1, 2).values[0], exact, 13) == (degree <= 5));
    CHECK(has_digits(measure::integrate(power, 1, 2, 0, 0).values[0], exact, 13));
  }
  const auto peak = [](double x) { return measure::Integrals<1>{{1 / (1 + x * x)}}; };
  const measure::Integrals<1> total = measure::integrate(peak, -30, 100, 1e-9);
  CHECK(std::abs(total.values[0] - std::atan(30) - std::atan(100)) <= total.error);
  CHECK(total.error < 1e-8);
}

TEST_CASE("A torus anywhere has the measures of the textbook") {
  Random random(5);
  for (int k = 0; k < 10; ++k) {
    const double r = 0.01 + random.uniform();
    const double major = r + 5 * random.uniform();
    const Vector3 axis = normalized({random.uniform(), random.uniform() - 0.5, 0.3});
    Face face = revolved_face(Surface::Kind::torus, major, r, 0, whole_circle);
    face.placement = {{100, -7, 1e3 * random.uniform()},
                      {perpendicular_to(axis), cross(axis, perpendicular_to(axis)), axis},
                      k % 2 == 0 ? 1.0 : -1.0};
    const measure::BodyFacts facts = measured({face}).facts;
    const double volume = whole_circle * whole_circle / 2 * major * r * r;
    CHECK(has_digits(facts.volume, volume));
    CHECK(has_digits(facts.area, whole_circle * whole_circle * major * r));
    CHECK(norm(facts.centroid - face.placement.origin) < 1e-9);
    CHECK(
        has_digits(dot(axis, times(facts.inertia, axis)), volume * (major * major + 0.75 * r * r)));
    CHECK(has_digits(facts.box.high[0] - 100, major * std::sqrt(1 - axis[0] * axis[0]) + r, 8));
    CHECK(facts.error < 1e-6);
  }
}

TEST_CASE("A slender tube keeps its digits, and one without an end leaks") {
  const auto ring = [](double height, bool is_reversed) {
    Face face = revolved_face(Surface::Kind::cone, 0, std::tan(whole_circle / 4), 2.5, 3);
    face.placement.origin[2] = height;
    face.is_reversed = is_reversed;
    return face;
  };
  std::vector faces{revolved_face(Surface::Kind::cylinder, 3, 0, 0, 6000),
                    revolved_face(Surface::Kind::cylinder, 2.5, 0, 0, 6000), ring(0, false),
                    ring(6000, true)};
  faces[1].is_reversed = true;
  const measure::Measured whole = measured(faces);
  CHECK(has_digits(whole.facts.volume, whole_circle / 2 * 2.75 * 6000));
  CHECK(has_digits(whole.facts.inertia[2][2], whole.facts.volume * (9 + 6.25) / 2));
  CHECK(whole.leak < 1e-12);
  faces.pop_back();
  CHECK(measured(faces).facts.error > 0.1);
}

TEST_CASE_METHOD(Workshop, "info tells bodies from sheets, and a saved solid keeps the facts") {
  const Json pillow = run("tacit info patches/pillow.bpt --format json").records().at(0);
  CHECK(pillow["closed"] == true);
  CHECK(pillow["faces"] == 2);
  output("tacit solid patches/pillow.bpt --tolerance 0.01 -o p.solid");
  CHECK(run("tacit info p.solid --format json").records().at(0) == pillow);
  const Json square =
      run("echo '1\n1 1\n0 0 0\n0 2 0\n3 0 0\n3 2 0' | tacit info - --format json").records().at(0);
  CHECK(square["closed"] == false);
  CHECK(square["volume"].is_null());
  CHECK(has_digits(square["area"], 6));
}

TEST_CASE("A solid of version 1 says what it lacks, and one of version 2 lacks nothing") {
  const std::filesystem::path data = std::filesystem::path(TACIT_SOURCE_DIR) / "tests/data";
  const ModelInfo first = read_info(data / "version1.solid");
  CHECK_HAS(first.notes.at(0), "lacks names");
  CHECK_FALSE(first.bodies.at(0).area);
  CHECK(read_solid(data / "version1.solid").to_bytes() == read_bytes(data / "version1.solid"));
  const ModelInfo second = read_info(data / "version2.solid");
  CHECK(second.notes.empty());
  CHECK(
      has_digits(second.bodies.at(0).volume.value_or(0), first.bodies.at(0).volume.value_or(0), 1));
  CHECK(second.bodies.at(0).face_count == 2);
}

}  // namespace tacit::testing
