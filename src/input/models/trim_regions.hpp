#pragma once

#include "input/cad/trims/coedges.hpp"

namespace tacit {

/// What a closed loop winds around. Its coedges are in order.
struct TrimRegion {
  Loop loop;
  bool is_kept = false;
};

/// The border of what is kept of a domain whose size is about 1, as the loops of a `Face`. It has
/// none if nothing is kept. The regions may cross, touch, nest, and leave the domain. A point goes
/// by the last one that holds it, and one in none is kept if no region keeps anything.
[[nodiscard]] std::vector<Loop> border_of(const Extent& domain, std::vector<TrimRegion> regions,
                                          const Control& control);

/// The same for a domain of any size. Loops that lie apart within it are their own border.
[[nodiscard]] std::vector<Loop> untangled(const Extent& domain, std::vector<TrimRegion> regions,
                                          const Control& control);

/// Whether a loop leaves a domain by more than the fitted loops of real parts do, which must stay
/// as they are to meet their neighbours.
[[nodiscard]] bool leaves(const Loop& loop, const Extent& domain);

/// Moves a loop with the affine map that takes one rectangle to another.
void rescale(Loop& loop, const Extent& from, const Extent& to);

}  // namespace tacit
