#pragma once

#include "language/lexer.hpp"

#include <vector>

namespace tacit {

/// A node of a syntax tree. Its text is a view of the source.
struct Expression {
  enum class Kind { number, name, sum, product, power, call };
  Kind kind = Kind::number;
  std::string_view text;  ///< of a number, a name, or the function of a call
  std::size_t line = 0;
  /// Whether the parent subtracts this operand, or divides by it.
  bool is_inverted = false;
  /// For a name: whether a bracket follows at once, as it would after a function.
  bool looks_like_call = false;
  std::vector<Expression> operands;

  [[nodiscard]] static Expression leaf(Kind kind, std::string_view text, std::size_t line) {
    return {kind, text, line, false, false, {}};
  }
  /// With one operand, and on its line.
  [[nodiscard]] static Expression above(Kind kind, Expression first, std::string_view text = {});
  /// Adds an operand.
  Expression&& with(Expression operand, bool is_inverse = false) &&;

  /// Calls `visit` on this node and on all below it.
  template <class Visit>
  void for_each(Visit&& visit) const {
    visit(*this);
    for (const Expression& operand : operands) operand.for_each(visit);
  }
};

/// Parses a `sum` of this grammar, by recursive descent. Throws `InputError`.
///
///     sum     = product { ("+" | "-") product }
///     product = signed { ("*" | "/") signed | power }
///     signed  = { "+" | "-" } power
///     power   = atom [ "^" signed ]
///     atom    = number | name | group | call | "\frac" group group | "\root" group group
///     call    = function [ "^" atom ] ( group | [ number ] [ "π" ] power )
///             | ( "pow" | "Rational" ) "(" sum "," sum ")"
///     group   = "(" sum ")" | "[" sum "]" | "{" sum "}"
///
/// A `function` is circular, hyperbolic, exp, sqrt, cbrt or abs, in any case. The last three become
/// powers. A product without a sign is refused where it could be misread: before a number, across a
/// line end, after a division, and after an argument without brackets.
[[nodiscard]] Expression parse_expression(Lexer& lexer);

[[nodiscard]] bool is_circular(std::string_view function);
[[nodiscard]] bool is_pi(std::string_view name);

}  // namespace tacit
