#pragma once

#include "solid/sewing/part.hpp"

#include <tacit/control.hpp>

#include <vector>

namespace tacit::sewing {

/// The parts that some shells make. A closed shell within an odd number of others is a void of the
/// innermost. With `is_one_body`, all make a single part, which is open if any is. Otherwise the
/// closed parts come first.
[[nodiscard]] std::vector<Part> nested(std::vector<Part> shells, bool is_one_body,
                                       const Control& control);

}  // namespace tacit::sewing
