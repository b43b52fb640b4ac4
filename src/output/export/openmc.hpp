#pragma once

#include <tacit/solid.hpp>

namespace tacit {

/// OpenMC's geometry.xml, in cm. Body k has the material k, and a vacuum boundary encloses all.
/// `unit` is that of a model that names none. Throws `ArgumentError` if there is neither or if they
/// differ, and `LimitError`.
[[nodiscard]] std::string solid_in_openmc(const Solid& solid, std::string_view unit = {},
                                          const Control& control = {});

}  // namespace tacit
