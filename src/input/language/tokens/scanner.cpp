#include "input/language/tokens/scanner.hpp"

#include "algebra/arithmetic/decimal.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <array>

namespace tacit {
namespace {

struct FixedToken {
  std::string_view spelling;
  Token::Kind kind;
  std::string_view text;
};

constexpr auto a_symbol = Token::Kind::symbol;
constexpr auto a_name = Token::Kind::name;
constexpr auto a_fraction = Token::Kind::fraction;

/// All tokens of fixed spelling that are longer than one byte.
constexpr auto fixed_tokens = std::to_array<FixedToken>({
    {"**", a_symbol, "^"},     {".^", a_symbol, "^"},    {".*", a_symbol, "*"},
    {"./", a_symbol, "/"},     {"//", a_symbol, "//"},   {":=", a_symbol, "="},
    {"==", a_symbol, "="},     {"<=", a_symbol, "<"},    {">=", a_symbol, ">"},
    {"!=", a_symbol, "≠"},     {"->", a_symbol, "->"},   {"=>", a_symbol, "=>"},
    {"..", a_symbol, ".."},    {".<", a_symbol, ".<"},   {"&&", a_symbol, ";"},
    {"≤", a_symbol, "<"},      {"≥", a_symbol, ">"},     {"⩽", a_symbol, "<"},
    {"⩾", a_symbol, ">"},      {"≠", a_symbol, "≠"},     {"⟨", a_symbol, "<"},
    {"⟩", a_symbol, ">"},      {"↦", a_symbol, "->"},    {"→", a_symbol, "->"},
    {"…", a_symbol, ".."},     {"°", a_symbol, "°"},     {"•", a_symbol, "•"},
    {"∈", a_name, "in"},       {"√", a_name, "sqrt"},    {"∛", a_name, "cbrt"},
    {"∞", a_name, "infinity"}, {"ℝ", a_name, "R"},       {"%pi", a_name, "π"},
    {"%e", a_name, "ℯ"},       {"ℯ", a_name, "ℯ"},       {"½", a_fraction, "1/2"},
    {"⅓", a_fraction, "1/3"},  {"⅔", a_fraction, "2/3"}, {"¼", a_fraction, "1/4"},
    {"¾", a_fraction, "3/4"},  {"⅕", a_fraction, "1/5"}, {"⅖", a_fraction, "2/5"},
    {"⅗", a_fraction, "3/5"},  {"⅘", a_fraction, "4/5"}, {"⅙", a_fraction, "1/6"},
    {"⅚", a_fraction, "5/6"},  {"⅛", a_fraction, "1/8"}, {"⅜", a_fraction, "3/8"},
    {"⅝", a_fraction, "5/8"},  {"⅞", a_fraction, "7/8"},
});

/// Latin, Greek and Cyrillic letters. Other symbols, such as a root sign, must not pass for names.
bool is_name_letter(char32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == U'µ' ||
         (c >= U'À' && c <= U'ɏ') || (c >= U'Α' && c <= U'ϵ') || (c >= U'Ѐ' && c <= U'ѿ');
}

class Scanner {
 public:
  Scanner(std::string_view text, std::size_t first_line, PowersOfTen powers)
      : rest_(text), powers_(powers), next_{.starts_line = true, .line = first_line} {}

  std::vector<Token> run() {
    for (skip_space(); !rest_.empty(); skip_space()) scan_token();
    tokens_.push_back({.line = tokens_.empty() ? next_.line : tokens_.back().line});
    return std::move(tokens_);
  }

 private:
  void skip_space() {
    for (; !rest_.empty(); rest_.remove_prefix(1)) {
      if (rest_.front() == '#') rest_.remove_prefix(std::min(rest_.size(), rest_.find('\n')));
      if (rest_.empty()) return;
      if (rest_.front() == '\n') {
        next_ = {.starts_line = true, .follows_break = true, .line = next_.line + 1};
      } else if (is_blank(rest_.front())) {
        next_.blanks += rest_.front() == '\t' ? 2U : 1U;
      } else {
        return;
      }
    }
  }

  Token& cut(Token::Kind kind, std::size_t length) {
    Token& token = tokens_.emplace_back(next_);
    token.kind = kind;
    token.text = token.spelling = rest_.substr(0, length);
    rest_.remove_prefix(length);
    next_ = {.line = token.line};
    return token;
  }

