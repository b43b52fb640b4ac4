#include "input/language/meaning/polynomials.hpp"

#include "algebra/polynomial/operations.hpp"
#include "algebra/polynomial/terms.hpp"
#include "base/strings.hpp"
#include "input/language/syntax/trees.hpp"
#include "input/language/tokens/vocabulary.hpp"

namespace tacit {

PolynomialReader::PolynomialReader(const std::vector<std::string>& variables,
                                   std::uint64_t characteristic, std::size_t text_size,
                                   const Control& control)
    : variables_(variables),
      characteristic_(characteristic),
      expander_(
          variables.size(), max_degree, text_size, control,
          [this](const Expression& node) { return resolve(node); },
          [this](const Polynomial& divisor, std::size_t line) { check_divisor(divisor, line); }) {
  for (const std::string& name : variables) places_.emplace(name, places_.size());
}

void PolynomialReader::define(const std::string& name, const Expression& expression) {
  if (places_.contains(name) || helpers_.contains(name))
    throw ReadError(expression.line,
                    quote(name) + " is defined twice; give each a name of its own");
  helpers_.emplace(name, expander_.expand(expression));
}

ScaledPolynomial PolynomialReader::read(const Expression& expression) {
  check_exponent_letters(expression,
                         [this](std::string_view name) { return places_.contains(name); });
  Fraction value = expander_.expand(expression);
  check_divisor(value.denominator, expression.line);
  value.numerator.name_variables(variables_);
  return {std::move(value.numerator), value.denominator.coefficient(0)};
}

Fraction PolynomialReader::resolve(const Expression& node) {
  if (node.kind == Expression::Kind::call && node.text == derivative_function) {
    const auto variable = places_.find(node.operands[1].text);
    if (variable == places_.end())
      throw ReadError(node.line, "the second argument of diff must be a variable");
    auto [above, below] = expander_.expand(node.operands[0]);
    return expander_.quotient(collected(derivative(above, variable->second)), std::move(below));
  }
  if (node.kind != Expression::Kind::name) {
    throw ReadError(node.line, quote(to_string(node)) +
                                   " is no polynomial; make it a variable, with a generator "
                                   "that defines it, such as s^2 - 2");
  }
  if (const auto helper = helpers_.find(node.text); helper != helpers_.end()) {
    if (!node.spelling.is_before_bracket) return helper->second;
    throw refusal(node, " before a bracket could be a value or a product; write *");
  }
  const auto place = places_.find(node.text);
  if (place == places_.end()) {
    throw refusal(
        node,
        " is not among the variables " + quote(join(variables_, ",")) +
            (node.spelling.is_before_bracket ? ", and no function is read; write its result" : ""));
  }
  return expander_.whole(variable_polynomial(variables_.size(), place->second));
}

void PolynomialReader::check_divisor(const Polynomial& divisor, std::size_t line) const {
  if (!is_constant(divisor)) throw ReadError(line, "a polynomial may be divided by numbers only");
  if (characteristic_ != 0 && divisor.coefficient(0) % characteristic_ == 0) {
    throw ReadError(line, "division by zero in characteristic " + std::to_string(characteristic_));
  }
}

}  // namespace tacit
