#include "input/language/meaning/derivatives.hpp"

#include "base/limits.hpp"
#include "base/strings.hpp"
#include "input/language/meaning/expander.hpp"
#include "input/language/syntax/trees.hpp"
#include "input/language/tokens/vocabulary.hpp"

#include <algorithm>
#include <optional>

namespace tacit {
namespace {

using Kind = Expression::Kind;

/// Whether the tree is arithmetic on numbers, with the value 0.
bool comes_to_zero(const Expression& tree) {
  bool is_arithmetic = true;
  tree.for_each([&](const Expression& node) {
    is_arithmetic = is_arithmetic && (node.kind == Kind::number || node.kind == Kind::sum ||
                                      node.kind == Kind::product || node.kind == Kind::power);
  });
  if (!is_arithmetic) return false;
  const Control control;
  try {
    return Expander(1, 1, 0, control, {}, [](const Polynomial&, std::size_t) {})
        .expand(tree)
        .numerator.is_zero();
  } catch (const ReadError&) {  // a root, or a fault that the whole formula will show
    return false;
  }
}

class Differentiator {
 public:
  explicit Differentiator(const Formulas& formulas) : formulas_(formulas) {}

  void write_out(Expression& node, std::size_t depth = 0) {
    for (Expression& operand : node.operands) write_out(operand, depth + 1);
    if (node.kind != Kind::call || node.text != derivative_function) return;
    line_ = node.line;
    const Expression& variable = node.operands[1];
    if (variable.kind != Kind::name || value_of(variable.text) != nullptr)
      throw ReadError(line_, "the second argument of diff must be a parameter");
    const Expression& function = node.operands[0];
    const auto has_value = [this](const std::string& name) { return value_of(name) != nullptr; };
    const auto is_free_axis = [&](const std::string& name) {
      return is_axis(name) && !has_value(name);
    };
    // In the envelope of y = m x + 1/m, y is held fixed like x. Elsewhere it stands for its value.
    if (has_name(function, has_value) && has_name(function, is_free_axis) &&
        !is_axis(variable.text) && function.mentions(variable.text)) {
      throw ReadError(line_,
                      "in diff, a coordinate could be held fixed or stand for its formula; write "
                      "the expression without it");
    }
    Expression result = slope(function, variable.text, depth).value_or(number("0"));
    result.is_inverted = node.is_inverted;
    node = std::move(result);
  }

 private:
  /// Nothing stands for zero.
  using Slope = std::optional<Expression>;

  [[nodiscard]] Expression number(std::string_view digits) const {
    return number_leaf(digits, line_);
  }

  /// Null unless the name is that of a coordinate, and not its own parameter.
  [[nodiscard]] const Expression* value_of(const std::string& name) const {
    const auto own = std::ranges::find(formulas_.coordinates, name, &Formulas::Coordinate::name);
    const bool is_free =
        own == formulas_.coordinates.end() || std::ranges::count(formulas_.parameters, name) > 0;
    return is_free ? nullptr : &own->value;
  }

  void check_size(std::size_t depth) const {
    constexpr std::size_t most_nodes = 200'000;
    if (nodes_ <= most_nodes && depth <= 4 * limits::nesting) return;
    throw ReadError(line_,
                    "a derivative is defined in terms of itself, or passes the limit once it is "
                    "written out");
  }

  /// Without the sign or the division that the parent gives it.
  Expression copy(const Expression& tree) {
    tree.for_each([this](const Expression&) { ++nodes_; });
    check_size(0);
    Expression result = tree;
    result.is_inverted = false;
    return result;
  }

  /// The derivative of a function or a power by its first operand.
  Expression outer_slope(const Expression& node) {
    const Expression& inner = node.operands[0];
    Expression result = Expression::leaf(Kind::product, {}, line_);
    const auto times = [&](Expression factor, bool divides = false) {
      result.operands.emplace_back(std::move(factor)).is_inverted = divides;
    };
    if (node.kind == Kind::power) {
      times(copy(node.operands[1]));
      // The power -1 would take the zeros of the base out of the domain.
      const Expression& exponent = node.operands[1];
      times(power_of(copy(inner), comes_to_zero(exponent)
                                      ? number("0")
                                      : difference_of(copy(exponent), number("1"))));
    } else if (node.kind == Kind::root) {
      times(copy(node));
      times(copy(inner), true);
      if (node.text != "abs") times(number(node.text == "sqrt" ? "2" : "3"), true);
    } else {
      for (const std::string_view factor : words(derivative_of_function(node.text))) {
        times(factor == "-" ? negation_of(number("1"))
                            : Expression::above(Kind::call, copy(inner), factor));
      }
    }
    return result;
  }

  /// The sum over the operands, each of which is differentiated while the others are held.
  Slope slope(const Expression& node, const std::string& variable, std::size_t depth) {
    check_size(depth);
    if (node.kind == Kind::name) {
      const Expression* const value = value_of(node.text);
      if (value == nullptr) return node.text == variable ? Slope(number("1")) : std::nullopt;
      Expression own = copy(*value);
      write_out(own, depth + 1);
      return slope(own, variable, depth + 1);
    }
    Expression sum = Expression::leaf(Kind::sum, {}, line_);
    for (const Expression& operand : node.operands) {
      Slope term = slope(operand, variable, depth + 1);
      if (!term) continue;
      term->is_inverted = false;
      if (node.kind != Kind::sum) term = chained(node, operand, std::move(*term));
      sum.operands.emplace_back(std::move(*term)).is_inverted = operand.is_inverted;
    }
    return sum.operands.empty() ? std::nullopt : Slope(std::move(sum));
  }

  /// The slope of an operand times the derivative of its parent by it, but for a divisor's sign.
  Expression chained(const Expression& parent, const Expression& operand, Expression inner) {
    Expression term = Expression::above(Kind::product, std::move(inner));
    if (parent.kind != Kind::product) {
      if (&operand == parent.operands.data()) return std::move(term).with(outer_slope(parent));
      throw ReadError(line_,
                      "the derivative of this power has a logarithm, which is not algebraic");
    }
    for (const Expression& other : parent.operands) {
      const int count = &other != &operand ? 1 : other.is_inverted ? 2 : 0;
      for (int k = 0; k < count; ++k)
        term.operands.emplace_back(copy(other)).is_inverted = other.is_inverted;
    }
    return term;
  }

  const Formulas& formulas_;
  std::size_t line_ = 1;
  std::size_t nodes_ = 0;
};

}  // namespace

void write_out_derivatives(Formulas& formulas) {
  Differentiator differentiator(formulas);
  for (Formulas::Coordinate& own : formulas.coordinates) differentiator.write_out(own.value);
  for (Expression& relation : formulas.relations) differentiator.write_out(relation);
}

}  // namespace tacit
