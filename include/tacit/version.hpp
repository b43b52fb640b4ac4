#pragma once

#include <string>
#include <string_view>

namespace tacit {

/// The library's version, such as "1.0.0".
[[nodiscard]] std::string_view version();

/// For people: the vector path in use on this machine, and whether STEP and IGES can be read.
[[nodiscard]] std::string build_description();

}  // namespace tacit
