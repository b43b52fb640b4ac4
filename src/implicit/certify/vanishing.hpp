#pragma once

#include "geometry/surfaces/parametrization.hpp"
#include "implicit/certify/grid.hpp"
#include "implicit/certify/tower.hpp"

#include <tacit/control.hpp>

#include <optional>

namespace tacit {

/// Decides whether substituting the parametrization, without its relations, makes f identically
/// zero. Both answers are proved.
///
/// With the denominator cleared the result is an integer polynomial G. A `ZeroTest` decides whether
/// it is zero modulo a prime. And G is zero if it is so modulo primes whose product exceeds a bound
/// on its coefficients. Where those tests would be dear, G is first expanded for a share of their
/// cost.
///
/// `known_divisor` is positive, and the caller has proved that it divides G. It takes the place of
/// that many primes, but at least one other is always tested.
[[nodiscard]] bool vanishes_on(const Polynomial& f, const Parametrization& parametrization,
                               const Control& control, const Integer& known_divisor = 1);

/// The same modulo the relations of a tower. f is not zero.
[[nodiscard]] bool vanishes_on(const Polynomial& f, const Tower& tower, const Control& control);

/// The products of two terms over Z that an expansion may take, as a small share of that test.
[[nodiscard]] double products_before_test(const Polynomial& f, const Tower& tower);

/// As the first, for many equations: the place of the first that does not vanish, if there is one.
[[nodiscard]] std::optional<std::size_t> first_not_vanishing(std::span<const Polynomial> equations,
                                                             const Parametrization& parametrization,
                                                             const Control& control);

}  // namespace tacit
