#pragma once

#include "base/read_error.hpp"
#include "base/strings.hpp"

#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace tacit {

struct Token {
  enum class Kind {
    number,
    fraction,  ///< one character such as ½. Its text is "1/2".
    name,
    string,   ///< its text is what stands between the quotation marks
    symbol,   ///< an operator, a bracket or a separator
    command,  ///< of LaTeX, with its backslash. None is left once LaTeX has been read.
    unknown,  ///< a character that means nothing outside a comment
    line_end,
    end,
  };

  Kind kind = Kind::end;
  bool starts_line = false;
  /// Whether a line end or a wide space comes before it, which no product without a sign crosses.
  bool follows_break = false;
  bool is_whole = false;   ///< of a name, as in `Expression::Spelling`
  bool is_vector = false;  ///< the same
  unsigned blanks = 0;     ///< before it
  std::size_t line = 1;
  /// What it means, in one form for all spellings: "^" for **, "=" for := and "<" for \le.
  std::string_view text = {};
  std::string_view spelling = {};  ///< as it stands in the source

  [[nodiscard]] bool is(std::string_view symbol) const {
    return kind == Kind::symbol && text == symbol;
  }
  /// Whether it is one of these symbols of one character.
  [[nodiscard]] bool is_any(std::string_view symbols) const {
    return kind == Kind::symbol && text.size() == 1 &&
           symbols.find(text[0]) != std::string_view::npos;
  }
  [[nodiscard]] bool is_name() const { return kind == Kind::name; }
  /// Whether it is a name among some words, in any case.
  [[nodiscard]] bool is_word(std::string_view list) const {
    return is_name() && is_among(text, list);
  }
  /// Whether it is a name in a module, as in np.cos.
  [[nodiscard]] bool is_qualified() const {
    return is_name() && spelling.find('.') != std::string_view::npos;
  }
  [[nodiscard]] bool is_whole_number() const { return kind == Kind::number && is_digits(text); }
  /// Whether it touches the token before it.
  [[nodiscard]] bool is_tight() const { return blanks == 0 && !follows_break; }
  /// 1 for a bracket that opens, and -1 for one that closes.
  [[nodiscard]] int nesting() const { return is_any("([{") ? 1 : is_any(")]}") ? -1 : 0; }
};

/// An error about a token, whose quoted spelling the cause goes on from.
[[nodiscard]] inline ReadError refusal(const Token& token, const std::string& cause) {
  return {token.line, quote(token.spelling) + cause};
}

/// The program that a text was written for, where its own marks tell that.
enum class System { unmarked, python, mathematica, matlab, singular, macaulay2, sage, oscar };

/// What a text is to hold. That decides whether a dash before `x = ...` is a bullet or a sign.
enum class Content { formulas, polynomials };

/// The tokens of a text, which must outlive them. The last one is the end.
struct Tokens {
  std::vector<Token> list;
  System system = System::unmarked;
  bool is_typeset = false;  ///< whether it is LaTeX
  /// What a person should know of lines that were passed over.
  std::vector<std::string> notes = {};

  /// Holds the text of a token that is no part of the source.
  std::string_view keep(std::string text) { return kept.emplace_back(std::move(text)); }
  std::deque<std::string> kept = {};
};

}  // namespace tacit
