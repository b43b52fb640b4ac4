#include "input/models/model.hpp"
#include "support/command.hpp"
#include "support/testing.hpp"

#include <tacit/info.hpp>

#include <cmath>

namespace tacit::testing {

TEST_CASE_METHOD(Workshop, "Bodies that are read once are listed as when each is read in full") {
  const std::string file = GENERATE("parts.step", "parts.brep");
  output("write_model repeated " + file + " MM");
  Source source = Source::of(path(file));
  source.detail = cad::Detail::parts;
  const Model model = parse_model(source);
  CHECK(model.boundary()->faces.size() == 3 + 6 + 1 + 1);
  CHECK(model.repeats().face_numbers.back() == 16 * (3 + 6) + 1 + 1);

  const ModelInfo once = read_info(path(file));
  const ModelInfo full = read_info(path(file), {true});
  REQUIRE(once.bodies.size() == 34);
  REQUIRE(full.bodies.size() == 34);
  for (std::size_t k = 0; k < full.bodies.size(); ++k) {
    const BodyInfo& a = once.bodies[k];
    const BodyInfo& b = full.bodies[k];
    CHECK(std::tie(a.number, a.name, a.instance, a.face_count, a.is_closed) ==
          std::tie(b.number, b.name, b.instance, b.face_count, b.is_closed));
    CHECK(norm(Vector3{a.box[0]} - Vector3{b.box[0]}) +
              norm(Vector3{a.box[1]} - Vector3{b.box[1]}) <
          1e-8);
    if (a.inertia && b.inertia)
      CHECK(norm(Vector3{(*a.inertia)[1]} - Vector3{(*b.inertia)[1]}) < 1e-8);
  }
}

TEST_CASE_METHOD(Workshop, "The faces of 65,536 instances of a cube are held once") {
  output("write_model cubes cubes.step MM");
  Source source = Source::of(path("cubes.step"));
  source.detail = cad::Detail::parts;
  const Model model = parse_model(source);
  CHECK(model.boundary()->faces.size() == 6);
  REQUIRE(model.repeats().copies.size() == 65'535);
  const solid::Copy& last = model.repeats().copies.at(65'536);
  CHECK(last.face_offset == 6 * 65'535);
  CHECK(norm(last.motion.origin - Vector3{2520, 2520, 600}) < 1e-9);
}

}  // namespace tacit::testing
