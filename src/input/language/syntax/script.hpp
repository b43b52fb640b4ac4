#pragma once

#include "input/language/syntax/rings.hpp"
#include "input/language/syntax/statements.hpp"

namespace tacit {

/// The syntax of an ideal or of a ring map, as an algebra system declares it or as a bare list.
struct Script {
  /// The ring that the polynomials are in. A bare list has none.
  std::optional<RingDeclaration> ring;
  std::vector<Statements::Definition> helpers;  ///< each may use those before it
  std::vector<Expression> generators;
  std::vector<std::string> eliminated;  ///< by a closing line
  /// If a map is declared, the variables of its source. The generators are their images.
  std::vector<std::string> mapped;
  std::vector<std::string> notes;
};

/// Parses this grammar. Names that run together are split into the ring's variables, or else into
/// `names` if those are given. Throws `ReadError`.
///
///     statement = ring | setting | [ type ] name "=" ( ideal | map | sum ) | ideal | generator
///
///     generator = sum [ "=" sum ] | "[" generator { "," generator } "]", in any brackets
///
///     ideal     = [ name "." ] "ideal" generators | its name | a command for a basis of one
///               | "eliminate" "(" ideal "," names ")" | a command for the kernel of a map
///
///     map       = "map" "(" ring "," ring "," generators ")" | the same by hom
[[nodiscard]] Script parse_script(const Tokens& tokens, NameSet names = {});

/// Whether a text is written for a system that declares rings, and declares one.
[[nodiscard]] bool has_ring(const Tokens& tokens);

}  // namespace tacit
