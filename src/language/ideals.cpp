#include "language/ideals.hpp"

#include "arithmetic/primes.hpp"
#include "language/declarations.hpp"
#include "language/expander.hpp"
#include "polynomial/terms.hpp"
#include "runtime/strings.hpp"
#include "text/limits.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace tacit {
namespace {

/// Reads polynomials in the variables and over the field of an ideal.
class PolynomialReader {
 public:
  PolynomialReader(const std::vector<std::string>& variables, Word characteristic,
                   const std::string& file, std::size_t text_size)
      : file_(file),
        variables_(variables),
        characteristic_(characteristic),
        expander_(
            variables.size(), max_degree, file, text_size,
            [this](const Expression& node) { return resolve(node); },
            [this](const Polynomial& divisor, std::size_t line) { check_divisor(divisor, line); }) {
    for (const std::string& name : variables) places_.emplace(name, places_.size());
  }

  /// Makes a name stand for a polynomial.
  void define(std::string_view name, const Expression& expression) {
    helpers_[name] = expander_.expand(expression);
  }

  ScaledPolynomial read(const Expression& expression) {
    check_exponent_letters(
        expression, [this](std::string_view name) { return places_.contains(name); }, file_);
    Fraction value = expander_.expand(expression);
    check_divisor(value.denominator, expression.line);
    value.numerator.name_variables(variables_);
    return {std::move(value.numerator), value.denominator.coefficient(0)};
  }

 private:
  Fraction resolve(const Expression& node) const {
    const auto place = places_.find(node.text);
    if (const auto helper = helpers_.find(node.text); helper != helpers_.end())
      return helper->second;
    if (node.kind == Expression::Kind::call || place == places_.end()) {
      throw InputError(
          file_, node.line,
          quote(node.text) + " is not among the variables " + quote(join(variables_, ",")));
    }
    return expander_.whole(variable_polynomial(variables_.size(), place->second));
  }

  void check_divisor(const Polynomial& divisor, std::size_t line) const {
    if (!is_constant(divisor))
      throw InputError(file_, line, "a polynomial may be divided by numbers only");
    if (characteristic_ != 0 && divisor.coefficient(0) % characteristic_ == 0) {
      throw InputError(file_, line,
                       "division by zero in characteristic " + std::to_string(characteristic_));
    }
  }

