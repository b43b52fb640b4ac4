#include "implicit/certify/exponentials.hpp"

#include "algebra/arithmetic/primes.hpp"
#include "algebra/polynomial/affine.hpp"
#include "algebra/polynomial/operations.hpp"
#include "geometry/surfaces/patch.hpp"
#include "implicit/certify/vanishing.hpp"
#include "implicit/plain_parameters.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

namespace tacit::testing {
namespace {

Polynomial chebyshev_in(std::size_t variable, unsigned degree) {
  const Polynomial x = variable_polynomial(2, variable);
  Polynomial lower = x;
  Polynomial own = constant_polynomial(2, 1);
  for (; degree > 0; --degree) lower = std::exchange(own, scaled(x * own, 2) - lower);
  return own;
}

}  // namespace

TEST_CASE("An affine change of a variable is the substitution") {
  const Polynomial f = poly("3x^3 y - x y z^2 + 5y^2 - 7x + 1");
  const std::vector values{poly("4x - 9"), poly("y"), poly("z"), poly("6")};
  const Polynomial expected = substitute(homogenized(f, 1), values);
  CHECK(collected(with_affine_for(f, 0, Rational(2, 3), Rational(-3, 2))) == expected);
  CHECK(with_variables_at(f, std::array<std::size_t, 3>{2, 0, 1}) ==
        poly("3z^3 x - z x y^2 + 5x^2 - 7z + 1"));
}

TEST_CASE("Cosines and sines of multiple angles have two terms in exponentials") {
  const Patch patch = formulas(
      GENERATE(as<std::string>{}, "(cos 20t, cos 19t)", "(cos 20t, sin 19t)", "(sin 21t, sin 19t)",
               "(sinh 21t, sinh 19t)", "(cos 9u, sin 8u, cos 11v, sin 10v)"));
  const auto changed =
      in_exponentials(plain_parametrization_of(patch, {}).homogeneous_coordinates());
  for (const Polynomial& f : changed.value()) CHECK(one_norm(f) == 2);
}

TEST_CASE("A curve's cover and its lone pole do not count in the size of its equation") {
  const auto [text, expected] = GENERATE(table<std::string, std::string>({
      {"((t + 1/t)^40, (t + 1/t)^39)", "y^40-x^39"},
      {"((t/(2 + 3t))^40, (t/(2 + 3t))^39)", "y^40-x^39"},
      {"(cos(t)^40, cos(t)^39)", "y^40-x^39"},
      {"(sin(t)^40, sin(t)^39)", "y^40-x^39"},
      {"(cos 40t, sin 40t)", "x^2+y^2-1"},
  }));
  const Parametrization map = plain_parametrization_of(formulas(text), {});
  CHECK(map.degree_in(0) == poly(expected).degree());
  CHECK(equations_of(formulas(text)) == Texts{expected});
}

TEST_CASE("A curve of high multiple angles is not skipped for the length of its tangents") {
  // 1,891 terms of 23 digits at most. In the half angle's tangent they would seem to have 4,300.
  ImplicitizeOptions options;
  options.size_limit = 1e5;
  const Patch patch = formulas("(cos 60t, cos 59t)");
  const Polynomial f = primitive_part(chebyshev_in(1, 60) - chebyshev_in(0, 59));
  CHECK(collected(implicitize(patch, options).equations.at(0)) == f);

  // The shorter bound still covers a fault that whole batches of primes cannot see.
  Integer unseen = 1;
  for (std::size_t batch = 0; batch < 3; ++batch) {
    for (const Word prime : lane_primes(batch).lane) unseen *= prime;
    for (const Word modulus : split_moduli(batch).whole.lane) unseen *= modulus;
  }
  const Parametrization map = plain_parametrization_of(patch, {});
  CHECK_FALSE(vanishes_on(f + constant_polynomial(2, unseen), map, {}));
}

TEST_CASE("A surface of multiple angles that covers a sphere is found among the low degrees") {
  ImplicitizeOptions options;
  options.keeps_stats = true;
  const Implicitization result =
      implicitize(formulas("(cos(5u + 2v) cos 5v, cos(5u + 2v) sin 5v, sin(5u + 2v))"), options);
  CHECK(texts(result.equations) == Texts{"x^2+y^2+z^2-1"});
  CHECK(result.stats.value().route_name == "low degree");
}

}  // namespace tacit::testing
