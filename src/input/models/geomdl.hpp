#pragma once

#include "input/models/spline_model.hpp"

#include <string_view>

namespace tacit {

/// Whether the text is a JSON object with a "shape", as geomdl's `exchange.export_json` writes.
[[nodiscard]] bool is_geomdl(std::string_view text);

/// Its curves, or its surfaces with their trims, with the numbers as written. Volumes are skipped.
/// Throws `ReadError`.
[[nodiscard]] CadModel read_geomdl(std::string_view text, const Reading& reading);

}  // namespace tacit
