#include "input/models/model.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

namespace tacit::testing {

TEST_CASE("Formulas read the same however they are typed") {
  const std::uint64_t circle =
      parse_model({"x = (1 - t^2)/(1 + t^2)\ny = 2*t/(1 + t^2)\n", "f"}).digest();
  const std::string text = GENERATE(
      "\xef\xbb\xbfx(t) = (1 − t²)/(1 + t**2);\r\n\r\ny(t) = 2t/(1 + t^2)  # the circle\r\n",
      "The unit circle\nx = (1 - t)(1 + t)/(1 + t t), y = 2·t÷(1+t^2)",
      "x := [1 - θ^2]/[1 + θ^2]; y := 2 θ (1 + θ^2)^-1;",
      "x = 1/(1 + t^2) -\n  t^2/(1 + t^2)\ny = t/(1 + t^2)\n  + t/(1 +\n t^2)",
      "x = (0,5 - 0,5 t²)/(5e-1 + 5.0D-1 t^2)\ny = t(x + 1)", "x = cos(a)\ny = Sin[a]");
  CAPTURE(text);
  CHECK(parse_model({text, "f"}).digest() == circle);
}

TEST_CASE("Operators bind as in mathematics") {
  CHECK(poly("-x^2") == poly("-(x^2)"));
  CHECK(poly("2^3^2") == poly("512"));
  CHECK(poly("2x^2y") == poly("2*(x^2)*y"));
  CHECK(poly("12/2/3*x - -1") == poly("2x + 1"));
  CHECK(poly("x - y - z") == poly("x - (y + z)"));
  CHECK(parse_polynomial("x/6 + 0.25", {"x"}).denominator == 12);
  CHECK(equations_of(formulas("x = x; y = x^2")) == Texts{"x^2-y"});
}

TEST_CASE("What could be misread, or is not algebraic, is refused with its line and the cause") {
  const auto [line, cause] = GENERATE(table<std::string, std::string>({
      {"y = exp(t)", "not algebraic"},
      {"y = 2^t", "not algebraic"},
      {"y = sin(t)", "is an angle on line 2 and stands bare on line 1"},
      {"y = cos(s^2)", "not algebraic"},
      {"y = cos(s + 1)", "not algebraic"},
      {"y = pi*t", "not algebraic"},
      {"y = sqrt(-2)", "not real"},
      {"y = t^(1/1000)", "limit"},
      {"y = f(t)", "not a known function"},
      {"y = sin s/2", "sin(a/b) or sin(a)/b"},
      {"y = acos(s)", "write a*cos"},
      {"let k = k + 1; y = k", "in terms of itself"},
      {"y = sin^-1(s)", "expected a number"},
      {"y = 1/2t", "unclear"},
      {"y = s + 1/st", "add brackets"},
      {"y = e + 2e+1", "could be a number"},
      {"y = 1,000 t", "thousands"},
      {"y = t 2", "missing before '2'"},
      {"y = ∫t", "unexpected character"},
      {"y = (t", "expected ')'"},
      {"y = t +", "the text ends"},
      {"y t^2", "expected '='"},
      {"x = t^2", "defined twice"},
      {"y = y + 1", "in terms of itself"},
      {"y = 1/(t - t)", "division by zero"},
      {"y = (1 + t)^4294967296", "above the limit"},
      {"y = (1 + t)^1000000", "limit"},
      {"y = (1 + s + t + u + v + w)^100", "limit"},
      {"y = 9^9^9", "limit"},
      {"y = (t^1000000)^3", "degree is above the limit"},
      {"y = cos(100000a) + cos(a)", "limit"},
      {"y = " + std::string(50000, '(') + "t", "nested deeper"},
  }));
  const std::string message =
      message_of<InputError>([&, &second = line] { return formulas("x = t\n" + second); });
  CHECK_HAS(message, "f:2: ");
  CHECK_HAS(message, cause);
}

}  // namespace tacit::testing
