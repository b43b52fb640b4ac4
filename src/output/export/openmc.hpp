#pragma once

#include <tacit/solid.hpp>

namespace tacit {

/// OpenMC's geometry.xml, in cm. Body k has the material k, and a vacuum boundary encloses all.
/// Throws `ArgumentError` if the solid has no unit, and `LimitError`. The control's `progress`
/// counts thousandths.
[[nodiscard]] std::string solid_in_openmc(const Solid& solid, const Control& control = {});

}  // namespace tacit
