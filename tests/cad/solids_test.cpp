#include <tacit/solid.hpp>

#include "support/testing.hpp"

#include <cmath>

namespace tacit::testing {

#ifndef TACIT_HAS_SANITIZERS  // they make these two fine solids take minutes
TEST_CASE("Small parts at the walls of a cell have the distances that Open CASCADE finds") {
  const auto [file, point, truth] = GENERATE(table<std::string, Solid::Vector, double>(
      {{"Pump_Nut.brep", {96.8182, 277.0998, -6.1912}, -0.923348},
       {"Ball.brep", {5.61003, 9.84356, 16.50739}, 0.076368}}));
  const Solid solid = read_solid("/usr/share/opencascade/data/occ/" + file);
  CHECK(std::abs(solid.distance(point).distance - truth) <=
        solid.tolerance() + std::abs(truth) / 100);
}
#endif

}  // namespace tacit::testing
