#pragma once

#include "geometry/parametrization.hpp"

#include <tacit/control.hpp>

namespace tacit {

/// Decides whether substituting the parametrization, without its relations, makes f identically
/// zero. Both answers are proved.
///
/// With the denominator cleared the result is an integer polynomial G. A `ZeroTest` decides whether
/// it is zero modulo a prime. And G is zero if it is so modulo primes whose product exceeds a bound
/// on its coefficients.
[[nodiscard]] bool vanishes_on(const Polynomial& f, const Parametrization& parametrization,
                               const Control& control);

/// For each parameter, one more than a bound on the degree of G. `coordinates` end with the
/// denominator.
[[nodiscard]] std::vector<std::size_t> grid_sides(const Polynomial& f,
                                                  std::span<const Polynomial> coordinates);

}  // namespace tacit
