#include "implicit/witness/witness.hpp"

#include "geometry/surfaces/patch.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

#include <fmt/format.h>

namespace tacit::testing {
namespace {

std::string objection_to_equations(const std::string& text, const Texts& equations) {
  const Patch patch = formulas(text);
  std::vector<Polynomial> polynomials;
  for (const std::string& f : equations) polynomials.push_back(poly(f, patch.variables()));
  return objection_of_witness(patch, polynomials, {}).value_or("none");
}

/// A sum of two terms in one parameter, which is an angle, an exponent or bare.
std::string random_formula(Random& random, std::size_t use, bool has_root) {
  constexpr std::array<std::array<const char*, 4>, 3> terms{{
      {"cos(t)", "sin(2*t)", "cos(t + pi/3)", "tan(t - pi/2)"},
      {"exp(t)", "cosh(t)", "exp(-t/2)", "tanh(t)"},
      {"t", "t^2", "1/(1 + t)", "sqrt(3)*t"},
  }};
  constexpr std::array roots{"sqrt({})", "abs({})", "cbrt({})", "sqrt(4*{})", "(2 + {})^(3/2)"};
  const auto term = [&] { return std::string(terms.at(use).at(random.below(4))); };
  std::string first = term();
  if (has_root) first = fmt::format(fmt::runtime(roots.at(random.below(roots.size()))), first);
  const std::uint64_t factor = random.below(3);
  return fmt::format("{} + {}*{}", first, factor, term());
}

}  // namespace

TEST_CASE("The witness objects to equations that are not those of the formulas") {
  CHECK(objection_to_equations("(cos t, sin t)", {"x^2+y^2-1"}) == "none");
  CHECK_HAS(objection_to_equations("(cos t, sin t)", {"x^2+y^2-1-x/10^30"}), "does not vanish");
  CHECK_HAS(objection_to_equations("(t, t^2, t^3)", {"x^2-y"}), "lower dimension");
  CHECK_HAS(objection_to_equations("(t, 0, 0)", {"y*x", "y^2"}), "lower dimension");
  CHECK_HAS(objection_to_equations("(t, abs(t))", {"x-y"}), "does not vanish");
  CHECK_HAS(objection_to_equations("(t, abs(t))", {"(x^2-y^2)*(x-1)"}), "a factor");
  CHECK_HAS(objection_to_equations("(t, sqrt(2) t)", {"x*sqrt2+y"}), "does not vanish");
  CHECK_HAS(objection_to_equations("x = u, y = v where u^2 + v^2 = -1", {"x^2+y^2-1"}),
            "does not vanish");
  CHECK_HAS(objection_to_equations("x = u where u^2 = 2", {"1"}), "does not vanish");
}

TEST_CASE("A result is not certified if the expansion is of other formulas") {
  Patch::Data data = formulas("(t, t^2)").data();
  data.formulas = formulas("(t, t^3)").data().formulas;
  const Implicitization result = implicitize(Patch(data));
  CHECK(result.status == Status::failed);
  CHECK(result.equations.empty());
  CHECK_HAS(result.reason, "witness");
  CHECK_FALSE(verify(Patch(data), {poly("x^2-y", {"x", "y"})}).is_proved);
}

TEST_CASE("The witness follows relations that touch, are empty or have no real point") {
  const auto [text, expected] = GENERATE(table<std::string, std::string>({
      {"x = t where t^33 = 0", "x"},
      {"x = t where (t - 1)^5 = 0", "x-1"},
      {"x = u where u v = 1 and u = 0", "1"},
      {"x = 1/u, y = v where u v = 0", "y"},
      {"x = u, y = v where u^2 + v^2 = -1", "x^2+y^2+1"},
      {"x = sqrt(u), y = v where u = 0", "x"},
      {"x = t, y = sqrt(-1 - t^2)", "x^2+y^2+1"},
  }));
  CAPTURE(text);
  CHECK(equations_of(formulas(text)) == Texts{expected});
}

TEST_CASE("The witness confirms the expansion of random formulas, and objects to a changed term") {
  Random random(21);
  for (std::size_t trial = 0; trial < 30; ++trial) {
    const std::string x = random_formula(random, trial % 3, trial % 2 == 0);
    const std::string text =
        fmt::format("({}, {})", x, random_formula(random, trial % 3, trial % 5 < 2));
    CAPTURE(text);
    const Patch patch = formulas(text);
    Implicitization result = implicitize(patch);
    REQUIRE(result.reason.empty());
    Polynomial& f = result.equations.at(0);
    f.append(std::vector<Exponent>(f.variable_count()), 1);
    CHECK(objection_of_witness(patch, result.equations, {}).has_value());
  }
}

TEST_CASE("Radicands that are equal on some branches only have branches of their own") {
  CHECK(equations_of(formulas("x = sqrt(-abs(t)*t); y = t")) == Texts{"x^4-y^4"});
  CHECK(equations_of(formulas("x = abs(t)/abs(cbrt(t^3)); y = t")) == Texts{"x^2-1"});
}

TEST_CASE("A double solution of a relation is found to the accuracy that it allows") {
  CHECK(equations_of(formulas("x = cos u; y = sin v; where cos(u - v) = 1")) == Texts{"x^2+y^2-1"});
  CHECK(equations_of(formulas("x = u; y = sin t; where cos t = 1")) == Texts{"y"});
  CHECK(equations_of(formulas("x = u; y = sinh t; where cosh t = 1")) == Texts{"y"});
}

TEST_CASE("A multiple component is found beside a simple one with a smaller image") {
  CHECK(equations_of(formulas("t x + y t^3 = 0; x + 3y t^2 = 0")) == Texts{"x"});
  CHECK(equations_of(formulas("x = n; y = m; where t^2 n + m^2 = 0, 2t n = 0")) == Texts{"y"});
  CHECK(equations_of(formulas("x = n; y = m; where 2t n + t m^2 + 3n m = 0, 2n + m^2 = 0")) ==
        Texts{"y", "x"});
  CHECK(equations_of(formulas("x = n; y = m; where m t^2 = 0, 2m t = 0")).empty());
  CHECK(equations_of(formulas("x = n; y = m; where 2t n + m t + m t^3 = 0, 2n + m + 3m t^2 = 0")) ==
        Texts{"2*x+y"});
}

TEST_CASE("A solution at which a radicand is zero is found") {
  CHECK(equations_of(formulas("x = u; y = v; where sqrt(u + 1) = 0")) == Texts{"x+1"});
  CHECK(equations_of(formulas("x = u; y = v; where cbrt(u + v) = 0")) == Texts{"x+y"});
  CHECK(equations_of(formulas("x = u v; y = v; where sqrt(u + 1) v = 0")) == Texts{"x+y"});
}

TEST_CASE("Any generators of the unit ideal verify for an empty image") {
  const std::vector equations{poly("x", {"x", "y"}), poly("x - 1", {"x", "y"})};
  CHECK(verify(formulas("x = t; y = s; where t = 1, t = 2"), equations).is_proved);
  CHECK_FALSE(verify(formulas("x = t; y = s; where t = 1"), equations).is_proved);
}

}  // namespace tacit::testing
