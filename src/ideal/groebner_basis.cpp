#include "certify/exact_basis.hpp"
#include "groebner/solve.hpp"
#include "ideal/field.hpp"
#include "ideal/recipe.hpp"
#include "polynomial/order_syntax.hpp"
#include "runtime/strings.hpp"
#include "walk/elimination.hpp"

#include <tacit/errors.hpp>
#include <tacit/groebner.hpp>

#include <algorithm>

namespace tacit {
namespace {

/// The variables of an ideal, rearranged so that those to eliminate come first.
class Arrangement {
 public:
  Arrangement(const std::vector<std::string>& variables, const std::vector<std::string>& eliminated)
      : sources_(variables.size()) {
    for (const std::string& name : eliminated) {
      if (std::ranges::find(variables, name) == variables.end()) {
        throw ArgumentError(quote(name) + " is not among the variables " + join(variables, ", "));
      }
    }
    std::iota(sources_.begin(), sources_.end(), 0);
    const auto kept = std::ranges::stable_partition(sources_, [&](std::size_t v) {
      return std::ranges::find(eliminated, variables[v]) != eliminated.end();
    });
    if (kept.empty()) throw ArgumentError("at least one variable must remain");
    for (const std::size_t v : kept) kept_names_.push_back(variables[v]);
  }

  [[nodiscard]] std::size_t eliminated_count() const {
    return sources_.size() - kept_names_.size();
  }
  [[nodiscard]] const std::vector<std::string>& kept_names() const { return kept_names_; }

  [[nodiscard]] Polynomial arranged(const Polynomial& f) const {
    Polynomial result(f.variable_count());
    for (std::size_t t = 0; t < f.size(); ++t)
      result.append(permuted(f.exponents(t)), f.coefficient(t));
    return result;
  }

  [[nodiscard]] MonomialOrder arranged(const MonomialOrder& order) const {
    std::vector<Weight> rows;
    for (const Weight& row : order.rows()) rows.emplace_back(permuted(std::span(row.entries())));
    return MonomialOrder(std::move(rows));
  }

  /// An order on all variables that agrees with `order` on those that are kept.
  [[nodiscard]] MonomialOrder extended(const MonomialOrder& order) const {
    if (eliminated_count() == 0) return order;
    std::vector<Weight> rows;
    for (const Weight& row : order.rows()) {
      std::vector<Integer> entries(eliminated_count(), rows.empty() ? 1 : 0);
      entries.insert(entries.end(), row.entries().begin(), row.entries().end());
      rows.emplace_back(std::move(entries));
    }
    return MonomialOrder::grevlex(sources_.size()).after(std::move(rows));
  }

 private:
  template <class Entry>
  [[nodiscard]] std::vector<Entry> permuted(std::span<const Entry> entries) const {
    std::vector<Entry> result;
    result.reserve(sources_.size());
    for (const std::size_t v : sources_) result.push_back(entries[v]);
    return result;
  }

  std::vector<std::size_t> sources_;
  std::vector<std::string> kept_names_;
};

Problem make_problem(const std::vector<Polynomial>& generators, std::size_t variable_count,
                     const Recipe& recipe, const CrossingObserver& observe, Algorithm& used) {
  const auto run = [&](Ring& ring, bool is_repeat) {
    return recipe.run(ring, ring.load(generators), is_repeat ? CrossingObserver() : observe, used);
  };
  return {variable_count, run, hash_of(generators)};
}

/// Proves that candidates are the basis that a recipe describes: see `covers_leading_terms`.
class BasisProver {
 public:
  BasisProver(const std::vector<Polynomial>& generators, std::size_t variable_count,
              const Recipe& recipe, const Control& control)
      : exact_(generators, variable_count, control),
        variable_count_(variable_count),
        recipe_(recipe),
        control_(control) {}

  bool proves(const std::vector<Polynomial>& candidate) {
    if (!exact_.contains(candidate)) return false;
    const std::vector<Polynomial> basis = exact_.polynomials();
    const CrossingObserver quiet;
    Algorithm used{};
    const Problem problem = make_problem(basis, variable_count_, recipe_, quiet, used);
    return covers_leading_terms(candidate,
                                solve_modulo(problem, good_prime(basis, ++attempt_), control_));
  }

 private:
  ExactBasis exact_;
  std::size_t variable_count_;
  const Recipe& recipe_;
  const Control& control_;
  std::uint64_t attempt_ = 0;
};

}  // namespace

GroebnerBasis eliminate(const Ideal& ideal, const std::vector<std::string>& variables,
                        const GroebnerOptions& options, const Control& control) {
  EngineOptions engine = options;
  engine.modulus = characteristic_for(ideal, options.modulus);
  check_options(engine);
  const std::size_t n = ideal.variables.size();
  const Arrangement arrangement(ideal.variables, variables);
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

  GroebnerBasis result;
  result.variables = arrangement.kept_names();
  result.characteristic = engine.modulus;
  result.order = options.order;
  const Problem problem =
      make_problem(generators, n, recipe, options.on_crossing, result.algorithm);
  Stopwatch stopwatch;
  if (engine.modulus != 0) {
    result.basis = solve_modulo(problem, engine.modulus, control);
    stopwatch.lap("basis");
    result.status = Status::modular;
  } else if (engine.arithmetic == Arithmetic::rational) {
    result.basis = solve(
        problem, engine, [](const auto&) { return true; }, control, stopwatch);
    result.status = Status::certified;
    result.proof = "computed in exact arithmetic";
  } else {
    std::optional<BasisProver> prover;
    const auto accept = [&](const std::vector<Polynomial>& candidate) {
      if (options.certify && !prover) prover.emplace(generators, n, recipe, control);
      const bool is_good =
          prover ? prover->proves(candidate) : agrees_modulo_a_prime(problem, candidate, control);
      stopwatch.lap(prover ? "certificate" : "confirmation");
      return is_good;
    };
    result.basis = solve(problem, engine, accept, control, stopwatch);
    result.status = options.certify ? Status::certified : Status::probable;
    result.proof =
        options.certify
            ? "each polynomial is in the ideal; their leading terms generate its leading ideal"
            : "neither inclusion is proved; an independent prime gives the same basis";
  }
  for (Polynomial& f : result.basis) {
    if (eliminated > 0) f = shifted(f, n - eliminated, -static_cast<std::ptrdiff_t>(eliminated));
    f.name_variables(result.variables);
  }
  result.stages = stopwatch.stages();
  return result;
}

GroebnerBasis groebner_basis(const Ideal& ideal, const GroebnerOptions& options,
                             const Control& control) {
  return eliminate(ideal, {}, options, control);
}

}  // namespace tacit
