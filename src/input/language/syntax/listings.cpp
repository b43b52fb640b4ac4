#include "input/language/syntax/listings.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "input/language/tokens/scanner.hpp"

#include <algorithm>
#include <array>

namespace tacit {
namespace {

std::vector<std::string> parse_variables(Cursor& cursor) {
  std::vector<std::string> variables;
  do {
    const Cursor start = cursor;
    variables.push_back(cursor.expect_name("a variable's name"));
    if (variables.size() > limits::variables || std::ranges::count(variables, variables.back()) > 1)
      check_variables(variables, start);
    while (cursor.accept(",") || cursor.accept(";")) {
    }
  } while (cursor.peek().is_name());
  return variables;
}

/// msolve's: the variables, then the characteristic on a line of its own.
RingDeclaration parse_msolve_header(Cursor& cursor) {
  RingDeclaration ring;
  ring.variables = parse_variables(cursor);
  ring.characteristic = parse_characteristic(cursor);
  while (cursor.accept(",") || cursor.accept(";")) {
  }
  if (!cursor.is_at_end() && !cursor.peek().starts_line)
    throw cursor.error("expected the characteristic alone on the line after the variables");
  return ring;
}

/// gfan's: Q[x,y] or Z/7Z[x,y], and the brace that opens the list.
RingDeclaration parse_gfan_header(Cursor& cursor) {
  RingDeclaration ring;
  if (cursor.take().text == "Z") {
    cursor.expect("/");
    ring.characteristic = parse_characteristic(cursor);
    cursor.accept_word("z");
  }
  cursor.expect("[");
  ring.variables = parse_variables(cursor);
  cursor.expect("]");
  cursor.expect("{");
  return ring;
}

bool is_gfan_header(std::string_view line) {
  const std::string_view field = trim(line.substr(0, line.find('[')));
  return field.size() < line.size() && (field == "Q" || field == "QQ" || field.starts_with("Z/"));
}

/// A title is a line that neither starts gfan's form nor has the characteristic after it.
bool has_title(std::string_view text) {
  LineReader lines(text);
  const std::array first_lines{lines.next(), lines.next(), lines.next()};
  if (!first_lines[1] || is_gfan_header(first_lines[0]->text)) return false;
  if (is_gfan_header(first_lines[1]->text)) return true;
  const auto is_characteristic = [](const std::optional<Line>& line) {
    return line && is_digits(trim(line->text.substr(0, line->text.find_first_of(",;"))));
  };
  return !is_characteristic(first_lines[1]) && is_characteristic(first_lines[2]) &&
         !first_lines[0]->text.ends_with(',');
}

/// Whether msolve's header is here, or something that was meant to be one.
bool is_at_msolve_header(Cursor cursor) {
  if (!cursor.peek().is_name()) return false;
  while (cursor.peek().is_name() || cursor.peek().is_any(",;")) cursor.take();
  return cursor.peek().kind == Token::Kind::number &&
         (cursor.peek().starts_line || cursor.peek(1).starts_line);
}

}  // namespace

std::optional<Script> parse_listing(std::string_view text) {
  LineReader lines(text);
  const std::size_t title_line = has_title(text) ? lines.next().value().number : 0;
  const std::string_view body = lines.rest();
  const std::optional<Line> header = lines.next();
  if (!header) throw ReadError(1, "the file is empty");
  const Tokens tokens{scan(body, title_line + 1)};
  Cursor cursor(tokens);
  const bool is_gfan = is_gfan_header(header->text);
  if (is_gfan ? header->text.starts_with("QQ") && body.find('{') >= body.find("ideal")
              : !is_at_msolve_header(cursor))
    return std::nullopt;

  Script script;
  const RingDeclaration& ring =
      script.ring.emplace(is_gfan ? parse_gfan_header(cursor) : parse_msolve_header(cursor));
  const NameSet names(ring.variables.begin(), ring.variables.end());
  const Grammar grammar{.is_polynomial = true, .names = &names, .splits_names = is_gfan};
  const auto is_at_end = [&] { return cursor.is_at_end() || (is_gfan && cursor.peek().is("}")); };
  while (!is_at_end()) {
    script.generators.push_back(parse_expression(cursor, grammar));
    if (!is_at_end() && !cursor.peek().is_any(",;:")) throw cursor.unexpected("a comma");
    while (cursor.peek().is_any(",;:")) cursor.take();
  }
  if (is_gfan) {
    cursor.expect("}");
    cursor.accept(";");
    if (!cursor.is_at_end()) throw cursor.unexpected("the end of the file");
  }
  return script;
}

}  // namespace tacit
