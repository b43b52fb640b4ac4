#include "input/language/tokens/system.hpp"

#include "input/language/tokens/scanner.hpp"

#include <algorithm>
#include <array>

namespace tacit {
namespace {

struct Mark {
  System system;
  std::string_view pattern;  ///< for `starts_as`
};

/// The first mark of this list that a text has decides.
constexpr auto marks = std::to_array<Mark>({
    {System::singular, "ring ? ="},
    {System::oscar, "julia >"},
    {System::oscar, "polynomial_ring ("},
    {System::oscar, "[ : ?"},
    {System::oscar, ") = PolynomialRing"},
    {System::oscar, ") = QQ ["},
    {System::sage, "sage :"},
    {System::sage, ".<"},
    {System::sage, "PolynomialRing ("},
    {System::sage, ". ideal ("},
    {System::sage, "QQ [ '"},
    {System::macaulay2, "i1 :"},
    {System::macaulay2, "QQ ["},
    {System::macaulay2, "ZZ /"},
    {System::python, "import ?"},
    {System::python, "def ? ("},
    {System::python, "np ."},
    {System::python, "numpy ."},
    {System::python, "math ."},
    {System::python, "sp ."},
    {System::python, "sympy ."},
    {System::python, "symbols ("},
    {System::python, "var ("},
    {System::python, "**"},
    {System::mathematica, "ParametricPlot ["},
    {System::mathematica, "ParametricPlot3D ["},
    {System::mathematica, "Sin ["},
    {System::mathematica, "Cos ["},
    {System::mathematica, "Sqrt ["},
    {System::mathematica, "Exp ["},
    {System::matlab, ".^"},
    {System::matlab, ".*"},
});

/// Whether a comment starts at this place, which is not the last.
bool starts_comment(const Tokens& tokens, std::size_t at) {
  const Token& token = tokens.list[at];
  const Token& next = tokens.list[at + 1];
  const bool is_last = next.starts_line || next.kind == Token::Kind::end;
  const bool is_apart = token.starts_line || token.blanks > 0;
  const bool is_before_word = next.is_name() && next.text.size() > 2;
  if (token.is("//")) {
    if (tokens.system == System::singular) return is_apart || !next.is_whole_number();
    // After an operand it could be Mathematica's way to apply a function.
    const bool is_after_statement = token.starts_line || tokens.list[at - 1].is_any(",;");
    const Token& second = tokens.list[std::min(at + 2, tokens.list.size() - 1)];
    const bool is_before_prose = is_before_word && second.is_name() && !second.starts_line;
    return is_after_statement || is_last || (is_apart && is_before_prose);
  }
  if (!token.is("-") || !next.is("-") || !next.is_tight()) return false;
  const Token& after = tokens.list[at + 2];
  const bool is_before_prose = after.blanks > 0 && after.is_name() && after.text.size() > 2;
  return tokens.system == System::macaulay2 || (is_apart && is_before_prose);
}

/// Returns how many tokens from this // on mean nothing.
std::size_t read_double_slash(Tokens& tokens, std::size_t at) {
  Token& token = tokens.list[at];
  const Token& next = tokens.list[at + 1];
  // These of Mathematica's functions change no value.
  if (next.is_word("simplify fullsimplify expand factor together trigexpand trigreduce")) return 2;
  const bool is_fraction = token.is_tight() && next.is_tight() && next.kind == Token::Kind::number;
  if (tokens.system != System::oscar && !(tokens.system == System::unmarked && is_fraction)) {
    throw ReadError(token.line,
                    "'//' could divide, round down, apply a function or start a comment; write / "
                    "to divide, or # for a comment");
  }
  token.text = "/";
  return 0;
}

bool is_import(std::span<const Token> tokens) {
  if (tokens[0].text != "from") return tokens[0].text == "import" && tokens[1].is_name();
  std::size_t at = 1;
  while (tokens[at].is_name() && tokens[at + 1].is(".")) at += 2;
  return tokens[at].is_name() && tokens[at + 1].text == "import";
}

}  // namespace

System system_of(std::span<const Token> tokens) {
  const auto* first = marks.end();
  for (; !tokens.empty(); tokens = tokens.subspan(1)) {
    const Token& token = tokens.front();
    if (token.kind == Token::Kind::number || (token.spelling.size() == 1 && !token.is_any("[).")))
      continue;
    first = std::find_if(marks.begin(), first,
                         [&](const Mark& mark) { return starts_as(tokens, mark.pattern); });
  }
  return first == marks.end() ? System::unmarked : first->system;
}

void read_comments(Tokens& tokens) {
  std::vector<Token> kept;
  kept.reserve(tokens.list.size());
  for (std::size_t at = 0; at + 1 < tokens.list.size();) {
    if (starts_comment(tokens, at)) {
      do ++at;
      while (at + 1 < tokens.list.size() && !tokens.list[at].starts_line);
      continue;
    }
    const std::size_t skipped = tokens.list[at].is("//") ? read_double_slash(tokens, at) : 0;
    if (skipped == 0) kept.push_back(tokens.list[at]);
    at += std::max<std::size_t>(skipped, 1);
  }
  kept.push_back(tokens.list.back());
  tokens.list = std::move(kept);
}

void read_modules(Tokens& tokens) {
  std::vector<Token> kept;
  kept.reserve(tokens.list.size());
  for (std::span<const Token> rest = tokens.list; !rest.empty(); rest = rest.subspan(1)) {
    const bool starts_statement = rest[0].starts_line || (!kept.empty() && kept.back().is(";"));
    if (starts_statement && rest[0].is_name() && is_import(rest)) {
      while (rest.size() > 2 && !rest[1].starts_line && !rest[1].is(";")) rest = rest.subspan(1);
      continue;
    }
    Token& token = kept.emplace_back(rest[0]);
    if (rest.size() < 4 || !rest[1].is(".") || !rest[2].is_name() || !rest[2].is_tight() ||
        !token.is_word("np numpy sp sym sy smp sympy math plt"))
      continue;
    rest = rest.subspan(2);
    token.text = rest[0].text;
    token.spelling = {token.spelling.begin(), rest[0].spelling.end()};
  }
  tokens.list = std::move(kept);
}

}  // namespace tacit
