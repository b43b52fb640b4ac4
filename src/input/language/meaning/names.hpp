#pragma once

#include "input/language/meaning/spellings.hpp"

namespace tacit {

/// Leaves only coordinates, relations, parameters and constants. Helpers and derivatives are
/// written out, and π and the powers of e get nodes of their own. Adds to `notes` what a person
/// should know of that. Throws `ReadError`.
[[nodiscard]] Formulas resolve_names(Statements statements, const Habits& habits,
                                     std::vector<std::string>& notes);

}  // namespace tacit
