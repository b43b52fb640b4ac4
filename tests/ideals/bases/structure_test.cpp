#include "base/tally.hpp"
#include "ideals/bases/definitions.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

#include <atomic>
#include <thread>

namespace tacit::testing {

TEST_CASE("Definitions, graphs, gradings and given bases lead to the basis of F4") {
  const auto [text, eliminated] = GENERATE(table<std::string, Texts>({
      {"x,y,u,v\n0\nx-u^3-v, 2*y-u*v^2+1", {}},
      {"a,b,x,y\n0\nx-a, y-a^2-3*b", {}},
      {"x,u,v,w\n0\nx-u^2*v-w^3, u^2-v*w, u*v-w-1", {}},
      {"x,u,v\n0\nx-u^2*v, u-v, u-v-1", {}},
      {"x,y,z\n0\ny^3-z^2, x*z-y^2, x*y-z, x^2-y", {}},
      {"p,q,x,y,a\n0\n3*p-1+a*x^2, q-1+a*p^2-x, y-1+a*q^2-p", {"p", "q"}},
      {"p,q,x,y\n0\np-x^2-q^2, q^2*p-y, p^2+q*x-1", {"p", "q"}},
      {"s,t,x,y,z,w\n0\n2*x-s^2, y-s*t, 3*w-t^2", {"s", "t"}},
      {"s,t,x,y,z\n0\ns^2-t*x, s*t^2-y*x^2, t^3-z^2", {"s", "t"}},
      {"p,x,y\n7\n7*p+x^2-y, p^2-x", {"p"}},
  }));
  CAPTURE(text);
  const Ideal ideal = parse_ideal(text);
  GroebnerOptions options;
  options.order = "lex";
  options.certify = GENERATE(false, true);
  const GroebnerBasis found = eliminate(ideal, eliminated, options);
  CHECK((found.status == Status::certified) == (options.certify && ideal.characteristic == 0));
  options.algorithm = Algorithm::f4;
  CHECK(texts(found.basis) == texts(eliminate(ideal, eliminated, options).basis));
}

TEST_CASE("A definition that leads with its variable is substituted before any other") {
  const std::vector generators{poly("x^1000 - y"), poly("y^2 - x")};
  const std::vector<Polynomial> basis =
      with_definitions_substituted(generators, 0, MonomialOrder::lex(3), 0, {});
  CHECK(basis == std::vector{poly("y^2 - x"), poly("y^2000 - y")});
}

TEST_CASE("Generators that are a basis for the target are not walked") {
  GroebnerOptions options;
  options.order = "lex";
  Ideal ideal = cyclic(5);
  ideal.generators = groebner_basis(ideal, options).basis;
  const GroebnerBasis again = groebner_basis(ideal, options);
  CHECK(again.algorithm == Algorithm::f4);
  CHECK(again.basis == ideal.generators);
}

TEST_CASE("Sugar and the walk give one lex basis of an ideal with many zeros") {
  Random random(GENERATE(range(0U, 20U)));
  Ideal ideal = random_ideal(random, GENERATE(0U, 32003U));
  ideal.generators.resize(std::min(ideal.generators.size(), ideal.variables.size() - 1));
  GroebnerOptions options;
  options.order = "lex";
  const GroebnerBasis found = groebner_basis(ideal, options);
  options.algorithm = Algorithm::walk;
  CHECK(found.basis == groebner_basis(ideal, options).basis);
}

TEST_CASE("F4, FGLM and the walk count their work for a watcher") {
  const auto [algorithm, unit] = GENERATE(table<Algorithm, std::string>(
      {{Algorithm::f4, "pairs"}, {Algorithm::fglm, "monomials"}, {Algorithm::walk, "crossings"}}));
  TallyWatch watch;
  std::atomic<bool> was_seen = false;
  const std::jthread watcher([&, wanted = unit](const std::stop_token& stop) {
    while (!stop.stop_requested() && !was_seen) {
      const std::optional<TallyWatch::Count> count = watch.read();
      was_seen =
          count && count->unit == wanted && (count->total == 0 || count->done <= count->total);
      std::this_thread::sleep_for(std::chrono::microseconds(20));
    }
  });
  GroebnerOptions options;
  options.order = "lex";
  options.modulus = 32003;
  options.algorithm = algorithm;
  for (int run = 0; run < 2000 && !was_seen; ++run)
    static_cast<void>(groebner_basis(cyclic(5), options));
  CHECK(was_seen);
}

TEST_CASE("Random combinations of rows give the basis that the rows give") {
  // Modulo 2 and 3, combinations often fall short of the rank.
  Ideal ideal = katsura(8);
  ideal.characteristic = GENERATE(2ULL, 3ULL, 32003ULL);
  GroebnerOptions options;
  options.algorithm = Algorithm::buchberger;
  CHECK(groebner_basis(ideal).basis == groebner_basis(ideal, options).basis);
}

}  // namespace tacit::testing
