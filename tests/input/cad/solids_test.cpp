#include <tacit/body_shape.hpp>
#include <tacit/solid.hpp>

#include "support/command.hpp"
#include "support/random_geometry.hpp"
#include "support/testing.hpp"

#include <cmath>

namespace tacit::testing {

#ifndef TACIT_HAS_SANITIZERS  // they make these fine solids take minutes
TEST_CASE_METHOD(Workshop, "A search that ends at a pole takes little memory") {
  CHECK_HAS(output("ulimit -v 2000000; tacit solid /usr/share/opencascade/data/occ/Pump_Nut.brep "
                   "--tolerance 0.107 "
                   "--threads 1 -o s"),
            "checked: 1 body");
}

TEST_CASE("Small parts at the walls of a cell have the distances that Open CASCADE finds") {
  const auto [file, point, truth] = GENERATE(table<std::string, Solid::Vector, double>(
      {{"Pump_Nut.brep", {96.8182, 277.0998, -6.1912}, -0.923348},
       {"Ball.brep", {5.61003, 9.84356, 16.50739}, 0.076368}}));
  const Solid solid = read_solid("/usr/share/opencascade/data/occ/" + file);
  CHECK(std::abs(solid.distance(point).distance - truth) <=
        solid.tolerance() + std::abs(truth) / 100);
}

TEST_CASE("A sliver at a corner of a cell is on the side where Open CASCADE finds it") {
  const Solid solid = read_solid("/usr/share/opencascade/data/occ/CrankArm.brep");
  const Solid::Vector point{142.699597, 6.226164, -119.923068};
  CHECK(solid.contains(point));
  CHECK(std::abs(solid.distance(point).distance + 0.0023005) <= solid.tolerance());
}

TEST_CASE("Distances from within a narrow fillet are those that Open CASCADE finds") {
  const Solid solid = read_solid("/usr/share/opencascade/data/step/linkrods.step");
  for (const auto& [point, truth] :
       {std::pair<Solid::Vector, double>{{6.14815586, 3.48902866, 0.34687005}, 0.1313707},
        {{6.25189094, 3.21646989, 0.3733857}, 0.1044037}})
    CHECK(std::abs(solid.distance(point).distance - truth) <= solid.tolerance());
}

TEST_CASE("A step beside a fillet ends where the side changes, within Geant4's tolerance") {
  const Solid solid = read_solid("/usr/share/opencascade/data/step/linkrods.step", {0.01});
  const BodyShape shape(solid, 1);
  Random random(1);
  int exits = 0;
  int faults = 0;
  while (exits < 100'000) {
    const Vector3 origin = random_point({{solid.box()[0]}, {solid.box()[1]}}, random);
    if (!solid.contains(origin)) continue;
    const Vector3 direction = random_direction(random);
    const Vector3 end = origin + solid.step({origin, direction}, 1).distance * direction;
    faults += shape.side_of(end + 1e-9 * direction, 0.5e-9) == BodyShape::Side::inside ? 1 : 0;
    ++exits;
  }
  CHECK(faults == 0);
}
#endif

}  // namespace tacit::testing
