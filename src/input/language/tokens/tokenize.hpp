#pragma once

#include "input/language/tokens/token.hpp"

namespace tacit {

/// The tokens of a text as people write or paste it, after `plain_symbols`: without comments,
/// prompts and bullets, and with LaTeX read. Throws `ReadError`.
///
/// A line end or a wide space is a token, unless a bracket is open or an operator is next to it.
[[nodiscard]] Tokens tokenize(std::string_view text, Content content, std::size_t first_line = 1);

}  // namespace tacit
