#pragma once

#include "input/language/syntax/statements.hpp"

namespace tacit {

/// The variables of an ideal without a ring are its parameters.
enum class Role { coordinate, helper, constant, parameter };

struct NameRole {
  Role role;
  /// Where the name stands, if it is not declared: before a bracket only if it is nowhere else.
  const Expression* use = nullptr;
};
using Roles = std::map<std::string, NameRole, std::less<>>;

/// The roles that a text states. In `x = x`, x is a parameter. Throws `ReadError` if a name has
/// two roles, or is that of a function.
[[nodiscard]] Roles declared_roles(const Statements& text);

/// The role of every name, by the rules of docs/formulas.md. Those of `declared_roles` stand.
/// Throws `ReadError`.
[[nodiscard]] Roles roles_of(const Statements& text);

}  // namespace tacit
