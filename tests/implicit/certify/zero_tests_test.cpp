#include "algebra/arithmetic/primes.hpp"
#include "algebra/polynomial/operations.hpp"
#include "geometry/surfaces/patch.hpp"
#include "implicit/certify/grid.hpp"
#include "implicit/certify/slices.hpp"
#include "implicit/certify/vanishing.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

namespace tacit::testing {
namespace {

constexpr std::uint64_t zero_test_seed = 7;

/// Runs both tests, which must agree and keep all lanes lucky.
bool passes_both_tests(const Polynomial& f, const Parametrization& parametrization,
                       const Kernels& kernels = active_kernels()) {
  const std::vector<Polynomial> coordinates = parametrization.homogeneous_coordinates();
  const GridShape shape = grid_shape(f, coordinates);
  LaneField field(0, kernels);
  Random random(zero_test_seed);
  std::optional<Slicing> slicing = cheapest_slicing(f, coordinates, shape.sides);
  REQUIRE(slicing);
  const bool passes = SliceTest(f, std::move(*slicing)).passes(field, random, {});
  CHECK(GridTest(f, coordinates, shape).passes(field, random, {}) == passes);
  CHECK(field.lucky().all());
  return passes;
}

}  // namespace

TEST_CASE("The grid sees a polynomial that is zero at all of its points but the last") {
  const Parametrization line = parametrization_of(formulas("x = t; y = 1; z = 0"));
  const std::vector<Polynomial> coordinates = line.homogeneous_coordinates();
  Random random(zero_test_seed);
  const Word offset = Random(random).below(Word{1} << 48);
  Polynomial f = poly("y");
  for (Word k = 0; k < 40; ++k) f = f * (poly("x") - constant_polynomial(3, offset + k));
  LaneField field(0);
  CHECK_FALSE(GridTest(f, coordinates, grid_shape(f, coordinates)).passes(field, random, {}));
}

TEST_CASE("Slices and the grid agree with expansion on every vector path") {
  const Kernels& kernels = *GENERATE(from_range(supported_kernels()));
  Random random(11);
  for (int trial = 0; trial < 12; ++trial) {
    const auto m = static_cast<unsigned>(1 + random.below(3));
    const auto n = static_cast<unsigned>(1 + random.below(2));
    const Patch patch(m, n, random_points(random, std::size_t{m + 1} * (n + 1), trial % 2 == 1));
    const Parametrization map = parametrization_of(patch);
    const Polynomial f = implicitize(patch).equations.at(0);
    for (const Polynomial& g : {f, f * poly("x*y^2 - 3z"), f + poly("y"), f + poly("z^2")}) {
      const bool is_zero = substitute(homogenized(g), map.homogeneous_coordinates()).is_zero();
      CHECK(is_zero == (g == f || g.degree() > f.degree()));
      CHECK(passes_both_tests(g, map, kernels) == is_zero);
    }
  }
}

TEST_CASE("Slices cope with coordinates that share factors with the denominator") {
  const Patch patch = formulas(
      GENERATE("x = (2 + cos(u))*cos(v); y = (2 + cos(u))*sin(v); z = sin(u)",
               "x = u/(1 + u^2); y = v/(1 + v^2); z = u*v", "x = u^2; y = u^3 + v/u; z = v^3/u"));
  const Polynomial f = implicitize(patch).equations.at(0);
  CHECK(passes_both_tests(f, parametrization_of(patch)));
  CHECK_FALSE(passes_both_tests(f + poly("1"), parametrization_of(patch)));
}

TEST_CASE("A known divisor stands for its own primes, and for no others") {
  Random random(3);
  const Patch patch(2, 2, random_points(random, 9, GENERATE(false, true)));
  const Parametrization map = parametrization_of(patch);
  const Polynomial f = implicitize(patch).equations.at(0);
  // The first moduli that a test would take, of either kind.
  Integer known = 1;
  Integer error = 1;
  for (std::size_t batch = 0; batch < 5; ++batch) {
    for (std::size_t lane = 0; lane < lane_count; ++lane)
      error *= Integer(lane_primes(batch).lane[lane]) * split_moduli(batch).whole.lane[lane];
    const Polynomial wrong = f + scaled(poly("x"), error);
    CHECK(vanishes_on(f, map, {}, error));
    CHECK_FALSE(vanishes_on(wrong, map, {}, known));
    CHECK_FALSE(vanishes_on(wrong, map, {}, error));
    known = error;
  }
  // Even a divisor beyond the bound leaves a prime to be tested.
  CHECK_FALSE(vanishes_on(f + poly("x"), map, {}, raised(known, 10)));
}

TEST_CASE("An equation that vanishes on all slices or rows but the last is caught") {
  // Only z depends on v, and slices at constant z are much the cheapest.
  const Parametrization map = parametrization_of(formulas("x = u^7 + u; y = u^9; z = v^3 + v"));
  Random foreseen(zero_test_seed);
  const Integer first_u = foreseen.below(Word{1} << 48);
  const Integer first_height = foreseen.below(Word{1} << 48);
  Polynomial on_slices = poly("x + y");
  for (int k = 0; k < 9; ++k) {
    on_slices = on_slices * (poly("z") - constant_polynomial(3, first_height + k));
    CHECK_FALSE(passes_both_tests(on_slices, map));
  }
  const Parametrization ruled = parametrization_of(formulas("x = u; y = u; z = v"));
  Polynomial on_rows = poly("z");
  for (int k = 0; k < 9; ++k) {
    on_rows = on_rows * (poly("x") - constant_polynomial(3, first_u + k));
    CHECK_FALSE(passes_both_tests(on_rows, ruled));
  }
}

}  // namespace tacit::testing
