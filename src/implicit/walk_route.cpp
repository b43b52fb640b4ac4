#include "implicit/walk_route.hpp"

#include "certify/certificate.hpp"
#include "certify/radical.hpp"

#include "engine/f4.hpp"
#include "polynomial/operations.hpp"
#include "walk/elimination.hpp"

#include <tacit/errors.hpp>

#include <cmath>

namespace tacit {
namespace {

Problem elimination_problem(std::vector<Polynomial> generators, const Elimination& elimination,
                            const EngineOptions& options, double budget) {
  const std::size_t n = elimination.start.variable_count();
  const std::uint64_t seed = hash_of(generators);
  const auto run = [n, elimination, &options, budget, generators = std::move(generators)](
                       Ring& ring, bool is_repeat) {
    ring.reducer().set_budget(budget);
    MarkedBasis basis = f4(ring, ring.load(generators), elimination.start);
    basis = eliminate_by_walk(ring, std::move(basis), elimination, options,
                              is_repeat ? CrossingObserver() : options.on_crossing);
    return ring.sorted(f4(ring, std::move(basis.polynomials), MonomialOrder::grevlex(n)));
  };
  return {n, run, seed};
}

/// The part without parameters of the ideal of the graph. Over Q it has passed `accept`, unless it
/// is not `is_final`.
std::vector<Polynomial> eliminate_parameters(const Parametrization& parametrization,
                                             const WalkSettings& settings,
                                             const EngineOptions& options, const Judge& is_final,
                                             const Judge& accept, const Control& control,
                                             Stopwatch& stopwatch) {
  const GraphIdeal graph = graph_ideal(parametrization);
  std::vector<Polynomial> generators = graph.domain;
  generators.insert(generators.end(), graph.coordinates.begin(), graph.coordinates.end());
  const auto shift = static_cast<std::ptrdiff_t>(graph.eliminated_count);
  const auto in_coordinates = [&](std::vector<Polynomial> polynomials) {
    for (Polynomial& f : polynomials) f = shifted(f, parametrization.coordinate_count(), -shift);
    return polynomials;
  };

  // Modulo a chosen prime the image may lose a dimension, so nothing is promised there.
  const Elimination elimination{
      graph.eliminated_count,
      leaning_toward_elimination(start_order(generators, graph.eliminated_count),
                                 graph.eliminated_count),
      settings.is_hypersurface && options.modulus == 0};
  Problem problem = elimination_problem(generators, elimination, options, settings.budget);
  // Only a hypersurface has a single answer that the certificate accepts. A trial must cost the
  // same whatever came before it, and an observer is to see the walk of its own patch.
  if (settings.is_hypersurface && parametrization.relations.empty() &&
      std::isinf(settings.budget) && !options.on_crossing) {
    problem.shelf = settings.shelf;
    problem.input = generators;
  }
  if (options.modulus != 0) {
    auto result = solve_modulo(problem, options.modulus, control);
    stopwatch.lap("walk");
    return in_coordinates(std::move(result));
  }

  const auto judge = [&](const std::vector<Polynomial>& candidate) {
    const std::vector<Polynomial> equations = in_coordinates(candidate);
    return is_final(equations) ? accept(equations)
                               : agrees_modulo_a_prime(problem, candidate, control);
  };
  return in_coordinates(solve(problem, options, judge, control, stopwatch));
}

}  // namespace

std::vector<Polynomial> implicitize_by_walk(const Parametrization& parametrization,
                                            const WalkSettings& settings,
                                            const EngineOptions& options, const Judge& accept,
                                            const Control& control, Stopwatch& stopwatch) {
  const auto eliminate = [&](const Parametrization& map, const Judge& is_final) {
    return eliminate_parameters(map, settings, options, is_final, accept, control, stopwatch);
  };
  // Relations that touch, such as t^2 = 0, leave an ideal that is not radical. Their radical can be
  // dear, so it is computed only if the result does not show that it is needless.
  std::optional<Parametrization> reduced;
  bool is_known = parametrization.relations.empty();
  const auto is_final = [&](const std::vector<Polynomial>& equations) {
    if (options.modulus == 0 && !is_known && is_plainly_radical(equations)) return true;
    if (!std::exchange(is_known, true)) reduced = with_radical_relations(parametrization, control);
    return !reduced;
  };
  std::vector<Polynomial> equations = eliminate(parametrization, is_final);
  if (is_final(equations)) return equations;
  return eliminate(reduced.value(), [](const std::vector<Polynomial>&) { return true; });
}

}  // namespace tacit
