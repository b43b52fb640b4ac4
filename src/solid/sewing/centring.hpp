#pragma once

#include "solid/sewing/bodies.hpp"

namespace tacit::sewing {

/// Bounds on rounding grow with the coordinates. So a part that lies too far from the origin for
/// the tolerance gets coordinates about its own centre, and the motions of its bodies put it back.
void centre_far_parts(ClosedAssembly& assembly);

}  // namespace tacit::sewing
