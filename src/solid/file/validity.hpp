#pragma once

#include "solid/file/layout.hpp"

/// What queries take for granted of a solid, and a file may fail to hold.
namespace tacit::solid {

/// Whether each reference is to an earlier entry, no tree is too deep, and each motion is rigid.
[[nodiscard]] bool is_valid(const Layout& layout);

/// Whether its surface and its curves can be evaluated.
[[nodiscard]] bool is_valid(const Face& face);

}  // namespace tacit::solid
