#pragma once

#include "language/expression.hpp"

#include <optional>
#include <string>
#include <vector>

namespace tacit {

/// The syntax of a parametrization. Its text is a view of the source.
struct Statements {
  struct Definition {
    Token name;
    Expression value;
    std::string_view source = {};  ///< as it was typed, if it was
    bool has_arguments = false;
  };
  std::vector<Definition> definitions;  ///< of the coordinates
  std::vector<Definition> helpers;
  std::vector<Expression> relations;  ///< each is to be zero
  std::vector<Token> constants;
  std::vector<Token> arguments;  ///< the parameters that x(u, v) = ... or a range names
  std::optional<Token> radius;   ///< of a polar curve: a helper, or a parameter under a relation
  bool has_ranges = false;
  bool is_typeset = false;  ///< with fractions of LaTeX, in which letters are single
};

/// The text with its first line blank, if that is a title.
[[nodiscard]] std::string without_title(std::string_view text);

/// Parses this grammar. Throws `InputError`.
///
///     file       = { statement | line end | ";" | "," | "and" | "for" | "with" }
///
///     statement  = definition | [ names ( "=" | "->" ) ] tuple | range | "let" definition
///                | "constants" names | "polar" ( definition | relation )
///                | "where" ( range | relation ) | name ":" [ domain ]
///                | "Eq" "(" name "," sum ")"
///
///     definition = name [ "(" names ")" ] "=" [ names "->" ] ( sum | list )
///
///     tuple      = [ plotter ] list | sum "," sum { "," sum }
///
///     list       = "(" item { "," item } ")", in any brackets or in < >
///
///     item       = sum | definition | name "->" sum | range | list | a plotter's option
///
///     range      = sum "<" sum [ "<" sum ] | names ( "in" | "from" ) bounds
///                | name "=" sum ".." sum
///
///     relation   = sum "=" sum
///
/// The sums of the first list are the coordinates. A later list such as {t, 0, 1} is a range.
[[nodiscard]] Statements parse_statements(std::string_view text, const std::string& name);

/// Whether a name is one that parameters have by custom.
[[nodiscard]] bool is_usual_parameter(std::string_view name);

}  // namespace tacit
