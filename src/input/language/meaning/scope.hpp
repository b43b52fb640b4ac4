#pragma once

#include "input/language/meaning/expander.hpp"

#include <tacit/polynomial.hpp>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace tacit {

/// How each parameter of some formulas is used. Making one throws `ReadError` unless the map is
/// algebraic in them.
class Scope {
 public:
  static constexpr std::string_view bare_use = "stands bare";

  /// A parameter or a constant.
  struct Parameter {
    std::string_view name;
    /// How it is used, such as "stands bare". Two such uses are not algebraic in each other.
    std::string use = {};
    std::size_t line = 0;
    bool is_angle = false;
    bool is_times_pi = false;
    Rational base = 1;  ///< of which it is an exponent, or 1 for e
    /// All its multiples inside functions are integer multiples of 1 / `division`.
    Rational division = 1;

    [[nodiscard]] bool is_bare() const { return use == bare_use; }
  };

  /// The argument of a call, or the exponent of an exponential, which is linear in the parameters.
  struct Argument {
    std::vector<Rational> multiples;
    /// Of an angle, in multiples of π. Of a power of a number, the whole number in its exponent.
    Rational phase;
    Rational base = 1;  ///< of such a power. It is no power itself.
  };

  /// All arguments must outlive the scope.
  Scope(const Formulas& formulas, const Control& control);

  /// Measures each angle in the greatest common divisor of its multiples, or the map would cover
  /// its image that many times. Until then each `division` is whole. Returns whether any has
  /// changed.
  [[nodiscard]] bool take_longest_steps();

  [[nodiscard]] const std::vector<Parameter>& parameters() const { return parameters_; }
  /// The place of a name in `parameters()`, if it is there and not a coordinate.
  [[nodiscard]] std::optional<std::size_t> parameter(std::string_view name) const;
  /// The place of a name among the definitions.
  [[nodiscard]] std::size_t definition(std::string_view name) const {
    return definitions_.at(name);
  }
  /// The definitions, each after those that it mentions.
  [[nodiscard]] const std::vector<std::size_t>& evaluation_order() const { return order_; }

  [[nodiscard]] const Argument& argument(const Expression& call) const {
    return arguments_.at(&call);
  }
  /// All phases, and π/2, are multiples of π over this.
  [[nodiscard]] const Integer& phase_division() const { return phase_division_; }

 private:
  void collect(const Expression& expression, bool is_in_angle);
  Parameter& mention(std::string_view name, std::size_t line);
  void note_use(Parameter& parameter, std::string_view use, std::size_t line) const;
  /// A polynomial in the parameters and in π, which is the last variable.
  [[nodiscard]] Fraction expand_argument(const Expression& operand, const Expression& call) const;
  void read_argument(const Expression& call);
  void order_definition(std::size_t index, std::vector<int>& state);

  const Formulas& formulas_;
  const Control& control_;
  std::map<std::string_view, std::size_t> definitions_;
  std::map<std::string_view, std::size_t> places_;
  std::vector<Parameter> parameters_;
  std::vector<std::size_t> order_;
  std::map<const Expression*, Argument> arguments_;
  Integer phase_division_ = 2;
};

}  // namespace tacit