  const std::string& file_;
  const std::vector<std::string>& variables_;
  Word characteristic_;
  std::map<std::string_view, std::size_t> places_;
  std::map<std::string_view, Fraction> helpers_;
  Expander expander_;
};

std::vector<std::string> read_variables(Lexer& lexer) {
  std::vector<std::string> variables;
  do {
    if (lexer.peek().kind != Token::Kind::name) throw lexer.unexpected("a variable's name");
    if (std::ranges::find(variables, lexer.peek().text) != variables.end()) {
      throw lexer.error("the variable " + quote(lexer.peek().text) + " is listed twice");
    }
    if (variables.size() == limits::variables) {
      throw lexer.error("there are more variables than the limit of " +
                        std::to_string(limits::variables));
    }
    variables.emplace_back(lexer.take().text);
    while (lexer.accept(",") || lexer.accept(";")) {
    }
  } while (lexer.peek().kind == Token::Kind::name);
  return variables;
}

/// The caller takes the token.
Word characteristic_at(const Lexer& lexer) {
  const std::string_view digits = lexer.peek().text;
  if (lexer.peek().kind != Token::Kind::number || !is_digits(digits) || digits.size() > 100) {
    throw lexer.unexpected("the characteristic, 0 or a prime");
  }
  const Integer value(std::string(digits), 10);
  try {
    if (value != 0) require_prime_modulus(value);
  } catch (const ArgumentError& fault) {
    throw lexer.error(fault.what());
  }
  return value.get_ui();
}

/// msolve's: the variables, then the characteristic on a line of its own.
void read_msolve_header(Lexer& lexer, Ideal& ideal) {
  ideal.variables = read_variables(lexer);
  ideal.characteristic = characteristic_at(lexer);
  const std::size_t line = lexer.take().line;
  while (lexer.accept(",") || lexer.accept(";")) {
  }
  if (lexer.peek().kind != Token::Kind::end && lexer.peek().line == line) {
    throw lexer.error("expected the characteristic alone on the line after the variables");
  }
}

/// gfan's: Q[x,y] or Z/7Z[x,y], and the brace that opens the list.
void read_gfan_header(Lexer& lexer, Ideal& ideal) {
  if (lexer.take().text == "Z") {
    lexer.expect("/");
    ideal.characteristic = characteristic_at(lexer);
    lexer.take();
    if (lexer.peek().text == "Z") lexer.take();
  }
  lexer.expect("[");
  ideal.variables = read_variables(lexer);
  lexer.split_names_into(ideal.variables);
  lexer.expect("]");
  lexer.expect("{");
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

/// Whether msolve's or gfan's header is here, or something that was meant to be one.
bool is_at_header(std::string_view text, std::string_view line, const std::string& name) {
  if (is_gfan_header(line)) return !line.starts_with("QQ") || text.find('{') < text.find("ideal");
  std::size_t last_line = 0;
  try {
    Lexer lexer(text, name, Lexer::Dialect::lists);
    while (lexer.peek().kind == Token::Kind::name || (last_line > 0 && lexer.peek().is_any(",;")))
      last_line = lexer.take().line;
    if (last_line == 0 || lexer.peek().kind != Token::Kind::number) return false;
    const std::size_t number_line = lexer.take().line;
    return number_line > last_line || lexer.peek().line > number_line;
  } catch (const InputError&) {
    return false;  // other forms have characters that these do not
  }
}

/// The polynomials of what `read_declarations` leaves.
class Listing {
 public:
  explicit Listing(Lexer lexer) : lexer_(lexer) {
    while (lexer_.peek().kind != Token::Kind::end) {
      if (lexer_.peek().kind == Token::Kind::line_end || lexer_.peek().is_any(",;")) {
        lexer_.take();
      } else {
        statement();
      }
    }
    if (!has_ideal_) return;
    // Beside a declared ideal, an equation defines a polynomial, and a lone name prints one.
    for (Expression& other : std::exchange(generators, std::move(declared_))) {
      if (other.kind == Expression::Kind::name) continue;
      if (other.text != "=" || other.operands[0].kind != Expression::Kind::name)
        throw InputError(lexer_.name(), other.line, "this stands outside the declared ideal");
      other.operands[1].is_inverted = false;
      helpers.emplace_back(other.operands[0].text, std::move(other.operands[1]));
    }
  }

  std::vector<std::pair<std::string_view, Expression>> helpers;
  std::vector<Expression> generators;

 private:
  void statement() {
    Lexer ahead = lexer_;
    if (ahead.take().kind == Token::Kind::name && ahead.accept("=") &&
        (ahead.peek().is_word("ideal") || is_at_list(ahead)))
      lexer_ = ahead;
    if (!lexer_.peek().is_word("ideal")) return items(generators, 0);
    if (std::exchange(has_ideal_, true)) throw lexer_.error("there is a second ideal");
    lexer_.take();
    do {
      if (lexer_.peek().kind == Token::Kind::line_end) lexer_.take();
      items(declared_, 0);
    } while (lexer_.accept(","));
  }

  static bool is_at_list(const Lexer& lexer) {
    return lexer.peek().is("<") || lexer.group_holds(",=");
  }

  void items(std::vector<Expression>& found, std::size_t depth) {
    if (depth < 3 && is_at_list(lexer_)) {
      const std::size_t kind = std::string_view("([{<").find(lexer_.take().text);
      do items(found, depth + 1);
      while (lexer_.accept(",") && !lexer_.peek().is_any(")]}>"));
      return lexer_.expect(std::string_view(")]}>").substr(kind, 1));
    }
    Expression f = parse_expression(lexer_);
    if (lexer_.accept("="))
      f = Expression::above(Expression::Kind::sum, std::move(f), "=")
              .with(parse_expression(lexer_), true);
    found.push_back(std::move(f));
  }

  Lexer lexer_;
  std::vector<Expression> declared_;
  bool has_ideal_ = false;
};

/// In alphabetical order, with x2 before x10. A name such as xy is none if its letters are.
std::vector<std::string> variables_in(const Listing& listing, const std::string& file) {
  std::set<std::string_view> names;
  const auto note = [&](const Expression& node) {
    if (node.kind == Expression::Kind::name) names.insert(node.text);
    if (names.size() > limits::variables)
      throw InputError(
          file, node.line,
          "there are more variables than the limit of " + std::to_string(limits::variables));
  };
  for (const Expression& f : listing.generators) f.for_each(note);
  for (const auto& [name, f] : listing.helpers) f.for_each(note);
  for (const auto& [name, f] : listing.helpers) names.erase(name);
  std::vector<std::string> variables;
  for (const std::string_view name : names) {
    if (name.size() == 1 || !std::ranges::all_of(name, [&](const char& c) {
          return names.contains({&c, 1});
        }))
      variables.emplace_back(name);
  }
  std::ranges::stable_sort(variables, {}, [](std::string_view name) {
    const std::size_t stem = name.find_last_not_of("0123456789") + 1;
    return std::tuple(lower_case(name.substr(0, stem)), name.size() - stem, name.substr(stem));
  });
  if (variables.empty()) throw InputError(file, 1, "there is no polynomial with a variable");
  return variables;
}

void add_generator(Ideal& ideal, ScaledPolynomial f) {
  ideal.generators.push_back(std::move(f.numerator));
  ideal.denominator = lcm(ideal.denominator, f.denominator);
}

Ideal parse_declared(std::string_view text, const std::string& name) {
  const Declarations declared = read_declarations(text, name);
  Lexer lexer(declared.rest, name, Lexer::Dialect::declarations);
  Ideal ideal{declared.variables.empty() ? variables_in(Listing(lexer), name) : declared.variables,
              declared.characteristic,
              {}};
  // The first token is read before names can be split, so it is a separator.
  const std::string rest = ';' + declared.rest;
  lexer = Lexer(rest, name, Lexer::Dialect::declarations);
  lexer.split_names_into(ideal.variables);
  const Listing listing(lexer);
  PolynomialReader reader(ideal.variables, ideal.characteristic, name, text.size());
  for (const auto& [helper, f] : listing.helpers) reader.define(helper, f);
  for (const Expression& f : listing.generators) add_generator(ideal, reader.read(f));
  return ideal;
}

}  // namespace

Ideal parse_ideal(std::string_view bytes, const std::string& name) {
  const std::string text = plain_symbols(decode(std::string(bytes), name));
  LineReader lines(text);
  const std::size_t title_line = has_title(text) ? lines.next()->number : 0;
  const std::string_view body = lines.rest();
  const std::optional<Line> header = lines.next();
  if (!header) throw InputError(name, 1, "the file is empty");

  if (!is_at_header(body, header->text, name)) return parse_declared(text, name);
  Lexer lexer(body, name, Lexer::Dialect::lists, title_line + 1);
  Ideal ideal;
  const bool is_gfan = is_gfan_header(header->text);
  (is_gfan ? read_gfan_header : read_msolve_header)(lexer, ideal);
  PolynomialReader reader(ideal.variables, ideal.characteristic, name, text.size());
  const auto is_at_end = [&] {
    return lexer.peek().kind == Token::Kind::end || (is_gfan && lexer.peek().is("}"));
  };
  while (!is_at_end()) {
    add_generator(ideal, reader.read(parse_expression(lexer)));
    if (!is_at_end() && !lexer.peek().is_any(",;:")) throw lexer.unexpected("a comma");
    while (lexer.peek().is_any(",;:")) lexer.take();
  }
  if (is_gfan) {
    lexer.expect("}");
    lexer.accept(";");
    if (lexer.peek().kind != Token::Kind::end) throw lexer.unexpected("the end of the file");
  }
  return ideal;
}

Ideal read_ideal(const std::filesystem::path& file) {
  return parse_ideal(read_bytes(file), display_name(file));
}

ScaledPolynomial parse_polynomial(std::string_view text, const std::vector<std::string>& variables,
                                  const std::string& file, std::size_t line) {
  const std::string plain = plain_symbols(as_utf8(std::string(text)));
  Lexer lexer(plain, file, Lexer::Dialect::lists, line);
  ScaledPolynomial f =
      PolynomialReader(variables, 0, file, text.size()).read(parse_expression(lexer));
  if (lexer.peek().kind != Token::Kind::end) throw lexer.unexpected("the end of the polynomial");
  return f;
}

ScaledPolynomial parse_polynomial(std::string_view text,
                                  const std::vector<std::string>& variables) {
  return parse_polynomial(text, variables, "<text>", 1);
}

}  // namespace tacit
