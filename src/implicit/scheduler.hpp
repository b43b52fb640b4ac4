#pragma once

#include "implicit/route.hpp"

#include <span>

namespace tacit {

/// All routes, in the order of their trials within a round.
[[nodiscard]] std::span<const Route> all_routes();

/// The equations, by the route that `schedule` picks. Returns nothing if they are forecast to
/// exceed the size limit, and throws `Error` if every route gives up. With a budget it
/// throws `OverBudget`, where a trial or a route would take more.
[[nodiscard]] std::optional<EquationList> run_routes(std::span<const Route> routes,
                                                     Implicitizing& task, double budget = endless);

/// For work that is no route: surveys an equation that looks too large, and returns whether it
/// fits.
[[nodiscard]] bool survey_finds_room(Implicitizing& task);

}  // namespace tacit
