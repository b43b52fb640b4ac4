#pragma once

#include "implicit/route.hpp"

#include <span>

namespace tacit {

/// All routes, in the order of their trials within a round.
[[nodiscard]] std::span<const Route* const> all_routes();

/// Makes every automatic choice of a route. Those whose cost is unknown get trials on growing
/// budgets, until they have had their share of the least estimate. Then the route of that estimate
/// runs.
///
/// `announce` hears of that route before it runs, and of a trial that succeeds. Returns nothing if
/// the equation is forecast to exceed the size limit, and throws `Error` if every route gives up.
[[nodiscard]] std::optional<EquationList> schedule(
    std::span<const Route* const> routes, Implicitizing& task,
    const std::function<void(const Route&)>& announce);

}  // namespace tacit
