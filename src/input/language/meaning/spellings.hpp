#pragma once

#include "input/language/syntax/statements.hpp"

namespace tacit {

/// What the text as a whole says about names of several letters.
struct Habits {
  System system = System::unmarked;
  bool is_typeset = false;  ///< in LaTeX a letter is a name
  bool has_stars = false;   ///< where products have signs, a name is seldom one

  Habits() = default;
  explicit Habits(const Tokens& tokens);
};

/// Decides what each name that is not declared stands for: itself, a product such as uv, or a call
/// such as sint. Throws `ReadError` for one that could be two of these, or that is a word of some
/// other program. Returns what a person should know.
std::vector<std::string> settle_spellings(Statements& statements, const Habits& habits);

/// Throws `ReadError` if other programs take the name for a number, and the text is from one of
/// them. Otherwise returns a note if the name is such a one.
[[nodiscard]] std::optional<std::string> note_on_number_name(const Expression& name, System system);

}  // namespace tacit
