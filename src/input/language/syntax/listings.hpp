#pragma once

#include "input/language/syntax/script.hpp"

namespace tacit {

/// The ideal of a text in msolve's or gfan's format, perhaps after a title. Nothing, if the text
/// has neither header. Throws `ReadError`.
[[nodiscard]] std::optional<Script> parse_listing(std::string_view text);

}  // namespace tacit
