#pragma once

#include "geometry/surfaces/parametrization.hpp"
#include "input/language/meaning/scope.hpp"

namespace tacit {

struct Translation {
  Parametrization map;
  bool has_branches = false;  ///< whether it has a root of a variable
};

/// Expands formulas into a rational map with relations. `text_size` widens the budget of the
/// expansion. Throws `ReadError`, `Timeout` and `Interrupted`.
///
/// Without relations, an angle becomes the tangent of its half, so the map is rational. That misses
/// only the angle pi, which changes no closure. With relations it could lose a whole component, so
/// there an angle becomes a cosine and a sine on the unit circle. An exponent becomes its power.
[[nodiscard]] Translation translate(const Formulas& formulas, const Scope& scope,
                                    std::size_t text_size, const Control& control);

}  // namespace tacit
