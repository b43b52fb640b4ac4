#pragma once

#include "render/ray_caster.hpp"

#include <string>

namespace tacit {

/// The bytes of a PNG file.
[[nodiscard]] std::string encode_png(const Image& image);

}  // namespace tacit
