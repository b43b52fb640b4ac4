#pragma once

#include "text/text.hpp"

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tacit {

struct Token {
  enum class Kind { number, name, symbol, line_end, end };
  Kind kind = Kind::end;
  std::string_view text;  ///< "**" is given as "^", and ":=" as "="
  std::size_t line = 1;

  [[nodiscard]] bool is(std::string_view symbol) const {
    return kind == Kind::symbol && text == symbol;
  }
  /// Whether it is a name among some words, in any case.
  [[nodiscard]] bool is_word(std::string_view list) const;
  [[nodiscard]] bool is_any(std::string_view symbols) const {
    return kind == Kind::symbol && symbols.find(text) != std::string_view::npos;
  }
};

/// Splits formulas into tokens. A copy of a lexer remembers its place.
class Lexer {
 public:
  enum class Dialect {
    /// A line end closes a statement, unless a bracket is open or an operator is next to it.
    /// A comma between digits is a decimal mark.
    statements,
    /// Polynomials: line ends are spaces, commas separate, and 2/3x is two thirds of x.
    lists,
    /// Line ends are as in `statements`, and all else as in `lists`.
    declarations,
  };

  /// The text, after `plain_symbols`, and its name must outlive the lexer.
  Lexer(std::string_view text, const std::string& name, Dialect dialect,
        std::size_t first_line = 1);

  /// From here on, reads names that run together, as gfan's xy^2 does, as these variables where
  /// only one of them fits. The list must outlive the lexer.
  void split_names_into(const std::vector<std::string>& variables) { variables_ = &variables; }
  [[nodiscard]] Dialect dialect() const { return dialect_; }
  /// From the token after the next one on, as within a tuple. Returns the earlier setting.
  bool take_commas_as_separators(bool does) { return std::exchange(commas_separate_, does); }
  /// Where the last token that was taken ends in the text.
  [[nodiscard]] const char* taken_end() const { return taken_end_; }

  [[nodiscard]] const Token& peek() const { return token_; }
  /// Whether the next token opens a bracket that has one of these symbols in it, at any depth.
  [[nodiscard]] bool group_holds(std::string_view symbols) const;
  Token take();
  /// Takes the next token if it is this symbol.
  bool accept(std::string_view symbol);
  void expect(std::string_view symbol);

  [[nodiscard]] const std::string& name() const { return *name_; }
  [[nodiscard]] InputError error(const std::string& cause) const {
    return {*name_, token_.line, cause};
  }
  /// An error that says what was `wanted` in place of the next token.
  [[nodiscard]] InputError unexpected(const std::string& wanted) const;

 private:
  /// Returns whether it passed the end of a line.
  bool skip_space();
  [[nodiscard]] std::size_t name_length() const;
  [[nodiscard]] std::size_t number_length() const;
  Token scan();

  std::string_view rest_;
  const std::string* name_;
  Dialect dialect_;
  const std::vector<std::string>* variables_ = nullptr;
  std::size_t line_;
  std::size_t open_brackets_ = 0;
  bool commas_separate_ = dialect_ != Dialect::statements;
  const char* taken_end_ = nullptr;
  Token token_;
};

}  // namespace tacit
