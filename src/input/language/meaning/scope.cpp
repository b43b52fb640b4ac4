#include "input/language/meaning/scope.hpp"

#include "algebra/arithmetic/crt.hpp"
#include "algebra/polynomial/terms.hpp"
#include "base/limits.hpp"
#include "base/strings.hpp"
#include "input/language/syntax/trees.hpp"
#include "input/language/tokens/vocabulary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace tacit {
namespace {

using Kind = Expression::Kind;

/// Replaces a positive base by its least root, and returns the power that gives it back. That is
/// negative for a base below 1.
long take_least_root(Rational& base) {
  long power = base < 1 ? -1 : 1;
  if (base < 1) base = 1 / base;
  Rational root;
  for (unsigned long k = 2; k <= std::min<std::size_t>(bit_length(base.get_num()), 1000); ++k) {
    while (base != 1 && mpz_root(root.get_num_mpz_t(), base.get_num_mpz_t(), k) != 0 &&
           mpz_root(root.get_den_mpz_t(), base.get_den_mpz_t(), k) != 0) {
      base = root;
      power *= static_cast<long>(k);
    }
  }
  return power;
}

bool is_transcendental(const Expression& node) {
  return node.kind == Kind::call || node.kind == Kind::exponential;
}

ReadError not_linear(const Expression& call) {
  const std::string what =
      call.kind == Kind::exponential ? "this exponent" : "the argument of " + quote(call.text);
  return {call.line,
          "with " + what +
              ", the map is not algebraic in its parameters: it must be a sum of their rational "
              "multiples, as in 2*a - b, with a name or a rational multiple of π as the phase of "
              "an angle. If "
              "its parameters stand nowhere else, write a new one for the whole of it"};
}

}  // namespace

Scope::Scope(const Formulas& formulas, const Control& control)
    : formulas_(formulas), control_(control) {
  for (std::size_t index = 0; index < formulas.coordinates.size(); ++index) {
    const std::string& name = formulas.coordinates[index].name;
    if (std::ranges::count(formulas.parameters, name) == 0) definitions_.emplace(name, index);
  }
  for (const std::string& constant : formulas.constants) mention(constant, 1);
  formulas.for_each_tree([this](const Expression& tree) { collect(tree, false); });
  for (const Expression& node : nodes_of(formulas)) {
    if (is_transcendental(node)) read_argument(node);
  }
  std::vector<int> state(formulas.coordinates.size());
  for (std::size_t index = 0; index < state.size(); ++index) order_definition(index, state);
}

bool Scope::take_longest_steps() {
  bool has_changed = false;
  for (std::size_t p = 0; p < parameters_.size(); ++p) {
    Integer common = 0;
    for (const auto& [call, argument] : arguments_)
      common = gcd(common, Integer(argument.multiples[p] * parameters_[p].division));
    if (!parameters_[p].is_angle || common <= 1) continue;
    parameters_[p].division /= common;
    has_changed = true;
  }
  return has_changed;
}

std::optional<std::size_t> Scope::parameter(std::string_view name) const {
  const auto found = places_.find(name);
  return found != places_.end() ? std::optional(found->second) : std::nullopt;
}

Scope::Parameter& Scope::mention(std::string_view name, std::size_t line) {
  const auto [place, is_new] = places_.emplace(name, parameters_.size());
  if (is_new) parameters_.push_back({name});
  require_few(parameters_.size(), "parameters", line);
  return parameters_[place->second];
}

void Scope::note_use(Parameter& parameter, std::string_view use, std::size_t line) const {
  if (parameter.use.empty()) std::tie(parameter.use, parameter.line) = std::pair(use, line);
  if (parameter.use == use) return;
  throw ReadError(
      std::max(line, parameter.line),
      fmt::format("{} {} on line {} and {} on line {}, and the one is not algebraic in the other",
                  quote(parameter.name), use, line, parameter.use, parameter.line));
}

