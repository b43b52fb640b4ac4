#include "input/language/tokens/cursor.hpp"

#include "input/language/tokens/vocabulary.hpp"

#include <algorithm>

namespace tacit {

const Token& Cursor::peek(std::size_t ahead) const {
  return ahead == 0 ? next_ : tokens_->list[std::min(place_ + ahead, tokens_->list.size() - 1)];
}

bool Cursor::group_holds(std::string_view symbols) const {
  int depth = next_.nesting();
  int call_depth = 0;  // within the outermost function of two arguments, whose comma parts no list
  for (std::size_t k = 1; depth > 0 && peek(k).kind != Token::Kind::end; ++k) {
    if (peek(k).is_any(symbols) && (call_depth == 0 || !peek(k).is(","))) return true;
    depth += peek(k).nesting();
    if (depth < call_depth) call_depth = 0;
    if (call_depth == 0 && peek(k).nesting() > 0 && peek(k - 1).is_word(binary_functions))
      call_depth = depth;
  }
  return false;
}

Token Cursor::take() {
  const Token taken = std::exchange(next_, peek(1));
  ++place_;
  return taken;
}

Token Cursor::take_front(std::size_t length) {
  if (length >= next_.text.size()) return take();
  Token front = next_;
  front.spelling = front.text = next_.text.substr(0, length);
  const std::string_view rest = next_.text.substr(length);
  next_ = {.kind = is_digit(rest[0]) || rest[0] == '.' ? Token::Kind::number : Token::Kind::name,
           .line = front.line,
           .text = rest,
           .spelling = rest};
  return front;
}

bool Cursor::accept(std::string_view symbol) {
  if (!next_.is(symbol)) return false;
  take();
  return true;
}

bool Cursor::accept_word(std::string_view list) {
  if (!next_.is_word(list)) return false;
  take();
  return true;
}

void Cursor::expect(std::string_view symbol) {
  if (!accept(symbol)) throw unexpected(quote(symbol));
}

std::string Cursor::expect_name(const std::string& what) {
  if (!next_.is_name()) throw unexpected(what);
  return std::string(take().text);
}

std::string_view Cursor::open_bracket() {
  if (!next_.is_any("([{<")) throw unexpected("a bracket");
  return std::string_view(")]}>").substr(std::string_view("([{<").find(take().text), 1);
}

void Cursor::skip_line_ends() {
  while (is_at_line_end()) take();
}

void Cursor::skip_item() {
  for (int depth = 0; !is_at_end(); depth += take().nesting()) {
    if (depth == 0 && (is_at_line_end() || next_.is_any(",;)]}"))) return;
  }
}

ReadError Cursor::unexpected(const std::string& wanted) const {
  if (next_.text == "\uFFFD") return error("the file is not UTF-8; save it as that");
  if (next_.kind == Token::Kind::unknown) return error("unexpected character " + quote(next_.text));
  if (is_at_end()) return error("expected " + wanted + ", but the text ends");
  if (is_at_line_end()) return error("expected " + wanted + ", but the line ends");
  return error("expected " + wanted + ", but found " + quote(next_.spelling));
}

}  // namespace tacit
