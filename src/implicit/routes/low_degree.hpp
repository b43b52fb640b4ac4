#pragma once

#include "implicit/route.hpp"

#include <optional>

namespace tacit {

/// Looks for the equation of a hypersurface among the first hundred or so monomials, as the first
/// relation between their values at random points. That takes about a millisecond, however often
/// the map covers its image and however high its own degree is. Returns what `accept` approves.
[[nodiscard]] std::optional<Polynomial> low_degree_equation(const Parametrization& parametrization,
                                                            const Judge& accept,
                                                            const Control& control,
                                                            Stopwatch& stopwatch);

extern const Route low_degree_route;

}  // namespace tacit
