#include "algebra/engine/divisors.hpp"
#include "algebra/engine/prime_reducer.hpp"
#include "base/random.hpp"
#include "support/testing.hpp"

#include <algorithm>

namespace tacit::testing {

TEST_CASE("An index finds the first of the shortest divisors, as a scan does") {
  const Exponent bound = GENERATE(4U, 64U, 65U, 100'000U);
  const std::size_t count = GENERATE(0U, 1U, 64U, 257U, 600U);
  constexpr std::size_t variables = 9;
  PrimeReducer reducer(7);
  const Control control;
  Ring ring(variables, reducer, control);
  Random random(bound + count);
  const auto drawn = [&](Exponent below) {
    Exponents exponents(variables);
    for (Exponent& exponent : exponents) exponent = static_cast<Exponent>(random.below(below));
    return exponents;
  };
  MarkedPolynomials polynomials(count);
  for (MarkedPolynomial& f : polynomials)
    f.monomials.assign(1 + random.below(3), ring.monomials().insert(drawn(bound)));

  const DivisorIndex index(ring, polynomials);
  for (int trial = 0; trial < 200; ++trial) {
    const Exponents monomial = drawn(bound + bound / 2);
    const MarkedPolynomial* best = nullptr;
    for (const MarkedPolynomial& f : polynomials) {
      if (divides(ring.exponents(f), monomial) && (best == nullptr || f.size() < best->size()))
        best = &f;
    }
    REQUIRE(index.find(monomial) == best);
  }
}

}  // namespace tacit::testing
