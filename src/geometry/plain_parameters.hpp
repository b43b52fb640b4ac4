#pragma once

#include "geometry/parametrization.hpp"

namespace tacit {

/// A map g of lower degree or with fewer terms, for which the given one is exactly g(h(t)), or else
/// the given one. As h takes all complex values, both have the same equations.
///
/// h undoes powers of single parameters, and for a polynomial curve any inner polynomial or shift.
/// Maps with relations stay as they are.
[[nodiscard]] Parametrization in_plain_parameters(Parametrization map);

}  // namespace tacit
