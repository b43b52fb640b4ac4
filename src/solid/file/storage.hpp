#pragma once

#include <tacit/solid.hpp>
#include "solid/file/layout.hpp"

/// The file of a solid, as docs/solid-format.md describes it.
namespace tacit::solid {

/// Whether the bytes start as a solid's do, even if they are cut short or slightly damaged.
[[nodiscard]] bool is_saved_solid(std::string_view bytes);

/// Throws `InputError` for a file that is cut short, damaged, or of a later version.
[[nodiscard]] Solid load(std::string_view bytes, const std::string& name);

/// The whole file around the archive of its content.
[[nodiscard]] std::string framed(std::string_view archive, std::uint32_t version);

// What queries take for granted of a solid, and a file may fail to hold.

/// Whether each reference is to an earlier entry, no tree is too deep, and each motion is rigid.
[[nodiscard]] bool is_valid(const Layout& layout);

/// Whether its surface and its curves can be evaluated.
[[nodiscard]] bool is_valid(const Face& face);

}  // namespace tacit::solid
