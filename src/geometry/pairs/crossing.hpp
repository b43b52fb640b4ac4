#pragma once

#include "geometry/pairs/seams.hpp"
#include "geometry/surfaces/bezier.hpp"

namespace tacit::pairs {

/// What two whole patches share, but for their seams.
struct Common {
  std::vector<Branch> branches;
  std::vector<std::vector<Block>> contacts;
};

/// Where doubles do not decide, the `exact` patches are cut to that place and the search starts
/// anew, unless they are null.
[[nodiscard]] Common common_of(const PatchPair& pair, const Seams& seams,
                               const std::array<const BezierPatch*, 2>& exact,
                               const Control& control);

}  // namespace tacit::pairs
