#pragma once

#include "geometry/surfaces/patch.hpp"
#include "implicit/route.hpp"

namespace tacit::testing {

/// One attempt of a route at a hypersurface, whether or not the scheduler would give it a turn.
/// `divisor` is set to the last one that the route hands to the certifier.
inline std::optional<Polynomial> equation_by(const Route& route, const Patch& patch, double budget,
                                             Integer* divisor = nullptr) {
  const Parametrization map = parametrization_of(patch);
  const ImplicitizeOptions options;
  const Control control;
  Certifier certifier(map, control);
  const Judge accept = [&](const EquationList& equations) {
    return certifier.certify(equations).is_proved;
  };
  LessonShelf shelf;
  Stopwatch stopwatch;
  Implicitizing task{map, options, certifier, accept, shelf, control, stopwatch};
  task.accept_with_divisor = [&](const EquationList& candidate, const Integer& known) {
    if (divisor != nullptr) *divisor = known;
    return certifier.certify(candidate, known).is_proved;
  };
  const std::optional<EquationList> equations = route.attempt(task, budget);
  return equations ? std::optional(equations->front()) : std::nullopt;
}

}  // namespace tacit::testing