void Scope::collect(const Expression& expression, bool is_in_angle) {
  if (expression.kind == Kind::pi && !is_in_angle) {
    throw ReadError(
        expression.line,
        "π is not algebraic outside an angle; name an angle as in: let a = pi/6. For a length, "
        "write a decimal, or add: constants pi");
  }
  if (expression.kind == Kind::name && !definitions_.contains(expression.text)) {
    Parameter& parameter = mention(expression.text, expression.line);
    if (!is_in_angle) note_use(parameter, bare_use, expression.line);
  }
  for (const Expression& operand : expression.operands)
    collect(operand, is_in_angle || is_transcendental(expression));
}

Fraction Scope::expand_argument(const Expression& operand, const Expression& call) const {
  const std::size_t n = parameters_.size() + 1;
  const auto resolve = [&](const Expression& name) -> Fraction {
    const std::optional<std::size_t> place = name.kind == Kind::pi ? n - 1 : parameter(name.text);
    if (!name.operands.empty() || !place) throw not_linear(call);
    return {variable_polynomial(n, *place), constant_polynomial(n, 1)};
  };
  Expander expander(n, limits::formula_degree, 0, control_, resolve, [](auto&&...) {});
  expander.take_roots([&](auto&&...) -> Fraction { throw not_linear(call); });
  Fraction value = expander.expand(operand);
  if (!is_constant(value.denominator)) throw not_linear(call);
  return value;
}

void Scope::read_argument(const Expression& call) {
  const std::size_t n = parameters_.size();
  Argument& argument = arguments_[&call] = {std::vector<Rational>(n), 0};
  const bool is_angle = is_circular(call.text);
  std::string use = is_angle ? "is an angle" : "is an exponent of e";
  long power = 1;
  if (call.kind == Kind::exponential) {
    const auto [above, below] = expand_argument(call.operands[0], call);
    if (!is_constant(above)) throw not_linear(call);
    if (above.is_zero() || above.coefficient(0) < 0)
      throw ReadError(call.line, "the base of a variable power must be positive");
    argument.base = Rational(above.coefficient(0)) / below.coefficient(0);
    power = argument.base == 1 ? 0 : take_least_root(argument.base);
    use = "is an exponent of " + argument.base.get_str();
  }
  const auto [numerator, denominator] = expand_argument(call.operands.back(), call);
  for (std::size_t t = 0; t < numerator.size() && power != 0; ++t) {
    const ExponentSpan exponents = numerator.exponents(t).first(n);
    const Exponent pis = numerator.exponents(t).back();
    const Rational multiple =
        Rational(numerator.coefficient(t) * power) / denominator.coefficient(0);
    if (total_degree(exponents) > 1 || pis > 1) throw not_linear(call);
    if (total_degree(exponents) == 0) {
      if (is_angle ? pis == 0
                   : (pis == 1 || call.kind != Kind::exponential || multiple.get_den() != 1))
        throw not_linear(call);
      argument.phase = multiple;
      phase_division_ = lcm(phase_division_, multiple.get_den());
      continue;
    }
    const auto place =
        static_cast<std::size_t>(std::ranges::max_element(exponents) - exponents.begin());
    Parameter& own = parameters_[place];
    note_use(own, pis == 1 ? use + " times π" : use, call.line);
    own.is_angle = is_angle;
    own.is_times_pi = pis == 1;
    own.base = argument.base;
    own.division = lcm(own.division.get_num(), multiple.get_den());
    argument.multiples[place] = multiple;
  }
}

void Scope::order_definition(std::size_t index, std::vector<int>& state) {
  enum { waiting, open, done };
  const Formulas::Coordinate& definition = formulas_.coordinates[index];
  if (state[index] == open) {
    throw ReadError(definition.value.line,
                    quote(definition.name) + " is defined in terms of itself");
  }
  if (state[index] == done) return;
  state[index] = open;
  for (const Expression& name : name_nodes_of(definition.value)) {
    if (definitions_.contains(name.text)) order_definition(definitions_.at(name.text), state);
  }
  state[index] = done;
  order_.push_back(index);
}

}  // namespace tacit
