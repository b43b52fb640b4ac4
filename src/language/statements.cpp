#include "language/statements.hpp"

#include "runtime/strings.hpp"
#include "text/limits.hpp"

#include <algorithm>

namespace tacit {
namespace {

constexpr std::string_view plotters =
    "parametricplot parametricplot3d parametric_plot parametric_plot3d plot_parametric plot plot3d "
    "spacecurve vector matrix array";

/// Whether a line is prose. A formula that has lost its equals sign must not pass for a title:
/// it would have an operator, or start with a short name or a bracket.
bool is_prose(std::string_view line) {
  const std::vector<std::string_view> parts = words(line);
  const std::string first = lower_case(parts.front());
  const auto is_long_word = [](std::string_view word) {
    return word.size() >= 4 && word.find('(') == std::string_view::npos;
  };
  const bool starts_as_prose = first.size() >= 3 || first == "a" || first == "an" || first == "my";
  const std::size_t bracket = first.find_first_of("([{<");
  const bool is_list = bracket != std::string::npos && line.find(',') != std::string_view::npos &&
                       (bracket == 0 || is_among(first.substr(0, bracket), plotters));
  return line.find_first_of("=^*+/") == std::string_view::npos && starts_as_prose && !is_list &&
         first != "where" && first != "lambda" && !first.starts_with('\\') &&
         !first.starts_with('$') && !first.starts_with("const") &&
         std::ranges::any_of(parts, is_long_word);
}

bool ends_statement(const Token& token) {
  return token.kind == Token::Kind::end || token.kind == Token::Kind::line_end ||
         token.is_any(";,") || token.is_word("and for with");
}

/// What a statement or an item of a list has outside all brackets.
struct Outline {
  bool has_equals = false;
  bool has_comparison = false;
  bool has_interval = false;
  bool is_list = false;  ///< it is all in one pair of brackets, with commas or an equation in it

  Outline(Lexer lexer, bool is_in_angles) {
    lexer.take_commas_as_separators(true);
    const bool has_items = lexer.group_holds(",;=");
    std::size_t outer_tokens = 0;
    for (std::size_t depth = 0; lexer.peek().kind != Token::Kind::end; lexer.take()) {
      const Token& token = lexer.peek();
      if (depth == 0) {
        if ((outer_tokens > 0 && (ends_statement(token) || token.is_word("where"))) ||
            token.is_any(is_in_angles ? ")]}>" : ")]}"))
          break;
        ++outer_tokens;
        has_comparison = has_comparison || token.is_any("<>");
        has_interval = has_interval || token.is("…") ||
                       (outer_tokens > 1 && token.is_word(has_equals ? "linspace" : "in from"));
        has_equals = has_equals || token.is("=");
      }
      if (token.is_any("([{")) ++depth;
      if (token.is_any(")]}")) --depth;
    }
    is_list = has_items && outer_tokens == 1;
  }
};

class StatementParser {
 public:
  StatementParser(Lexer lexer, bool has_equations) : lexer_(lexer), has_equations_(has_equations) {}

  Statements parse() {
    while (lexer_.peek().kind != Token::Kind::end) {
      if (ends_statement(lexer_.peek()) && !following().is("=")) {
        lexer_.take();
      } else {
        statement();
      }
    }
    if (all_.definitions.empty() && !all_.radius)
      throw lexer_.error("no coordinate is defined, as in x = t^2");
    return std::move(all_);
  }

 private:
  [[nodiscard]] Token following() const {
    Lexer ahead = lexer_;
    ahead.take();
    return ahead.peek();
  }

  Token take_name(const std::string& what) {
    if (lexer_.peek().kind != Token::Kind::name) throw lexer_.unexpected(what);
    return lexer_.take();
  }

  std::vector<Token> names() {
    std::vector<Token> found;
    do found.push_back(take_name("a name"));
    while (lexer_.accept(",") ||
           (lexer_.peek().kind == Token::Kind::name && !lexer_.peek().is_word("in from")));
    return found;
  }

