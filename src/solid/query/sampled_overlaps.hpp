#pragma once

#include "solid/query/solid.hpp"

namespace tacit::solid {

/// For a solid that was saved without its faces: the overlaps that show along its edges and on
/// grids of rays. Others are missed.
[[nodiscard]] std::vector<Solid::Overlap> sampled_overlaps(const Solid::Data& data,
                                                           const Control& control);

}  // namespace tacit::solid
