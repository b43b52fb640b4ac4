#pragma once

#include <tacit/clearance.hpp>

namespace tacit {

/// A record for each pair, in their order.
[[nodiscard]] std::string clearances_json(const Clearances& found);

/// A line for each pair: the deepest clashes first, and then the tightest pairs.
[[nodiscard]] std::string clearances_text(const Clearances& found);

}  // namespace tacit
