#pragma once

#include "cad/faces.hpp"

#include <tacit/patch.hpp>

#include <string>
#include <vector>

namespace tacit::cad {

/// Rational Bézier patches that cover a face, or one unsupported patch that says why there are
/// none. A spline gives a patch for each knot span. A circle gives one for each quadrant that the
/// face enters.
[[nodiscard]] std::vector<Patch> patches_of(const Face& face, std::size_t number,
                                            const std::string& unit);

}  // namespace tacit::cad
