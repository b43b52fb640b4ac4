#pragma once

#include "geometry/surfaces/parametrization.hpp"

#include <tacit/control.hpp>

namespace tacit {

/// A map g of lower degree or with fewer terms, for which the given one is exactly g(h(t)), or else
/// the given one. As the values of h are dense, both have the same equations.
///
/// h undoes powers of single parameters, common factors that are independent, and sums that define
/// a parameter; for a curve, any inner function, a lone pole, and a shift. Maps with relations stay
/// as they are.
[[nodiscard]] Parametrization in_plain_parameters(Parametrization map, const Control& control = {});

/// The same for the map of a patch.
[[nodiscard]] Parametrization plain_parametrization_of(const Patch& patch, const Control& control);

}  // namespace tacit
