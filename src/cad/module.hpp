#pragma once

#include "cad/faces.hpp"

#include <string>

namespace tacit::cad {

/// Whether this build has a module for Open CASCADE.
[[nodiscard]] bool has_module();

/// Loads the module on first use, since that takes longer than most jobs, and lets it read `bytes`.
/// Throws `InputError` about the file `name` if the module cannot be had.
[[nodiscard]] Document read_with_module(const std::string& bytes, Format format,
                                        const std::string& name);

}  // namespace tacit::cad
