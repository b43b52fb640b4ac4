#pragma once

#include <tacit/solid.hpp>

namespace tacit {

/// The same solid, whose model's lengths are known to be in a unit such as "mm", "cm", "m" or "in".
/// Nothing is scaled, and an empty unit changes nothing. Throws `ArgumentError` for an unknown
/// unit, and if the model names another.
[[nodiscard]] Solid with_unit(const Solid& solid, std::string_view unit);

}  // namespace tacit