  /// Whether some names follow, perhaps in brackets, and then one of these symbols or words.
  [[nodiscard]] bool is_at_names_before(std::string_view marks) const {
    Lexer ahead = lexer_;
    const bool is_bracketed = ahead.peek().is_any("([") && ahead.take().line > 0;
    do {
      if (ahead.take().kind != Token::Kind::name) return false;
    } while (ahead.accept(","));
    if (is_bracketed && !ahead.take().is_any(")]")) return false;
    return is_among(ahead.peek().text, marks);
  }

  std::vector<Token> bracketed_names() {
    const bool is_pattern = lexer_.accept("[");
    const bool is_bracketed = is_pattern || lexer_.accept("(");
    std::vector<Token> found = names();
    if (is_bracketed) lexer_.expect(is_pattern ? "]" : ")");
    for (Token& name : found) {
      if (is_pattern && name.text.size() > 1 && name.text.ends_with('_'))
        name.text.remove_suffix(1);
    }
    return found;
  }

  void name_parameters(const std::vector<Token>& found) {
    all_.arguments.insert(all_.arguments.end(), found.begin(), found.end());
  }

  void skip_item() {
    for (std::size_t depth = 0; lexer_.peek().kind != Token::Kind::end; lexer_.take()) {
      if (depth == 0 && (ends_statement(lexer_.peek()) || lexer_.peek().is_any(")]}"))) return;
      if (lexer_.peek().is_any("([{")) ++depth;
      if (lexer_.peek().is_any(")]}")) --depth;
    }
  }

  /// Returns false if there is none.
  bool range() {
    const Outline outline(lexer_, is_in_angles_);
    if (lexer_.peek().is("<") || (outline.has_equals && !outline.has_interval)) return false;
    const bool did = lexer_.take_commas_as_separators(true);
    const bool is_interval = outline.has_interval || is_at_names_before("in from");
    if (is_interval) {
      name_parameters(bracketed_names());
      all_.has_ranges = true;
      skip_item();
    } else if (outline.has_comparison) {
      inequality();
    }
    lexer_.take_commas_as_separators(did);
    return is_interval || outline.has_comparison;
  }

  void inequality() {
    all_.has_ranges = true;
    std::vector<Expression> sides{parse_expression(lexer_)};
    while (lexer_.accept("<") || lexer_.accept(">")) sides.push_back(parse_expression(lexer_));
    // With one bound, as in a > 0, the name may well be a constant.
    for (std::size_t k = 0; k < sides.size(); ++k) {
      const Expression& side = sides[k];
      if (side.kind == Expression::Kind::name &&
          (sides.size() == 2 ? is_usual_parameter(side.text) : k == 1))
        all_.arguments.push_back({Token::Kind::name, side.text, side.line});
    }
  }

  Expression relation() {
    Expression left = parse_expression(lexer_);
    lexer_.expect("=");
    return Expression::above(Expression::Kind::sum, std::move(left))
        .with(parse_expression(lexer_), true);
  }

  [[nodiscard]] bool is_at_list() const {
    if (lexer_.peek().is_word(plotters)) return following().is_any("([");
    if (!lexer_.peek().is_any("([{")) return lexer_.peek().is("<");
    return Outline(lexer_, is_in_angles_).is_list;
  }

