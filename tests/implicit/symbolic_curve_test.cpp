
#include "algebra/polynomial/operations.hpp"
#include "algebra/polynomial/resultant.hpp"
#include "support/one_route.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

namespace tacit::testing {

TEST_CASE("The resultant of a cubic and its derivative is the discriminant") {
  const Polynomial cubic = poly("z^3 + x*z + y");
  const Polynomial slope = poly("3z^2 + x");
  CHECK(primitive_part(resultant_within(slope, cubic, 1e3, {}).value()) ==
        primitive_part(poly("4x^3 + 27y^2", {"x", "y"})));
  CHECK_FALSE(resultant_within(slope, cubic, 5, {}).has_value());
}

TEST_CASE("One resultant gives the walk's equation of a curve with constants") {
  const Patch patch = formulas(
      std::string("constants a, b\n") +
      GENERATE("x = a*t^3 + t; y = b*t + t^2", "x = a*t^2; y = b*t^4 + t^2", "x = a^2; y = b*t",
               "x = (a*t + 1)/(t^2 + b); y = a*t/(t^2 + b)", "x = t/a + 1/t; y = (t - b)^3/b"));
  CHECK((equation_by(symbolic_curve_route, patch, 1).value() -
         implicitize(patch, by(Method::walk)).equations.at(0))
            .is_zero());
}

}  // namespace tacit::testing