  [[nodiscard]] std::size_t number_length() const {
    std::size_t length = decimal_length(rest_);
    if (powers_ == PowersOfTen::left)
      length = std::min(length, rest_.substr(0, length).find_first_of("eEdD"));
    const bool is_before_range = length > 0 && rest_.substr(length - 1).starts_with("..");
    return is_before_range ? length - 1 : length;
  }

  [[nodiscard]] std::size_t name_length() const {
    std::size_t length = 0;
    for (std::size_t at = 0; at < rest_.size(); length = at) {
      const char32_t c = next_code_point(rest_, at);
      if (!is_name_letter(c) && !(length > 0 && c >= '0' && c <= '9')) break;
    }
    return length;
  }

  /// A backslash takes the letters after it, or else one character.
  [[nodiscard]] std::size_t command_length() const {
    std::size_t length = 1;
    while (length < rest_.size() && is_latin(rest_[length])) ++length;
    if (length == 1 && rest_.size() > 1 && rest_[1] != '\n')
      static_cast<void>(next_code_point(rest_, length));
    return length;
  }

  /// A quotation mark straight after an operand is a prime.
  [[nodiscard]] std::size_t string_length() const {
    if (rest_.front() != '\'' && rest_.front() != '"') return 0;
    const bool is_prime = rest_.front() == '\'' && next_.is_tight() && !tokens_.empty() &&
                          (tokens_.back().is_name() || tokens_.back().nesting() < 0);
    const std::size_t end = rest_.find_first_of(std::string{rest_.front(), '\n'}, 1);
    return is_prime || end == std::string_view::npos || rest_[end] == '\n' ? 0 : end + 1;
  }

  bool scan_fixed_token() {
    // In R.<x,y>=QQ[], the bracket is no part of a comparison.
    if (is_in_generators_ && rest_.front() == '>') {
      is_in_generators_ = false;
      return false;
    }
    const auto* fixed = std::ranges::find_if(fixed_tokens, [this](const FixedToken& known) {
      return known.spelling[0] == rest_[0] && rest_.starts_with(known.spelling);
    });
    if (fixed == fixed_tokens.end()) return false;
    Token& token = cut(fixed->kind, fixed->spelling.size());
    token.text = fixed->text;
    token.is_whole = true;
    is_in_generators_ = is_in_generators_ || token.is(".<");
    return true;
  }

  void scan_token() {
    if (const std::size_t digits = number_length()) {
      cut(Token::Kind::number, digits);
    } else if (const std::size_t letters = name_length()) {
      cut(Token::Kind::name, letters);
    } else if (rest_.front() == '\\') {
      cut(Token::Kind::command, command_length());
    } else if (const std::size_t quoted = string_length()) {
      Token& token = cut(Token::Kind::string, quoted);
      token.text = token.spelling.substr(1, quoted - 2);
    } else if (!scan_fixed_token()) {
      std::size_t length = 0;
      const char32_t c = next_code_point(rest_, length);
      const bool is_known =
          std::u32string_view(U"+-*/^=()[]{},;:<>|.$&~").find(c) != std::u32string_view::npos;
      cut(is_known ? Token::Kind::symbol : Token::Kind::unknown, length);
    }
  }

  std::string_view rest_;
  PowersOfTen powers_;
  Token next_;  ///< the place of the next token
  std::vector<Token> tokens_;
  bool is_in_generators_ = false;
};

}  // namespace

std::vector<Token> scan(std::string_view text, std::size_t first_line, PowersOfTen powers) {
  return Scanner(text, first_line, powers).run();
}

bool starts_as(std::span<const Token> tokens, std::string_view pattern) {
  for (const Token& token : tokens) {
    const std::string_view wanted(pattern.begin(), std::ranges::find(pattern, ' '));
    const bool fits = wanted == "#"   ? token.is_whole_number()
                      : wanted == "?" ? token.is_name()
                      : wanted == "'" ? token.kind == Token::Kind::string
                                      : token.spelling == wanted;
    if (!fits || wanted.size() == pattern.size()) return fits;
    pattern.remove_prefix(wanted.size() + 1);
  }
  return false;
}

}  // namespace tacit