  /// Its sums become the coordinates, under these names or the usual ones.
  void list(const std::vector<Token>& given = {}) {
    if (++depth_ > limits::nesting)
      throw lexer_.error("lists are nested deeper than the limit of " +
                         std::to_string(limits::nesting));
    const bool is_plotter = lexer_.peek().kind == Token::Kind::name && lexer_.take().line > 0;
    const bool did = lexer_.take_commas_as_separators(true);
    const std::string_view close =
        std::string_view(")]}>").substr(std::string_view("([{<").find(lexer_.take().text), 1);
    const bool was_in_angles = std::exchange(is_in_angles_, close == ">");
    std::vector<Expression> sums;
    do {
      if (lexer_.peek().is(close)) break;
      const bool has_coordinates = !sums.empty() || !all_.definitions.empty();
      if (is_at_list()) {
        if (!sums.empty()) take_sums(std::exchange(sums, {}), given);
        list(given);
      } else if (range()) {
        continue;
      } else if (!following().is("->") && !Outline(lexer_, is_in_angles_).has_equals) {
        sums.push_back(parse_expression(lexer_));
      } else if (is_plotter && has_coordinates && lexer_.peek().text.size() > 2) {
        skip_item();  // an option, such as Mesh -> None or color = red
      } else {
        definition(all_.definitions);
      }
    } while (lexer_.accept(",") || lexer_.accept(";") ||
             (lexer_.peek().is_word("and") && lexer_.take().line > 0));
    lexer_.take_commas_as_separators(did);
    is_in_angles_ = was_in_angles;
    if (!sums.empty()) take_sums(std::move(sums), given);
    lexer_.expect(close);
    --depth_;
  }

  /// Two or more sums, without brackets.
  void bare_list(const std::vector<Token>& given) {
    const bool did = lexer_.take_commas_as_separators(true);
    std::vector<Expression> sums{parse_expression(lexer_)};
    lexer_.expect(",");
    while (!range()) {
      sums.push_back(parse_expression(lexer_));
      if (!lexer_.accept(",")) break;
    }
    lexer_.take_commas_as_separators(did);
    take_sums(std::move(sums), given);
  }

  void take_sums(std::vector<Expression> sums, const std::vector<Token>& given) {
    if (!all_.definitions.empty() || all_.radius) {
      if (sums.size() != 3 || sums[0].kind != Expression::Kind::name)
        throw lexer_.error(
            "there are coordinates already, so this list should be a range such as {t, 0, 1}");
      all_.arguments.push_back({Token::Kind::name, sums[0].text, sums[0].line});
      all_.has_ranges = true;
      return;
    }
    if (!given.empty() && given.size() != sums.size())
      throw lexer_.error("the two sides have different numbers of entries");
    if (sums.size() > limits::variables)
      throw lexer_.error("there are more coordinates than the limit of " +
                         std::to_string(limits::variables));
    static const std::vector<std::string> numbered = [] {
      std::vector<std::string> all;
      for (std::size_t k = 1; k <= limits::variables; ++k) all.push_back('x' + std::to_string(k));
      return all;
    }();
    for (std::size_t k = 0; k < sums.size(); ++k) {
      const std::string_view usual =
          sums.size() <= 3 ? std::string_view("xyz").substr(k, 1) : numbered[k];
      const Token name = given.empty() ? Token{Token::Kind::name, usual, sums[k].line} : given[k];
      all_.definitions.push_back({name, std::move(sums[k])});
    }
  }

  /// Whether the brackets after an equals sign hold a tuple, and not a number such as (0,5).
  [[nodiscard]] bool is_at_tuple() const {
    if (!is_at_list()) return false;
    if (!lexer_.peek().is_any("([{")) return true;
    Lexer ahead = lexer_;
    ahead.take_commas_as_separators(true);
    bool has_spaced_comma = false;
    while (ahead.peek().kind != Token::Kind::end) {
      const Token token = ahead.take();
      if (token.is("=")) return has_spaced_comma;
      const bool is_decimal = token.is(",") && is_digit(token.text.data()[-1]) &&
                              ahead.peek().kind == Token::Kind::number &&
                              ahead.peek().text.data() == ahead.taken_end();
      has_spaced_comma = has_spaced_comma || (token.is(",") && !is_decimal);
    }
    return has_spaced_comma || all_.definitions.empty();
  }

