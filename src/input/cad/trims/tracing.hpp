#pragma once

#include "input/cad/trims/bounds.hpp"
#include "input/cad/trims/sheet.hpp"

#include <tacit/control.hpp>

namespace tacit::cad {

/// A curve in the parameters of a sheet, over an ascending range.
struct Track {
  Coedge coedge;
  /// The sides of the rectangle on which it starts and ends, where it does.
  std::array<std::optional<std::size_t>, 2> sides;
};

/// The projection of an edge onto a sheet, as cubics that are within about 1e-8 of `size` of it. A
/// track runs on into the next period at a seam, and ends at a pole. Nothing, if the edge is far
/// from the sheet.
[[nodiscard]] std::optional<std::vector<Track>> tracks_of(const SpaceEdge& edge, const Sheet& sheet,
                                                          double size, const Control& control);

/// A curve of Bézier spans of one degree, each of which starts with the last pole of the one
/// before.
[[nodiscard]] Coedge chain_of_spans(unsigned degree, std::vector<std::array<double, 4>> poles);

}  // namespace tacit::cad
