#pragma once

#include "geometry/surfaces/bezier.hpp"
#include "input/models/model.hpp"

#include <string>

namespace tacit {

/// Reads a BPT, a Newell or a .bez file. The width of the second row tells them apart. Throws
/// `ReadError`.
[[nodiscard]] Model read_control_nets(std::string text, const Control& control);

/// One patch as BPT lines. Numbers are exact: decimals where there are any, and else fractions.
[[nodiscard]] std::string bpt_text(const BezierPatch& patch);

}  // namespace tacit
