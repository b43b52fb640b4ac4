#pragma once

#include "geometry/surfaces/parametrization.hpp"

#include <tacit/control.hpp>

#include <optional>

namespace tacit {

/// For a map with an irrational number: a map over Q in which that number is a free parameter, and
/// still the last coordinate. Where it has its true value, the two graphs are the same. So what
/// vanishes on the new image vanishes on the given one.
///
/// Nothing, unless the count of parameters and relations is then that of a hypersurface.
[[nodiscard]] std::optional<Parametrization> with_free_number(const Parametrization& map,
                                                              const Control& control);

}  // namespace tacit
