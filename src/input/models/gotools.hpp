#pragma once

#include "input/models/spline_model.hpp"

#include <string_view>

namespace tacit {

/// Whether the first line of numbers is the header of an object in GoTools' .g2 format.
[[nodiscard]] bool is_gotools(std::string_view text);

/// The spline curves and surfaces of a .g2 file, and its bounded surfaces on splines. Every other
/// object is skipped by its name. Throws `ReadError`.
[[nodiscard]] CadModel read_gotools(std::string_view text, const Reading& reading);

}  // namespace tacit
