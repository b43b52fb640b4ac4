#include "algebra/arithmetic/primes.hpp"
#include "algebra/engine/f4.hpp"
#include "algebra/engine/lesson.hpp"
#include "algebra/engine/reduction.hpp"
#include "algebra/engine/solve.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

namespace tacit::testing {
namespace {

/// The lex basis in x, y and z by a driver that learns with the prime of the seed 0.
Texts learnt_basis(const Texts& generators, Arithmetic arithmetic, int& runs,
                   std::size_t most_trace_bytes = SIZE_MAX) {
  std::vector<Polynomial> polynomials;
  for (const std::string& text : generators) polynomials.push_back(poly(text));
  Problem problem{3,
                  [&](Ring& ring, bool) {
                    ++runs;
                    return ring.sorted(f4(ring, ring.load(polynomials), MonomialOrder::lex(3)));
                  },
                  0};
  problem.most_trace_bytes = most_trace_bytes;
  EngineOptions options;
  options.arithmetic = arithmetic;
  Stopwatch stopwatch;
  const auto accept = [&](const std::vector<Polynomial>& candidate) {
    return agrees_modulo_a_prime(problem, candidate, {});
  };
  return texts(solve(problem, options, accept, {}, stopwatch));
}

}  // namespace

TEST_CASE("An unlucky learning prime costs time and never changes the answer") {
  Random random(0);
  const std::string p = std::to_string(random_prime(learning_prime_bits, random));
  const Arithmetic arithmetic = GENERATE(Arithmetic::modular, Arithmetic::floating);
  int runs = 0;
  SECTION("it hides a term of the input") {
    CHECK(learnt_basis({p + "x*y - 1"}, arithmetic, runs) == Texts{p + "*x1*x2-1"});
  }
  SECTION("it makes a row vanish") {
    CHECK(learnt_basis({"x + y", "x + (1 + " + p + ")y"}, arithmetic, runs) == Texts{"x2", "x1"});
  }
  SECTION("it makes an entry cancel") {
    CHECK(learnt_basis({"x + y + z", "x + 2y + (1 + " + p + ")z"}, arithmetic, runs).front() ==
          "x2+" + p + "*x3");
  }
  CHECK(runs > 2);  // more than one lesson and one confirmation
}

TEST_CASE("Without room for a trace each prime has its own run, and an unlucky one does no harm") {
  Random random(0);
  const std::string p = std::to_string(random_prime(learning_prime_bits, random));
  const Texts generators{"7x^2 + y z - 123456789", "x y - " + p + "z + 3", "y^2 - 5z^2 + x"};
  int exact = 0;
  int traced = 0;
  int untraced = 0;
  const Texts expected = learnt_basis(generators, Arithmetic::rational, exact);
  CHECK(learnt_basis(generators, Arithmetic::modular, traced) == expected);
  CHECK(learnt_basis(generators, Arithmetic::modular, untraced, 0) == expected);
  CHECK(untraced > 2 * traced);
}

TEST_CASE("A replay carries its sums when a row needs thousands of pivots") {
  const Polynomial rule = poly("3y^2 - y - 2");
  EngineOptions exact;
  exact.arithmetic = Arithmetic::rational;
  Stopwatch stopwatch;
  const auto accept = [](const auto&) { return true; };
  const Polynomial led = poly("x^6000 + y^5000 - z");
  const Problem with_lead{3, [&](Ring& ring, bool) {
                            return divide(ring, ring.load({&led, 1}),
                                          {MonomialOrder::grevlex(3), ring.load({&rule, 1})},
                                          Reduction::tail);
                          }};
  CHECK(solve(with_lead, {}, accept, {}, stopwatch) ==
        solve(with_lead, exact, accept, {}, stopwatch));
}

TEST_CASE("A second prime confirms a run only if the rows that were zero are so for it too") {
  constexpr Word first = 2'147'483'629;
  constexpr Word second = 2'147'483'587;
  const auto second_image = [&](const std::string& constant) {
    const std::vector generators{poly("x*y - 1"), poly("x^2*y - " + constant + "*x")};
    const auto run = [&](Ring& ring) {
      return ring.sorted(f4(ring, ring.load(generators), MonomialOrder::grevlex(3)));
    };
    return Lesson(3, run, first, {}, SIZE_MAX, second).second_image();
  };
  CHECK(second_image("1") == monic_images({poly("x*y - 1")}, second));
  CHECK_FALSE(second_image(std::to_string(first + 1)).has_value());
}

}  // namespace tacit::testing
