#include "algebra/engine/prime_reducer.hpp"
#include "algebra/engine/solve.hpp"
#include "algebra/polynomial/order_syntax.hpp"
#include "algebra/walk/elimination.hpp"
#include "base/parallel.hpp"
#include "base/strings.hpp"
#include "ideals/bases/arrangement.hpp"
#include "ideals/bases/definitions.hpp"
#include "ideals/bases/field.hpp"
#include "ideals/bases/lazy_basis.hpp"
#include "ideals/bases/recipe.hpp"
#include "implicit/certify/exact_basis.hpp"

#include <tacit/errors.hpp>
#include <tacit/groebner.hpp>

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace tacit {
namespace {

Problem make_problem(const std::vector<Polynomial>& generators, std::size_t variable_count,
                     const Recipe& recipe, const CrossingObserver& observe, Algorithm& used) {
  const auto run = [&](Ring& ring, bool is_repeat) {
    return recipe.run(ring, generators, is_repeat ? CrossingObserver() : observe, used);
  };
  return {variable_count, run, hash_of(generators)};
}

/// Proves that candidates are the basis that a recipe describes: see `covers`.
class BasisProver {
 public:
  BasisProver(const std::vector<Polynomial>& generators, std::size_t variable_count,
              const Recipe& recipe, const Control& control)
      : exact_(generators, graded_order_keeping_definitions(generators, recipe.whole_order()),
               control),
        variable_count_(variable_count),
        recipe_(recipe),
        control_(control) {}

  bool proves(const std::vector<Polynomial>& candidate) {
    if (!exact_.contains(candidate)) return false;
    const std::vector<Polynomial> basis = exact_.polynomials();
    const CrossingObserver quiet;
    Algorithm used{};
    const Problem problem = make_problem(basis, variable_count_, recipe_, quiet, used);
    return covers(
        leading_monomials(candidate),
        leading_monomials(solve_modulo(problem, good_prime(basis, ++attempt_), control_)));
  }

 private:
  ExactBasis exact_;
  std::size_t variable_count_;
  const Recipe& recipe_;
  const Control& control_;
  std::uint64_t attempt_ = 0;
};

LazyBasis basis_modulo(const Problem& problem, Word prime, const Control& control,
                       Stopwatch& stopwatch) {
  struct State {
    PrimeReducer reducer;
    std::optional<Ring> ring;
    MarkedPolynomials basis;
  };
  const auto state = std::make_shared<State>(State{PrimeReducer(prime), {}, {}});
  Ring& ring = state->ring.emplace(problem.variable_count, state->reducer, control);
  state->basis = problem.run(ring, false);
  stopwatch.lap("basis");
  LazyBasis result{{}, state->basis.size(), [state, &ring](std::size_t i) {
                     return std::move(ring.read({state->basis[i]}).front());
                   }};
  result.header.status = Status::modular;
  result.header.characteristic = prime;
  return result;
}

/// Whether the generators seem to be a basis already, which exact arithmetic then confirms cheaply.
bool is_given(const Problem& problem, const std::vector<Polynomial>& generators,
              const Recipe& recipe, const Control& control) {
  PrimeReducer reducer(good_prime(generators, problem.seed));
  Ring ring(problem.variable_count, reducer, control);
  return recipe.as_given(ring, ring.load(generators)).has_value();
}

GroebnerBasis basis_over_q(const Problem& problem, const std::vector<Polynomial>& generators,
                           const Recipe& recipe, const GroebnerOptions& options,
                           const Control& control, Stopwatch& stopwatch) {
  GroebnerBasis result;
  result.status = Status::certified;
  if (options.arithmetic == Arithmetic::rational ||
      (options.certify && is_given(problem, generators, recipe, control))) {
    EngineOptions exactly;
    exactly.arithmetic = Arithmetic::rational;
    result.proof = "computed in exact arithmetic";
    result.basis = solve(problem, exactly, {}, control, stopwatch);
    return result;
  }
  if (!options.certify) {
    result.status = Status::probable;
    result.proof = "neither inclusion is proved; an independent prime gives the same basis";
    result.basis = solve(problem, options, {}, control, stopwatch);
    return result;
  }

  BasisProver prover(generators, problem.variable_count, recipe, control);
  stopwatch.lap("certificate");
  result.proof = "each polynomial is in the ideal; their leading terms generate its leading ideal";
  const auto accept = [&](const std::vector<Polynomial>& candidate) {
    const bool is_proved = prover.proves(candidate);
    stopwatch.lap("certificate");
    return is_proved;
  };
  result.basis = solve(problem, options, accept, control, stopwatch);
  return result;
}

const std::vector<std::string>& variables_to_eliminate(const Ideal& ideal,
                                                       const std::vector<std::string>& asked) {
  if (asked.empty()) return ideal.eliminated;
  if (!ideal.eliminated.empty() && !std::ranges::is_permutation(asked, ideal.eliminated)) {
    throw ArgumentError("the text eliminates " + join(ideal.eliminated, ",") + ", and not " +
                        join(asked, ",") + "; name the variables in one place");
  }
  return asked;
}

void note_unused_order(const std::string& declared, const std::string& order,
                       const Control& control) {
  if (declared.empty() || declared == order) return;
  note(control, fmt::format("the ring's order ({}) is not used, but {}. To use it, add: --order {}",
                            declared, order,
                            is_listed(declared, "lex grlex grevlex") ? declared : "matrix:..."));
}

}  // namespace

LazyBasis LazyBasis::of(GroebnerBasis whole) {
  const auto polynomials =
      std::make_shared<std::vector<Polynomial>>(std::exchange(whole.basis, {}));
  return {std::move(whole), polynomials->size(),
          [polynomials](std::size_t i) { return (*polynomials)[i]; }};
}

LazyBasis eliminate_lazily(const Ideal& ideal, const std::vector<std::string>& variables,
                           const GroebnerOptions& options, const Control& control) {
  check_options(options);
  const Word characteristic = characteristic_for(ideal, options.modulus);
  const std::size_t n = ideal.variables.size();
  const Arrangement arrangement(ideal.variables, variables_to_eliminate(ideal, variables));
  note_unused_order(ideal.declared_order, options.order, control);
  const std::size_t eliminated = arrangement.eliminated_count();
  std::vector<Polynomial> generators = collected_generators(ideal);
  for (Polynomial& f : generators) f = arrangement.arranged(f);

  const auto start = [&] {
    if (!options.from.empty()) return arrangement.arranged(parse_order(options.from, n));
    return eliminated > 0 && !generators.empty() ? start_order(generators, eliminated)
                                                 : MonomialOrder::grevlex(n);
  };
  const Recipe recipe(options, start(),
                      arrangement.extended(parse_order(options.order, n - eliminated)), eliminated);

  Stopwatch stopwatch;
  generators = recipe.simplified(std::move(generators), characteristic, control);
  Algorithm used{};
  const Problem problem = make_problem(generators, n, recipe, options.on_crossing, used);
  LazyBasis result =
      characteristic != 0
          ? basis_modulo(problem, characteristic, control, stopwatch)
          : LazyBasis::of(basis_over_q(problem, generators, recipe, options, control, stopwatch));
  result.header.variables = arrangement.kept_names();
  result.header.order = options.order;
  result.header.algorithm = used;
  result.header.stages = stopwatch.stages();
  result.polynomial = [make = std::move(result.polynomial), names = arrangement.kept_names(),
                       eliminated](std::size_t i) {
    Polynomial f = eliminated > 0
                       ? shifted(make(i), names.size(), -static_cast<std::ptrdiff_t>(eliminated))
                       : make(i);
    f.name_variables(names);
    return f;
  };
  return result;
}

GroebnerBasis eliminate(const Ideal& ideal, const std::vector<std::string>& variables,
                        const GroebnerOptions& options, const Control& control) {
  LazyBasis lazy = eliminate_lazily(ideal, variables, options, control);
  for (std::size_t i = 0; i < lazy.size; ++i) lazy.header.basis.push_back(lazy.polynomial(i));
  return std::move(lazy.header);
}

GroebnerBasis groebner_basis(const Ideal& ideal, const GroebnerOptions& options,
                             const Control& control) {
  return eliminate(ideal, {}, options, control);
}

}  // namespace tacit
