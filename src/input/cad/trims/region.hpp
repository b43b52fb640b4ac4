#pragma once

#include "input/cad/trims/tracing.hpp"

namespace tacit::cad {

/// The part of a sheet that lies on the left of some tracks, as a face with only its surface,
/// extent and loops. The tracks are cut where they pass a seam, which is put where few do. Their
/// ends on the sides of the rectangle are then joined counterclockwise along those, as in the
/// clipping of Weiler and Atherton (1977). Nothing, if starts and ends do not take turns there.
[[nodiscard]] std::optional<Face> region_left_of(const std::vector<Track>& tracks,
                                                 const Sheet& sheet, const Control& control);

}  // namespace tacit::cad
