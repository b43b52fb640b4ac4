#pragma once

#include "solid/rules/octree.hpp"

namespace tacit::solid {

/// Gives a part the cells of a flooded octree, merged, and with all that is equal stored once. The
/// part has its faces already.
void pack(const Octree& tree, const Complex& complex, PartLayout& part, const Control& control);

}  // namespace tacit::solid
