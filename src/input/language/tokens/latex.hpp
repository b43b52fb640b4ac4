#pragma once

#include "input/language/tokens/token.hpp"

namespace tacit {

/// Gives each command of LaTeX its meaning: a name, a symbol, a break or mere layout. \frac, \sqrt,
/// \over, \lvert and \rvert stay as symbols for the parser. Throws `ReadError` for any other.
void read_latex(Tokens& tokens);

}  // namespace tacit
