#include "implicit/certify/vanishing.hpp"

#include "algebra/polynomial/operations.hpp"
#include "algebra/polynomial/substitution.hpp"
#include "base/parallel.hpp"
#include "implicit/certify/exponentials.hpp"
#include "implicit/certify/slices.hpp"
#include "implicit/certify/tower_grid.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <memory>

namespace tacit {
namespace {

/// Logarithms to base 2 are integers in units of 1/16, and are rounded up.
using Logarithm = __uint128_t;
constexpr unsigned units_per_bit = 16;
constexpr Logarithm per_prime = lane_bits * units_per_bit - 1;  // rounded down

Logarithm logarithm_above(const Integer& x) {
  constexpr std::size_t leading_bits = 32;
  const std::size_t dropped = std::max(bit_length(x), leading_bits) - leading_bits;
  const Integer leading = (x >> dropped) + (dropped > 0 ? 1 : 0);
  return Logarithm{dropped} * units_per_bit + bit_length(raised(leading, units_per_bit));
}

/// The largest, over the terms c x^a of f, of own(c) + sum a_i cost_i + (deg f - |a|) cost_last.
template <class Own>
Logarithm heaviest_term(const Polynomial& f, std::span<const Logarithm> costs, Own own) {
  const std::uint64_t degree = f.degree();
  Logarithm heaviest = 0;
  for (std::size_t t = 0; t < f.size(); ++t) {
    const ExponentSpan exponents = f.exponents(t);
    Logarithm sum = own(f.coefficient(t)) + (degree - total_degree(exponents)) * costs.back();
    for (std::size_t v = 0; v < exponents.size(); ++v) sum += exponents[v] * costs[v];
    heaviest = std::max(heaviest, sum);
  }
  return heaviest;
}

/// A bound on the coefficients of G: the 1-norm is subadditive and submultiplicative.
Logarithm height_bound(const Polynomial& f, std::span<const Polynomial> coordinates) {
  std::vector<Logarithm> norms;
  for (const Polynomial& g : coordinates) norms.push_back(logarithm_above(one_norm(g)));
  const auto size = [](const Integer& c) { return Logarithm{bit_length(c)} * units_per_bit; };
  return heaviest_term(f, norms, size) + logarithm_above(f.size());
}

/// A divisor of all coefficients of G, made of the primes of c, which divides W. Decimals give W a
/// large such factor, and its powers make up a fifth of the digits of G.
Integer common_divisor(const Polynomial& f, const Integer& c) {
  const std::uint64_t degree = f.degree();
  std::vector<Integer> powers{1};
  while (powers.size() <= degree) powers.emplace_back(powers.back() * c);
  std::vector<Integer> by_degree = powers;
  for (std::size_t t = 0; t < f.size(); ++t) {
    Integer& divisor = by_degree[total_degree(f.exponents(t))];
    if (mpz_divisible_p(f.coefficient(t).get_mpz_t(), divisor.get_mpz_t()) == 0)
      divisor = gcd(divisor, f.coefficient(t));
  }
  Integer common = 0;
  for (std::size_t e = 0; e <= degree; ++e) common = gcd(common, by_degree[e] * powers[degree - e]);
  return common;
}

/// How many of so many moduli the test proves G to be zero for. Nothing, if G is not zero.
/// Only those count modulo which `divisor` is a unit.
std::optional<std::size_t> passing_primes(const ZeroTest& test, std::size_t first_batch,
                                          std::size_t count, const Integer& divisor,
                                          const Control& control) {
  std::atomic<std::size_t> primes = 0;
  std::atomic<bool> is_refuted = false;
  parallel_for((count + lane_count - 1) / lane_count, control, [&](std::size_t i) {
    if (is_refuted) return;
    LaneField field = test.field(first_batch + i);
    field.use_lanes(count - i * lane_count);
    if (divisor != 1) static_cast<void>(field.inverse(field.reduce(divisor)));
    Random random(first_batch + i);
    if (!test.passes(field, random, control)) is_refuted = true;
    primes += field.lucky().count();
  });
  return is_refuted ? std::nullopt : std::optional(primes.load());
}

}  // namespace

bool vanishes_on(const Polynomial& f, const Parametrization& parametrization,
                 const Control& control, const Integer& known_divisor) {
  if (is_constant(f)) return f.is_zero();
  const std::vector<Polynomial> coordinates = parametrization.homogeneous_coordinates();
  GridShape shape = grid_shape(f, coordinates);

  Logarithm height = height_bound(f, coordinates);
  const bool is_tall = height > lane_count * per_prime;
  // The primes need only show that G over a known divisor is zero.
  const bool is_dense = f.size() > f.degree() * f.degree() / 4;
  Integer divisor =
      lcm(known_divisor,
          is_tall && is_dense ? common_divisor(f, abs(content(parametrization.denominator))) : 1);
  if (const auto shorter = is_tall ? in_exponentials(coordinates) : std::nullopt) {
    height = height_bound(f, *shorter);
    divisor >>= mpz_scan1(divisor.get_mpz_t(), 0);
  }
  const Logarithm known = std::min(height, Logarithm{bit_length(divisor) - 1} * units_per_bit);
  std::size_t missing = static_cast<std::size_t>((height - known) / per_prime) + 1;

  // Costs are in products of vectors, of which one of two terms over Z is worth about twenty.
  const double batches = static_cast<double>(missing) / lane_count;
  std::optional<Slicing> slicing = cheapest_slicing(f, coordinates, shape.sides);
  constexpr double least_tightened = 2e4;  // points, beside which the search for cuts is cheap
  if (shape.sides.size() > 2 && shape.size > least_tightened) tighten(shape, f, coordinates);
  const double grid_cost = batches * GridTest::cost(f, coordinates, shape);
  const double slice_cost = slicing ? slicing->cost_for(missing) : grid_cost;
  if (slice_cost >= grid_cost) slicing.reset();
  const double cost = std::min(slice_cost, grid_cost);
  // Where an expansion wins, it mostly does so by far, so it gets a small share of the test's cost.
  const double affordable = cost / 20 / (slicing ? 20 : 12);
  const auto least_products = static_cast<double>(f.size() * (missing + 20));
  if (affordable > std::max(least_products, 1e3)) {
    // Each prime that G needs makes its coefficients longer.
    const double most_products = affordable / (1 + static_cast<double>(missing) / 4);
    if (const auto g = substitute_within(homogenized(f), coordinates, most_products, control))
      return g->is_zero();
  }

  std::unique_ptr<ZeroTest> test;
  if (slicing) test = std::make_unique<SliceTest>(f, std::move(*slicing));
  for (std::size_t next_batch = 0; missing > 0;) {
    if (!test) test = std::make_unique<GridTest>(f, coordinates, shape);
    while (!nonzero_lanes(test->field(next_batch).reduce(known_divisor)).all()) ++next_batch;
    const std::optional<std::size_t> primes =
        passing_primes(*test, next_batch, missing, divisor, control);
    if (!primes) return false;
    next_batch += (missing + lane_count - 1) / lane_count;
    missing -= *primes;
    // Only for the grid is it known that just a few primes are unlucky.
    if (*primes == 0) test.reset();
  }
  return true;
}

bool vanishes_on(const Polynomial& f, const Tower& tower, const Control& control) {
  const std::vector<Polynomial> majorants = tower.majorants();
  const GridShape shape = grid_shape(f, majorants);
  const auto count = static_cast<std::size_t>(height_bound(f, majorants) / per_prime) + 1;
  return passing_primes(TowerTest(f, tower, shape), 0, count, 1, control) == count;
}

double products_before_test(const Polynomial& f, const Tower& tower) {
  return TowerTest::cost(f, tower, grid_shape(f, tower.majorants())) / 200;
}

std::optional<std::size_t> first_not_vanishing(std::span<const Polynomial> equations,
                                               const Parametrization& parametrization,
                                               const Control& control) {
  // The equations of a basis are mostly so short that it is dearer to plan a test than to expand.
  constexpr double products_per_term = 2000;
  Substitution substitution(parametrization.homogeneous_coordinates(), control);
  for (std::size_t i = 0; i < equations.size(); ++i) {
    const Polynomial& f = equations[i];
    const std::optional<Polynomial> g =
        substitution.within(homogenized(f), products_per_term * static_cast<double>(f.size()));
    if (g ? !g->is_zero() : !vanishes_on(f, parametrization, control)) return i;
  }
  return std::nullopt;
}

}  // namespace tacit
