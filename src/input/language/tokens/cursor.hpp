#pragma once

#include "input/language/tokens/token.hpp"

#include <utility>

namespace tacit {

/// A place in a list of tokens, which must outlive it. A copy looks ahead.
class Cursor {
 public:
  explicit Cursor(const Tokens& tokens) : tokens_(&tokens), next_(tokens.list.front()) {}

  [[nodiscard]] const Token& peek() const { return next_; }
  /// So many tokens after the next one, or the end.
  [[nodiscard]] const Token& peek(std::size_t ahead) const;
  [[nodiscard]] bool is_at_end() const { return next_.kind == Token::Kind::end; }
  [[nodiscard]] bool is_at_line_end() const { return next_.kind == Token::Kind::line_end; }
  /// Whether the next token opens a bracket that has one of these symbols in it, at any depth.
  [[nodiscard]] bool group_holds(std::string_view symbols) const;

  Token take();
  /// Takes so many bytes of a name or a number. The rest is the next token.
  Token take_front(std::size_t length);
  /// Each takes the next token if it is this symbol, or among these words.
  bool accept(std::string_view symbol);
  bool accept_word(std::string_view list);
  void expect(std::string_view symbol);
  /// `what` is for the message if there is none.
  std::string expect_name(const std::string& what);
  /// Takes the bracket that opens here, which may be <, and returns the one that closes it.
  std::string_view open_bracket();
  void skip_line_ends();
  /// Passes over tokens up to a separator or a closing bracket at this depth.
  void skip_item();

  [[nodiscard]] const Tokens& tokens() const { return *tokens_; }
  [[nodiscard]] System system() const { return tokens_->system; }
  [[nodiscard]] ReadError error(const std::string& cause) const { return {next_.line, cause}; }
  /// An error that says what was `wanted` in place of the next token.
  [[nodiscard]] ReadError unexpected(const std::string& wanted) const;

 private:
  const Tokens* tokens_;
  std::size_t place_ = 0;
  Token next_;
};

}  // namespace tacit
