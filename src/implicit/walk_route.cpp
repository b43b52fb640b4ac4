#include "implicit/walk_route.hpp"

#include "groebner/f4.hpp"
#include "polynomial/algebra.hpp"
#include "walk/elimination.hpp"

#include <tacit/errors.hpp>

namespace tacit {
namespace {

Problem elimination_problem(std::vector<Polynomial> generators, const Elimination& elimination,
                            const EngineOptions& options) {
  const std::size_t n = elimination.start.variable_count();
  const std::uint64_t seed = hash_of(generators);
  const auto run = [n, elimination, &options, generators = std::move(generators)](Ring& ring,
                                                                                  bool is_repeat) {
    MarkedBasis basis = f4(ring, ring.load(generators), elimination.start);
    basis = eliminate_by_walk(ring, std::move(basis), elimination, options,
                              is_repeat ? CrossingObserver() : options.on_crossing);
    return ring.sorted(f4(ring, std::move(basis.polynomials), MonomialOrder::grevlex(n)));
  };
  return {n, run, seed};
}

}  // namespace

std::vector<Polynomial> implicitize_by_walk(const Parametrization& parametrization,
                                            bool is_hypersurface, const EngineOptions& options,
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
  const Elimination elimination{graph.eliminated_count,
                                start_order(generators, graph.eliminated_count),
                                is_hypersurface && options.modulus == 0};
  if (options.modulus != 0) {
    auto result = solve_modulo(elimination_problem(generators, elimination, options),
                               options.modulus, control);
    stopwatch.lap("walk");
    return in_coordinates(std::move(result));
  }

  // Relations that touch, such as t^2 = 0, give repeated factors. Their roots join the generators.
  for (;;) {
    const Problem problem = elimination_problem(generators, elimination, options);
    std::vector<Polynomial> roots;
    const auto judge = [&](const std::vector<Polynomial>& candidate) {
      roots.clear();
      for (std::size_t i = 0; i < candidate.size() && !parametrization.relations.empty(); ++i) {
        Polynomial root = squarefree_part(candidate[i]);
        if (root.degree() < candidate[i].degree()) roots.push_back(std::move(root));
      }
      return roots.empty() ? accept(in_coordinates(candidate))
                           : agrees_modulo_a_prime(problem, candidate, control);
    };
    std::vector<Polynomial> result = solve(problem, options, judge, control, stopwatch);
    if (roots.empty()) return in_coordinates(std::move(result));
    generators.insert(generators.end(), roots.begin(), roots.end());
  }
}

}  // namespace tacit
