#pragma once

#include "input/models/spline_model.hpp"

#include <string_view>

namespace tacit {

/// Whether the text has G+Smo's root element, `xml`.
[[nodiscard]] bool is_gismo(std::string_view text);

/// The B-spline and NURBS curves and surfaces of G+Smo's XML, trimmed ones too, in the order of the
/// file. Every other entity is skipped by its name. Throws `ReadError`.
[[nodiscard]] CadModel read_gismo(std::string_view text, const Reading& reading);

}  // namespace tacit
