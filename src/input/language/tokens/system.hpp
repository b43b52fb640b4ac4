#pragma once

#include "input/language/tokens/token.hpp"

#include <span>

namespace tacit {

/// The system whose marks the scanned tokens have, such as a prompt or a way to declare a ring.
[[nodiscard]] System system_of(std::span<const Token> tokens);

/// Drops the comments that start with // or --. Any other // becomes a division or an arrow to a
/// function, where the system says which. Throws `ReadError` where it does not.
void read_comments(Tokens& tokens);

/// Drops Python's imports, and makes one token of a name in a known module, such as np.cos.
void read_modules(Tokens& tokens);

}  // namespace tacit
