#include "support/polynomials.hpp"
#include "support/testing.hpp"

namespace tacit::testing {

TEST_CASE("Images that are not hypersurfaces get their ideals") {
  CHECK(equations_of(formulas("x = t; y = t^2; z = t^3")) == Texts{"y^2-x*z", "x*y-z", "x^2-y"});
  CHECK(equations_of(formulas("x = u + v; y = (u + v)^2; z = (u + v)^4 - 1")) ==
        Texts{"y^2-z-1", "x^2-y"});
  CHECK(equations_of(formulas("x = 1/3; y = -2; z = 0")) == Texts{"z", "y+2", "3*x-1"});
  CHECK(equations_of(formulas("x = u*v; y = u + v")).empty());
  CHECK(equations_of(formulas("x = t; y = s; where 0 = 1")) == Texts{"1"});
  CHECK(equations_of(Patch(1, 1, {{{0, 0, 1}}, {{0, 0, 1}}, {{2, 4, 1}}, {{2, 4, 1}}})) ==
        Texts{"z-1", "2*x-y"});
  CHECK(implicitize(formulas("x = t; y = t^2; z = t^3"), by(Method::direct)).status ==
        Status::failed);
}

TEST_CASE("Any number of parameters and coordinates is taken") {
  CHECK(equations_of(formulas("a = p*r; b = p*s; c = q*r; d = q*s")) == Texts{"b*c-a*d"});
  CHECK(equations_of(formulas("x = t^70001; y = t^2")) == Texts{"y^70001-x^2"});
}

TEST_CASE("Trigonometric parametrizations give the classical equations") {
  const auto equation = [](const std::string& text) { return equations_of(formulas(text)).at(0); };
  CHECK(equation("x = cos(t); y = cos(3t)") == "4*x^3-3*x-y");
  CHECK(equation("x = sin(t/2); y = cos(t)") == "2*x^2+y-1");
  CHECK(equation("x = tan(t); y = sec(t)") == "x^2-y^2+1");
  CHECK(equation("x = cos(t)^3; y = sin^3(t)") ==
        poly("(x^2 + y^2 - 1)^3 + 27x^2*y^2").to_string());
  CHECK(equation("x = (3 + cos(v))cos(u); y = (3 + cos(v))sin(u); z = sin(v)") ==
        poly("(x^2 + y^2 + z^2 + 8)^2 - 36(x^2 + y^2)").to_string());
  CHECK(equation("x = cos(a); y = cos(b); z = cos(a - b)") ==
        poly("2x*y*z - x^2 - y^2 - z^2 + 1").to_string());
}

TEST_CASE("Constants stay in the result, after the coordinates") {
  const Implicitization ellipse = implicitize(read_patches(example("ellipse.param")).at(0));
  CHECK(ellipse.variables == Texts{"x", "y", "a", "b"});
  CHECK(texts(ellipse.equations) == Texts{"y^2*a^2+x^2*b^2-a^2*b^2"});
}

TEST_CASE("The envelope has the three factors of Lichtblau's example 4") {
  const Implicitization envelope = implicitize(read_patches(example("envelope.param")).at(0));
  REQUIRE(envelope.status == Status::certified);
  CHECK(
      envelope.equations.at(0) ==
      poly(
          "(-5x + 5x^2 + 5x^3 - 5x^4 + x^5 - y)(5 + 5x - 20x^3 + 16x^5 + 4y)"
          "(5400 + 11700x - 8675x^2 - 37800x^3 - 20600x^4 + 14880x^5 + 13680x^6 - 1920x^7 - 3200x^8"
          " + 256x^10 - 1980y - 6230x*y - 7280x^2*y - 3800x^3*y - 800x^4*y - 32x^5*y + y^2)",
          {"x", "y"}));
  CHECK(factor(envelope.equations.at(0)).size() == 3);
}

TEST_CASE("Relations keep the angle pi, lose their poles, and leave no repeated factor") {
  CHECK(equations_of(formulas("x = cos(a); y = t; where sin(a) = 0")) == Texts{"x^2-1"});
  CHECK(equations_of(formulas("x = s; y = t; where s*t/s = 0")) == Texts{"y"});
  CHECK(equations_of(formulas("x = 1/s; y = t; where s*(s - 2) = 0")) == Texts{"2*x-1"});
  CHECK(equations_of(formulas("x = s; y = t; where (s - t)^3 = 0")) == Texts{"x-y"});
  CHECK(equations_of(formulas("x = s; y = t; where x^2 + y^2 = 1")) == Texts{"x^2+y^2-1"});
}

}  // namespace tacit::testing
