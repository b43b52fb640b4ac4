#include "language/expression.hpp"

#include "runtime/strings.hpp"
#include "text/limits.hpp"

#include <fmt/core.h>

namespace tacit {
namespace {

using Kind = Expression::Kind;

bool is_hyperbolic(std::string_view name) {
  return name.size() == 4 && is_among(name, "sinh cosh tanh coth sech csch");
}
bool is_root(std::string_view name) { return name.size() >= 3 && is_among(name, "sqrt cbrt abs"); }

/// The root of this order, as a power.
Expression root_of(Expression radicand, Expression order) {
  const Expression one = Expression::leaf(Kind::number, "1", radicand.line);
  return Expression::above(Kind::power, std::move(radicand))
      .with(Expression::above(Kind::product, one).with(std::move(order), true));
}

Expression inverted(Expression operand, bool is_inverted) {
  operand.is_inverted = is_inverted;
  return operand;
}

class Parser {
 public:
  explicit Parser(Lexer& lexer) : lexer_(lexer) {}

  Expression sum() {
    Expression first = product();
    if (!lexer_.peek().is_any("+-")) return first;
    Expression result = Expression::above(Kind::sum, std::move(first));
    result.line = lexer_.peek().line;
    while (lexer_.peek().is_any("+-")) {
      const bool is_minus = take().is("-");
      result.operands.push_back(inverted(product(), is_minus));
    }
    return result;
  }

 private:
  Token take() {
    last_line_ = lexer_.peek().line;
    return lexer_.take();
  }

  [[nodiscard]] bool is_at_group() const { return lexer_.peek().is_any("([{"); }
  [[nodiscard]] static bool starts_factor(const Token& token) {
    const bool is_word = token.kind == Token::Kind::name && token.text != "where";
    return token.kind == Token::Kind::number || is_word || token.is_any("([{");
  }
  /// After an operand, some words start the next statement.
  [[nodiscard]] bool is_at_factor() const {
    const Token& next = lexer_.peek();
    return starts_factor(next) && !(next.text.size() >= 3 && next.is_word("and for with"));
  }

  Expression product() {
    Expression first = signed_power();
    if (!lexer_.peek().is_any("*/") && !is_at_factor()) return first;
    Expression result = Expression::above(Kind::product, std::move(first));
    result.line = lexer_.peek().line;
    for (;;) {
      if (lexer_.peek().is_any("*/")) {
        const bool is_division = take().is("/");
        result.operands.push_back(inverted(signed_power(), is_division));
      } else if (is_at_factor()) {
        check_juxtaposition(result.operands.back());
        result.operands.push_back(power());
      } else {
        return result;
      }
    }
  }

  void check_juxtaposition(const Expression& left) const {
    if (lexer_.peek().kind == Token::Kind::number || lexer_.peek().line != last_line_) {
      throw lexer_.error("an operator or a separator is missing before " +
                         quote(lexer_.peek().text));
    }
    if (left.is_inverted && !(lexer_.dialect() != Lexer::Dialect::statements &&
                              lexer_.peek().kind == Token::Kind::name)) {
      throw lexer_.error("it is unclear whether " + quote(lexer_.peek().text) +
                         " belongs to the divisor before it; write * or add brackets");
    }
  }

  Expression signed_power() {
    bool is_negative = false;
    while (lexer_.peek().is_any("+-")) is_negative ^= take().is("-");
    Expression operand = power();
    return is_negative ? Expression::leaf(Kind::sum, {}, last_line_).with(std::move(operand), true)
                       : operand;
  }

  /// Every recursion passes through here, so this is where the depth is bounded.
  Expression power() {
    if (++depth_ > limits::nesting) {
      throw lexer_.error("brackets and powers are nested deeper than the limit of " +
                         std::to_string(limits::nesting));
    }
    Expression result = is_at_function() ? call() : atom();
    if (lexer_.peek().is("^")) {
      result = Expression::above(Kind::power, std::move(result));
      result.line = take().line;
      result.operands.push_back(signed_power());
    }
    --depth_;
    return result;
  }

  /// Only the circular functions are reserved. Others are plain names, unless an argument follows.
  [[nodiscard]] bool is_at_function() const {
    const std::string_view name = lexer_.peek().text;
    if (lexer_.peek().kind != Token::Kind::name || name.size() < 3) return false;
    if (is_circular(name)) return true;
    if (!is_hyperbolic(name) && !is_root(name) && !is_among(name, "exp")) return false;
    Lexer ahead = lexer_;
    ahead.take();
    return starts_factor(ahead.peek()) || (is_hyperbolic(name) && ahead.peek().is("^"));
  }

  Expression fraction_or_root() {
    const bool is_fraction = take().text == "\\frac";
    Expression first = group();
    Expression second = group();
    if (!is_fraction) return root_of(std::move(second), std::move(first));
    return Expression::above(Kind::product, std::move(first)).with(std::move(second), true);
  }