  void definition(std::vector<Statements::Definition>& definitions) {
    const Token name = take_name("a coordinate's name, a tuple, 'let', 'where' or 'constants'");
    std::vector<Token> arguments;
    if (lexer_.peek().is_any("([")) arguments = bracketed_names();
    if (name.text == "r" && lexer_.peek().is("^"))
      throw lexer_.error("a polar curve needs its keyword, as in polar r^2 = cos(2θ)");
    if (depth_ == 0 || !lexer_.accept("->")) lexer_.expect("=");
    if (is_at_names_before("->")) {
      arguments = bracketed_names();
      lexer_.take();
    }
    name_parameters(arguments);
    if (&definitions == &all_.definitions && is_at_tuple()) return list();
    Expression value = parse_expression(lexer_);
    definitions.push_back(
        {name, std::move(value), {name.text.data(), lexer_.taken_end()}, !arguments.empty()});
  }

  void polar() {
    all_.radius = lexer_.peek();
    if (all_.radius->kind != Token::Kind::name)
      throw lexer_.unexpected("the radius, as in polar r = cos(2θ)");
    following().is_any("=([") ? definition(all_.helpers) : all_.relations.push_back(relation());
  }

  void statement() {
    const bool is_before_name = following().kind == Token::Kind::name;
    if (lexer_.peek().is_word("where")) {
      lexer_.take();
      do {
        if (!range()) all_.relations.push_back(relation());
      } while ((lexer_.accept(",") || (lexer_.peek().is_word("and") && lexer_.take().line > 0)) &&
               !ends_statement(lexer_.peek()) && !lexer_.peek().is_word("where"));
      return;
    }
    if (lexer_.peek().is_word("constants constant") && !following().is("=")) {
      lexer_.take();
      lexer_.accept(":");
      std::ranges::copy(names(), std::back_inserter(all_.constants));
    } else if (is_before_name && lexer_.peek().is_word("let polar")) {
      lexer_.take().is_word("let") ? definition(all_.helpers) : polar();
    } else if ((lexer_.peek().is_any("([") || following().is(",")) && is_at_names_before("=")) {
      const std::vector<Token> given = bracketed_names();
      lexer_.take();
      is_at_list() ? list(given) : bare_list(given);
    } else if (is_at_names_before("->")) {
      name_parameters(bracketed_names());
      lexer_.take();
      if (!is_at_list()) throw lexer_.unexpected("a tuple");
      list();
    } else if (following().is(":")) {
      // The name of a map, before the map itself or before its domain and its target.
      lexer_.take();
      lexer_.take();
      if (lexer_.peek().text == "R" || lexer_.peek().is("[")) skip_item();
      return;
    } else if (lexer_.peek().text == "Eq" && following().is("(") && !has_equations_) {
      lexer_.take();
      lexer_.take();
      const Token name = take_name("a coordinate's name");
      lexer_.expect(",");
      all_.definitions.push_back({name, parse_expression(lexer_)});
      lexer_.expect(")");
    } else if (is_at_list()) {
      list();
    } else if (!range()) {
      has_equations_ || !all_.definitions.empty() ? definition(all_.definitions) : bare_list({});
    }
    if (!ends_statement(lexer_.peek()) && !lexer_.peek().is_word("where"))
      throw lexer_.unexpected("the end of the statement");
  }

  Lexer lexer_;
  bool has_equations_;
  Statements all_;
  std::size_t depth_ = 0;
  bool is_in_angles_ = false;
};

}  // namespace

std::string without_title(std::string_view text) {
  LineReader lines(text);
  const std::optional<Line> first = lines.next();
  if (!first || !is_prose(first->text) || !LineReader(lines.rest()).next())
    return std::string(text);
  return std::string(first->number, '\n').append(lines.rest());
}

Statements parse_statements(std::string_view text, const std::string& name) {
  const bool has_equations = text.find('=') != std::string_view::npos;
  Statements all = StatementParser({text, name, Lexer::Dialect::statements}, has_equations).parse();
  all.is_typeset = text.find('\\') != std::string_view::npos;
  return all;
}

bool is_usual_parameter(std::string_view name) {
  return is_among(name, "s t u v w θ ϑ φ ϕ ψ τ theta phi varphi psi tau");
}

}  // namespace tacit
