#pragma once

#include "input/cad/exact/written.hpp"
#include "input/cad/iges/file.hpp"

#include <optional>

namespace tacit::cad {

/// The edges of an entity 143, 144 or 510, whose surface and own placement have been read. Only a
/// surface that closes up gets them: on any other the kernel has no seam to cross, and no side to
/// choose. Nothing, too, if the file lacks the curves in space or their direction.
[[nodiscard]] std::optional<FaceBounds> iges_bounds(const IgesFile& file, const IgesEntity& entity,
                                                    const WrittenFace& face);

}  // namespace tacit::cad
