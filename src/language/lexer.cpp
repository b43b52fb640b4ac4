#include "language/lexer.hpp"

#include "runtime/strings.hpp"
#include "text/number.hpp"

#include <utility>

namespace tacit {
namespace {

constexpr std::string_view operators = "+-*/^=";

/// Latin, Greek and Cyrillic letters. Other symbols, such as a root sign, must not pass for names.
bool is_letter(char32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == U'µ' ||
         (c >= U'À' && c <= U'ɏ') || (c >= U'Α' && c <= U'ϵ') || (c >= U'Ѐ' && c <= U'ѿ');
}

}  // namespace

bool Token::is_word(std::string_view list) const {
  return kind == Kind::name && is_among(text, list);
}

Lexer::Lexer(std::string_view text, const std::string& name, Dialect dialect,
             std::size_t first_line)
    : rest_(text),
      name_(&name),
      dialect_(dialect),
      line_(first_line),
      token_{Token::Kind::line_end, {}, first_line} {
  take();
}

bool Lexer::skip_space() {
  const std::size_t first_line = line_;
  while (!rest_.empty()) {
    if (rest_.front() == '#') {
      rest_.remove_prefix(std::min(rest_.size(), rest_.find('\n')));
    } else if (is_blank(rest_.front()) || rest_.front() == '\n') {
      if (rest_.front() == '\n') ++line_;
      rest_.remove_prefix(1);
    } else {
      break;
    }
  }
  return line_ > first_line;
}

std::size_t Lexer::name_length() const {
  if (rest_.starts_with("\\frac") || rest_.starts_with("\\root")) return 5;
  std::size_t length = 0;
  for (std::size_t at = 0; at < rest_.size(); length = at) {
    const char32_t c = next_code_point(rest_, at);
    if (!is_letter(c) && !(length > 0 && c >= '0' && c <= '9')) break;
  }
  // In rcos(t), r is a factor. But acos may be the inverse.
  if (length == 4 && rest_.substr(4).starts_with('(') && !is_among(rest_.substr(0, 1), "a") &&
      is_among(rest_.substr(1, 3), "sin cos tan"))
    return 1;
  if (variables_ == nullptr || length <= 1) return length;
  const std::string_view name = rest_.substr(0, length);
  std::vector<std::size_t> fits;
  for (const std::string& variable : *variables_) {
    if (name == variable) return length;
    if (name.starts_with(variable) && !is_digit(name[variable.size()]))
      fits.push_back(variable.size());
  }
  return fits.size() == 1 ? fits.front() : length;
}

std::size_t Lexer::number_length() const {
  const bool may_have_comma = !commas_separate_ && is_digit(rest_.front());
  const std::size_t length = decimal_length(rest_, may_have_comma ? ".," : ".");
  const std::string_view number = rest_.substr(0, length);
  const std::size_t comma = number.find(',');
  if (comma <= 3 && number.size() == comma + 4 && number.front() != '0') {
    throw InputError(*name_, line_,
                     "the comma in " + quote(number) +
                         " could be a decimal or a thousands mark; write a point, or no mark");
  }
  return length;
}

Token Lexer::scan() {
  taken_end_ = rest_.data();
  const bool has_line_end = skip_space();
  if (rest_.empty()) return {Token::Kind::end, {}, token_.line};
  if (has_line_end && dialect_ != Dialect::lists && open_brackets_ == 0 &&
      token_.kind != Token::Kind::line_end && !token_.is_any(operators) &&
      operators.find(rest_.front()) == std::string_view::npos) {
    return {Token::Kind::line_end, {}, token_.line};
  }
  const auto cut = [this](Token::Kind kind, std::size_t length, std::string_view spelling = {}) {
    const Token token{kind, spelling.empty() ? rest_.substr(0, length) : spelling, line_};
    rest_.remove_prefix(length);
    return token;
  };
  if (const std::size_t length = number_length()) return cut(Token::Kind::number, length);
  if (const std::size_t length = name_length()) return cut(Token::Kind::name, length);
  if (rest_.starts_with("->")) return cut(Token::Kind::symbol, 2);
  if (rest_.starts_with("**")) return cut(Token::Kind::symbol, 2, "^");
  if (rest_.starts_with(":=") || rest_.starts_with("==")) return cut(Token::Kind::symbol, 2, "=");

  std::size_t length = 0;
  const char32_t c = next_code_point(rest_, length);
  if (std::u32string_view(U"+-*/^=()[]{},;:<>…").find(c) == std::u32string_view::npos) {
    throw InputError(*name_, line_, "unexpected character " + quote(rest_.substr(0, length)));
  }
  if (c == '(' || c == '[' || c == '{') ++open_brackets_;
  if ((c == ')' || c == ']' || c == '}') && open_brackets_ > 0) --open_brackets_;
  return cut(Token::Kind::symbol, length);
}

bool Lexer::group_holds(std::string_view symbols) const {
  if (!token_.is_any("([{")) return false;
  Lexer ahead = *this;
  ahead.commas_separate_ = true;
  for (std::size_t depth = 0; ahead.peek().kind != Token::Kind::end;) {
    const Token token = ahead.take();
    if (token.is_any(symbols)) return true;
    if (token.is_any("([{")) ++depth;
    if (token.is_any(")]}") && --depth == 0) break;
  }
  return false;
}

Token Lexer::take() { return std::exchange(token_, scan()); }

bool Lexer::accept(std::string_view symbol) {
  if (!token_.is(symbol)) return false;
  take();
  return true;
}

void Lexer::expect(std::string_view symbol) {
  if (!accept(symbol)) throw unexpected(quote(symbol));
}

InputError Lexer::unexpected(const std::string& wanted) const {
  if (token_.kind == Token::Kind::end) return error("expected " + wanted + ", but the text ends");
  if (token_.kind == Token::Kind::line_end)
    return error("expected " + wanted + ", but the line ends");
  return error("expected " + wanted + ", but found " + quote(token_.text));
}

}  // namespace tacit
