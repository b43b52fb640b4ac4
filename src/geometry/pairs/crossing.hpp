#pragma once

#include "geometry/pairs/seams.hpp"
#include "geometry/surfaces/bezier.hpp"

namespace tacit::pairs {

/// What two whole patches share, but for their seams.
struct Common {
  std::vector<Branch> branches;
  std::vector<std::vector<Block>> contacts;
  bool is_exhausted = false;  ///< whether some of those are only what the search did not get to
};

/// Where doubles do not decide, the `exact` patches are cut to that place and the search starts
/// anew, unless they are null.
[[nodiscard]] Common common_of(const PatchPair& pair, const Seams& seams,
                               const std::array<const BezierPatch*, 2>& exact,
                               const Control& control);

}  // namespace tacit::pairs
