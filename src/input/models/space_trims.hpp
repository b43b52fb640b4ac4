#pragma once

#include "geometry/faces/face.hpp"
#include "geometry/surfaces/spline.hpp"
#include "input/models/trim_regions.hpp"

#include <tacit/control.hpp>

#include <array>
#include <vector>

namespace tacit {

/// A part of a loop, which a file may give in space alone.
struct TrimCurve {
  Coedge coedge;
  bool is_in_space = false;
};

/// An outer loop and its holes, in the parameters of a surface. A curve in space is projected, and
/// interpolated there by cubics. Throws `ArgumentError` if such a curve is far from the surface, or
/// if its loop does not close in the parameters, as across a seam.
[[nodiscard]] std::vector<TrimRegion> regions_on(const Spline& surface,
                                                 std::vector<std::vector<TrimCurve>> loops,
                                                 const Control& control);

/// A curve of Bézier spans of one degree, each of which starts with the last pole of the one
/// before.
[[nodiscard]] Coedge bezier_chain(unsigned degree, std::vector<std::array<double, 4>> poles);

}  // namespace tacit
