#include "input/language/syntax/rings.hpp"

#include "algebra/arithmetic/decimal.hpp"
#include "algebra/arithmetic/primes.hpp"
#include "base/limits.hpp"
#include "input/language/syntax/ranges.hpp"
#include "input/language/tokens/vocabulary.hpp"

#include <algorithm>

namespace tacit {
namespace {

using Names = std::vector<std::string>;

constexpr std::string_view constructors = "PolynomialRing polynomial_ring";
constexpr std::string_view prime_fields = "GF FiniteField";
constexpr std::string_view other_coefficients = "ZZ RR CC RDF CDF QQbar AA frac";

/// tacit's name for an order of another system, where it has one.
std::string order_named(std::string_view name) {
  if (is_listed(name, "lp lex Lex")) return "lex";
  if (is_listed(name, "Dp deglex GLex")) return "grlex";
  return is_listed(name, "dp degrevlex GRevLex") ? "grevlex" : std::string(name);
}

std::size_t start_of_index(std::string_view name) {
  return name.find_last_not_of("0123456789") + 1;
}

/// A local order makes units of some polynomials, so its ring is another.
void refuse_local_order(const Token& token) {
  if (is_listed(token.text, "ls ds Ds ws Ws rs RevLex") || token.text.starts_with("neg") ||
      token.is("-")) {
    throw refusal(token,
                  " makes a local order, and tacit has global ones only; write a "
                  "global order such as dp");
  }
}

}  // namespace

std::uint64_t parse_characteristic(Cursor& cursor) {
  if (!cursor.peek().is_whole_number() || cursor.peek().text.size() > 100)
    throw cursor.unexpected("the characteristic, 0 or a prime");
  const Integer value(std::string(cursor.peek().text), 10);
  if (const std::size_t line = cursor.take().line; value != 0)
    at_line(line, [&] { require_prime_modulus(value); });
  return value.get_ui();
}

void check_variables(const Names& variables, const Cursor& cursor) {
  require_few(variables.size(), "variables", cursor.peek().line);
  for (const std::string& name : variables) {
    if (std::ranges::count(variables, name) > 1)
      throw cursor.error("the variable " + quote(name) + " is listed twice");
  }
}

bool RingParser::is_at_field(const Cursor& cursor) const {
  const std::size_t place = cursor.peek().is("(") ? 1 : 0;
  const Token& token = cursor.peek(place);
  if (!token.is_name()) return false;
  if (is_listed(token.text, other_coefficients)) return cursor.peek(place + 1).is_any("/[,");
  return is_listed(token.text, "QQ RationalField") || fields_.contains(token.text) ||
         (is_listed(token.text, prime_fields) && cursor.peek(place + 1).is("("));
}

std::uint64_t RingParser::field() {
  const bool is_bracketed = cursor_.accept("(");
  const Token name = cursor_.take();
  std::uint64_t characteristic = 0;
  if (const auto known = fields_.find(name.text); known != fields_.end()) {
    characteristic = known->second;
  } else if ((name.text == "ZZ" && cursor_.accept("/")) || is_listed(name.text, prime_fields)) {
    characteristic = prime();
  } else if (name.text == "RationalField") {
    cursor_.expect("(");
    cursor_.expect(")");
  } else if (name.text != "QQ") {
    throw cursor_.error("the coefficients must be the rationals or a prime field, and not " +
                        quote(name.spelling) + "; write QQ");
  }
  if (is_bracketed) cursor_.expect(")");
  return characteristic;
}

std::uint64_t RingParser::prime() {
  const bool is_bracketed = cursor_.accept("(");
  if (cursor_.peek().text == "0") throw cursor_.unexpected("a prime");
  const std::uint64_t characteristic = parse_characteristic(cursor_);
  if (is_bracketed) cursor_.expect(")");
  return characteristic;
}

bool RingParser::field_declaration() {
  Cursor ahead = cursor_;
  if (!ahead.take().is_name() || !ahead.accept("=") || !is_at_field(ahead)) return false;
  const std::string name(cursor_.take().text);
  cursor_.take();
  fields_[name] = field();
  return true;
}

void RingParser::add_numbered(RingDeclaration& ring, const std::string& stem,
                              std::string_view first, std::string_view last) const {
  constexpr std::size_t most_index = 1'000'000;
  const auto from = parse_count(first, most_index);
  const auto to = parse_count(last, most_index);
  if (!from || !to || *to < *from || *to - *from >= limits::variables)
    throw cursor_.error("a range of variables must rise, and stay within the limit");
  for (std::size_t k = *from; k <= *to; ++k) ring.variables.push_back(stem + std::to_string(k));
}

/// x, "x", :x, x(1), x(1..3), x_1..x_3, a..d or :x => 1:3.
void RingParser::variable(RingDeclaration& ring) {
  cursor_.accept(":");
  const bool is_quoted = cursor_.peek().kind == Token::Kind::string;
  const Names names =
      is_quoted ? names_in(cursor_.take()) : Names{cursor_.expect_name("a variable's name")};
  const std::string first = names.empty() ? "" : names.front();
  if (cursor_.peek().is_any("([") || cursor_.peek().is("=>")) {
    const std::string_view close = cursor_.accept("=>") ? "" : cursor_.open_bracket();
    const std::string_view low = cursor_.take().text;
    const bool is_range = cursor_.accept("..") || cursor_.accept(":");
    add_numbered(ring, first + '_', low, is_range ? cursor_.take().text : low);
    if (!close.empty()) cursor_.expect(close);
  } else if (cursor_.accept("..")) {
    const std::string last = cursor_.expect_name("the last variable");
    const std::string stem = first.substr(0, start_of_index(first));
    if (first.size() == 1 && last.size() == 1 && first <= last && last[0] - first[0] < 26) {
      for (char c = first[0]; c <= last[0]; ++c) ring.variables.emplace_back(1, c);
    } else {
      add_numbered(ring, stem, first.substr(stem.size()),
                   last.starts_with(stem) ? last.substr(stem.size()) : last);
    }
  } else {
    ring.variables.insert(ring.variables.end(), names.begin(), names.end());
  }
}

/// Such as MonomialOrder => Lex, or order='lex'.
void RingParser::option(RingDeclaration& ring) {
  const Token name = cursor_.take();
  cursor_.take();
  const bool is_order = name.is_word("monomialorder order ordering internal_ordering");
  if (!is_order && !name.is_word("degrees weights monomialsize sparse implementation cached"))
    throw refusal(name, " is not an option of a ring that tacit reads; leave it out");
  cursor_.accept(":");
  if (is_order) refuse_local_order(cursor_.peek());
  if (is_order) ring.order = order_named(cursor_.peek().is("{") ? "blocks" : cursor_.peek().text);
  if (name.is_word("degrees weights") && ring.order.empty()) ring.order = "weighted";
  cursor_.skip_item();
}

void RingParser::variables(RingDeclaration& ring, std::string_view close) {
  while (!cursor_.accept(close)) {
    const bool is_option = cursor_.peek().is_name() && cursor_.peek(1).is("=>");
    is_option ? option(ring) : variable(ring);
    check_variables(ring.variables, cursor_);
    if (!cursor_.peek().is(close)) cursor_.expect(",");
  }
}

/// What follows the field in PolynomialRing(QQ, 3, 'x').
void RingParser::constructor_arguments(RingDeclaration& ring, const Names& generators) {
  std::optional<std::size_t> count;
  while (cursor_.accept(",") || cursor_.accept(";")) {
    if (cursor_.peek().is_word("names") && cursor_.peek(1).is("=")) {
      cursor_.take();
      cursor_.take();
    }
    if (cursor_.peek(1).is("=")) {
      option(ring);
    } else if (cursor_.peek().is_whole_number()) {
      count = parse_count(cursor_.take().text, limits::variables).value_or(0);
    } else {
      cursor_.peek().nesting() > 0 ? variables(ring, cursor_.open_bracket()) : variable(ring);
    }
  }
  cursor_.expect(")");
  if (!count || *count == (ring.variables.empty() ? generators : ring.variables).size()) return;
  if (ring.variables.size() != 1 || *count == 0)
    throw cursor_.error("the ring's number of variables differs from that of its names");
  // Sage takes a word for a letter each, and numbers one name from 0.
  const std::string word = std::exchange(ring.variables, {}).front();
  if (word.size() != *count) return add_numbered(ring, word, "0", std::to_string(*count - 1));
  for (const char letter : word) ring.variables.emplace_back(1, letter);
}

void RingParser::check(const RingDeclaration& ring) const {
  if (ring.variables.empty()) throw cursor_.error("the ring has no variables");
  check_variables(ring.variables, cursor_);
  const auto is_in_name = [](char c) {
    return is_latin(c) || is_digit(c) || c == '_' || (c & 0x80) != 0;
  };
  for (const std::string& name : ring.variables) {
    if (is_digit(name[0]) || !std::ranges::all_of(name, is_in_name))
      throw cursor_.error(quote(name) + " is not a variable's name");
  }
  if (cursor_.peek().is_any("/["))
    throw cursor_.error(
        "a quotient ring, or a ring over a ring, is not read; declare all variables in one ring, "
        "and add the generators of the quotient to the ideal");
}

std::optional<RingDeclaration> RingParser::ring(const Names& generators) {
  RingDeclaration ring;
  if (cursor_.peek().is_name() && is_listed(cursor_.peek().text, constructors)) {
    cursor_.take();
    cursor_.expect("(");
    ring.characteristic = field();
    constructor_arguments(ring, generators);
  } else {
    const Cursor start = cursor_;
    if (!is_at_field(cursor_)) return std::nullopt;
    ring.characteristic = field();
    if (!cursor_.accept("[")) {
      cursor_ = start;
      return std::nullopt;
    }
    variables(ring, "]");
  }
  if (ring.variables.empty()) ring.variables = generators;
  check(ring);
  return ring;
}

void RingParser::singular_order(RingDeclaration& ring) {
  const Token& first = cursor_.peek();
  ring.order = order_named(first.is("(") ? "blocks" : first.text);
  if (first.is("(") && cursor_.peek(2).is(")")) ring.order = order_named(cursor_.peek(1).text);
  for (int depth = 0; depth > 0 || !ends_statement(cursor_.peek());) {
    if (cursor_.is_at_end()) throw cursor_.unexpected("')'");
    const Token token = cursor_.take();
    refuse_local_order(token);
    if (token.is_name() && !is_listed(token.text, "lp rp dp Dp wp Wp a M c C"))
      throw refusal(token, " is not an order of Singular's that tacit knows; write dp");
    depth += token.nesting();
  }
}

RingDeclaration RingParser::singular_ring() {
  RingDeclaration ring;
  if (cursor_.peek().is("(") && !cursor_.peek(2).is(")"))
    throw cursor_.error(
        "the coefficients must be the rationals or a prime field; declare a "
        "parameter as one more variable");
  const bool is_bracketed = cursor_.accept("(");
  ring.characteristic = cursor_.peek().is_name() ? field() : parse_characteristic(cursor_);
  if (is_bracketed) cursor_.expect(")");
  const auto expect_comma = [this] {
    if (!cursor_.accept(","))
      throw cursor_.error("a ring needs its characteristic, its variables and an order");
    cursor_.skip_line_ends();
  };
  expect_comma();
  cursor_.accept("(") ? variables(ring, ")") : variable(ring);
  expect_comma();
  singular_order(ring);
  check(ring);
  return ring;
}

std::optional<RingDeclaration> RingParser::declaration() {
  const Cursor start = cursor_;
  if (std::optional<RingDeclaration> unnamed = ring()) return unnamed;
  if (!cursor_.peek().is_name()) return std::nullopt;
  const bool is_singular = cursor_.peek().text == "ring" && cursor_.peek(1).is_name();
  if (is_singular) cursor_.take();
  const std::string name(cursor_.take().text);
  Names generators;
  if (cursor_.accept(".<")) {
    generators = parse_names(cursor_);
    cursor_.expect(">");
  } else if (cursor_.system() == System::oscar && cursor_.accept(",")) {
    generators = parse_names(cursor_);
  }
  std::optional<RingDeclaration> declared;
  if (cursor_.accept("=")) declared = is_singular ? singular_ring() : ring(generators);
  if (!declared && (is_singular || !generators.empty()))
    throw cursor_.unexpected("a polynomial ring over QQ or a prime field");
  if (!declared) {
    cursor_ = start;
    return std::nullopt;
  }
  const bool is_array = generators.size() == 1 && declared->variables[0].starts_with(generators[0]);
  if (!generators.empty() && generators != declared->variables && !is_array)
    throw cursor_.error("the names of the generators differ from the ring's; give both the same");
  declared->name = name;
  return declared;
}

}  // namespace tacit
