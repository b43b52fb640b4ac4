#pragma once

#include "input/language/syntax/expression.hpp"

#include <optional>

/// Ranges of parameters. They have inner points, so they change no closure. Only pieces and
/// pictures heed them.
namespace tacit {

/// Of an interval, unless it is the whole line.
using Ends = std::optional<std::array<Expression, 2>>;

struct ParsedRange {
  std::vector<std::string> names;         ///< those that it gives an interval or the whole line
  std::vector<Formulas::Range> bounds;    ///< none, unless it is an interval for each of them
  std::vector<std::string> bounded = {};  ///< the usual names of parameters in any other inequality
};

/// What a statement, or an item of a list, has outside all brackets.
struct Outline {
  bool has_equals = false;
  bool has_comparison = false;
  bool has_interval = false;
  bool is_list = false;  ///< it is all in one pair of brackets, with commas or an equation in it

  /// `is_in_angles` says that > closes the list that the item is in.
  Outline(Cursor cursor, bool is_in_angles);
};

/// Parses a range if one is next. Throws `ReadError`.
///
///     range  = sum "<" sum { "<" sum } | names "in" domain | names "from" sum "to" sum
///            | name "=" ( sum ".." sum | "linspace" "(" sum "," sum [ "," sum ] ")" )
[[nodiscard]] std::optional<ParsedRange> parse_range(Cursor& cursor, bool is_in_angles);

///     domain = side { "*" side }
///     side   = ( "R" | "[" sum "," sum ")" | sum ".." sum ) [ "^" number ], in ( or [ and ] or )
std::vector<Ends> parse_domain(Cursor& cursor);

/// One or more names, perhaps in brackets. Mathematica's t_ is t.
[[nodiscard]] std::vector<std::string> parse_names(Cursor& cursor);

/// The names in a string such as "u, v" or "u v".
[[nodiscard]] std::vector<std::string> names_in(const Token& string);

/// Whether such names are next, and then one of these symbols or words.
[[nodiscard]] bool is_at_names_before(Cursor cursor, std::string_view marks);

}  // namespace tacit