  /// pow(a, b) or Rational(a, b), after the name.
  Expression binary_function(const Token& function) {
    const bool did = lexer_.take_commas_as_separators(true);
    take();
    Expression first = sum();
    lexer_.expect(",");
    Expression second = sum();
    lexer_.take_commas_as_separators(did);
    last_line_ = lexer_.peek().line;
    lexer_.expect(")");
    const bool is_ratio = function.is_word("rational fraction");
    return Expression::above(is_ratio ? Kind::product : Kind::power, std::move(first))
        .with(std::move(second), is_ratio);
  }

  Expression atom() {
    if (is_at_group()) return group();
    if (!starts_factor(lexer_.peek())) throw lexer_.unexpected("a number, a name or a bracket");
    if (lexer_.peek().text.starts_with('\\')) return fraction_or_root();
    const Token token = take();
    const bool is_name = token.kind == Token::Kind::name;
    if (lexer_.peek().is("(") && token.is_word("pow power rational fraction") &&
        lexer_.group_holds(","))
      return binary_function(token);
    if (is_name && token.text.size() > 1 && (is_at_group() || is_at_factor()))
      refuse_other_functions(token);
    return {is_name ? Kind::name : Kind::number,
            token.text,
            token.line,
            false,
            is_name && is_at_group(),
            {}};
  }

  void refuse_other_functions(const Token& name) const {
    const auto refuse = [&](const std::string& cause) {
      return InputError(lexer_.name(), name.line, quote(name.text) + cause);
    };
    if (is_among(name.text, "acos asin atan")) {
      throw refuse(fmt::format(" could be an inverse function, which is not algebraic, or a*{}",
                               name.text.substr(1)));
    }
    if (is_among(name.text, "log ln log2 log10 arcsin arccos arctan floor ceil"))
      throw refuse(
          " is not algebraic; take its value as the parameter, as in t = exp(s) for s = log(t)");
  }

  /// The argument of cos 2πt, or of √2.
  Expression bare_argument(const Token& function) {
    if (!is_at_factor() || is_at_function())
      throw lexer_.unexpected("the argument of " + std::string(function.text));
    Expression argument = Expression::above(Kind::product, power());
    const auto is_at_name = [this] {
      return lexer_.peek().kind == Token::Kind::name && is_at_factor() && !is_at_function();
    };
    const auto is_multiplier = [](const Expression& factor) {
      return factor.kind == Kind::name ? is_pi(factor.text) : factor.kind != Kind::power;
    };
    const bool is_open = !is_root(function.text);
    while (is_open && is_at_name() && is_multiplier(argument.operands.back()))
      argument.operands.push_back(power());

    Lexer ahead = lexer_;
    const bool is_divided = ahead.accept("/") && ahead.peek().kind == Token::Kind::number;
    const bool is_joined =
        is_at_name() && (is_open || lexer_.peek().text.data() == lexer_.taken_end());
    if (is_joined || (is_open && is_divided)) {
      throw lexer_.error(fmt::format("this could be {0}(a{1}b) or {0}(a){1}b; add brackets",
                                     function.text, is_joined ? '*' : '/'));
    }
    return argument;
  }

  Expression call() {
    const Token function = take();
    std::optional<Expression> exponent;
    if (lexer_.accept("^")) exponent = atom();
    Expression argument = is_at_group() ? group() : bare_argument(function);
    const auto number = [&](std::string_view text) {
      return Expression::leaf(Kind::number, text, function.line);
    };
    if (is_among(function.text, "abs"))
      argument = Expression::above(Kind::power, std::move(argument)).with(number("2"));
    Expression result =
        is_root(function.text)
            ? root_of(std::move(argument), number(is_among(function.text, "cbrt") ? "3" : "2"))
            : Expression::above(Kind::call, std::move(argument), function.text);
    result.line = function.line;
    if (!exponent) return result;
    if (exponent->kind != Kind::number) {
      throw lexer_.error(
          "the power after " + quote(function.text) +
          " could mean the inverse function or the reciprocal; put it after the bracket");
    }
    return Expression::above(Kind::power, std::move(result)).with(std::move(*exponent));
  }

  Expression group() {
    if (!is_at_group()) throw lexer_.unexpected("a bracket");
    const std::size_t kind = std::string_view("([{").find(take().text);
    Expression inside = sum();
    last_line_ = lexer_.peek().line;
    lexer_.expect(std::string_view(")]}").substr(kind, 1));
    return inside;
  }

  Lexer& lexer_;
  std::size_t depth_ = 0;
  std::size_t last_line_ = 0;
};

}  // namespace

Expression Expression::above(Kind kind, Expression first, std::string_view text) {
  Expression parent = leaf(kind, text, first.line);
  return std::move(parent).with(std::move(first));
}

Expression&& Expression::with(Expression operand, bool is_inverse) && {
  operands.push_back(inverted(std::move(operand), is_inverse));
  return std::move(*this);
}

bool is_circular(std::string_view function) {
  return function.size() == 3 && is_among(function, "sin cos tan cot sec csc");
}

bool is_pi(std::string_view name) {
  return name == "π" || (name.size() == 2 && lower_case(name) == "pi");
}

Expression parse_expression(Lexer& lexer) { return Parser(lexer).sum(); }

}  // namespace tacit
