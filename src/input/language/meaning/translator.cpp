#include "input/language/meaning/translator.hpp"

#include "algebra/polynomial/operations.hpp"
#include "base/limits.hpp"
#include "base/strings.hpp"
#include "input/language/meaning/radicals.hpp"
#include "input/language/tokens/vocabulary.hpp"

namespace tacit {
namespace {

/// A point of the unit circle: (cosine, sine) / radius.
struct CirclePoint {
  Polynomial cosine;
  Polynomial sine;
  Polynomial radius;
};

/// Room for the roots of a text: none, unless it has an exponent that may be a fraction.
std::size_t room_for_roots(const Formulas& formulas, const Scope& scope) {
  bool has_roots = scope.phase_division() != 2;
  const auto look = [&](const Expression& node) {
    has_roots = has_roots || node.kind == Expression::Kind::root;
    if (node.kind != Expression::Kind::power) return;
    node.operands[1].for_each([&](const Expression& part) {
      has_roots = has_roots || (part.kind != Expression::Kind::sum && !is_digits(part.text));
    });
  };
  formulas.for_each_tree([&](const Expression& tree) { tree.for_each(look); });
  return has_roots ? limits::roots : 0;
}

/// sqrt2 and the like where that fits, and otherwise alpha.
std::string name_for(const AlgebraicNumber& number, const std::vector<std::string>& taken) {
  const Polynomial& f = number.polynomial;
  const bool is_root = f.size() == 2 && f.degree() <= 3 && f.coefficient(0) == 1 &&
                       f.coefficient(1) < 0 && f.coefficient(1) > -1000 && number.value > 0;
  std::string name =
      is_root ? (f.degree() == 2 ? "sqrt" : "cbrt") + Integer(-f.coefficient(1)).get_str()
              : "alpha";
  while (std::ranges::find(taken, name) != taken.end()) name += '_';
  return name;
}

/// What the map's variable for a parameter stands for, where no relation ties it.
std::string meaning_of_variable(const Scope::Parameter& parameter) {
  std::string unit = (parameter.is_times_pi ? "pi*" : "") + std::string(parameter.name);
  if (parameter.use.empty() || parameter.is_bare()) return unit;
  const Rational divisor = parameter.division * (parameter.is_angle ? 2 : 1);
  if (divisor.get_den() != 1) unit = divisor.get_den().get_str() + '*' + unit;
  if (divisor.get_num() != 1) unit += '/' + divisor.get_num().get_str();
  if (parameter.is_angle) return "tan(" + unit + ')';
  return (parameter.base == 1 ? "exp(" : '(' + parameter.base.get_str() + ")^(") + unit + ')';
}

class Translator {
 public:
  Translator(const Formulas& formulas, const Scope& scope, std::size_t text_size,
             const Control& control)
      : formulas_(formulas),
        scope_(scope),
        has_relations_(!formulas.relations.empty()),
        first_variables_(lay_out_variables()),
        count_(std::max<std::size_t>(first_variables_.back() + room_for_roots(formulas, scope), 1)),
        expander_(
            count_, limits::formula_degree, text_size, control,
            [this](const Expression& node) { return resolve(node); },
            [this](const Polynomial& divisor, std::size_t) { exclude(divisor); }),
        radicals_(first_variables_.back(), count_, expander_) {
    expander_.take_roots([this](const Fraction& radicand, Exponent order) {
      return radicals_.root(radicand, order);
    });
    for (std::size_t p = 0; p < scope.parameters().size() && has_relations_; ++p) {
      if (scope.parameters()[p].is_angle)
        radicals_.note_circle(first_variables_[p], first_variables_[p] + 1);
    }
  }

  Parametrization translate() {
    values_.resize(formulas_.coordinates.size());
    for (const std::size_t index : scope_.evaluation_order()) {
      values_[index] = expander_.expand(formulas_.coordinates[index].value);
    }
    Parametrization result;
    for (const Formulas::Coordinate& definition : formulas_.coordinates) {
      result.variables.emplace_back(definition.name);
    }
    for (const std::string& constant : formulas_.constants) {
      result.variables.emplace_back(constant);
      values_.push_back(expander_.whole(variable(scope_.parameter(constant).value())));
    }
    result.relations = relations();
    if (auto field = radicals_.close_field()) {
      AlgebraicNumber& number = field->number;
      number.name = result.variables.emplace_back(name_for(number, result.variables));
      number.polynomial.name_variables({number.name});
      result.number = std::move(number);
      values_.push_back(expander_.whole(std::move(field->sum)));
    }
    std::ranges::copy(radicals_.relations(), std::back_inserter(result.relations));
    join_values(result);
    for (const auto* names : {&formulas_.parameters, &formulas_.constants}) {
      for (const std::string& name : *names) {
        if (const auto place = scope_.parameter(name); place && result.relations.empty())
          result.meanings.emplace_back(*place, meaning_of_variable(scope_.parameters()[*place]));
      }
    }
    return result;
  }

  [[nodiscard]] bool has_branches() const { return radicals_.has_branches(); }

 private:
  /// Brings the values over one denominator, and drops the room for roots that was not needed.
  void join_values(Parametrization& result) {
    result.poles = result.denominator = constant_polynomial(count_, 1);
    for (const Fraction& value : values_)
      result.denominator = expander_.common_multiple(result.denominator, value.denominator);
    for (const Fraction& value : values_) {
      result.numerators.push_back(expander_.multiply(
          value.numerator, exact_quotient(result.denominator, value.denominator)));
    }
    // Under relations, even a divisor that cancels must not vanish: it may do so on a whole
    // component.
    if (!has_relations_ && result.relations.empty()) divisors_.clear();
    std::ranges::copy(radicals_.poles(), std::back_inserter(divisors_));
    for (const Polynomial& divisor : divisors_)
      result.poles = expander_.common_multiple(result.poles, primitive_part(divisor));

    const auto shrink = [used = std::max<std::size_t>(radicals_.variable_count(), 1)](
                            Polynomial& f) { f = shifted(f, used, 0); };
    std::ranges::for_each(result.numerators, shrink);
    std::ranges::for_each(result.relations, shrink);
    shrink(result.denominator);
    shrink(result.poles);
  }

  /// The first variable of each parameter, and after them the number of variables.
  [[nodiscard]] std::vector<std::size_t> lay_out_variables() const {
    std::vector<std::size_t> firsts{0};
    for (const Scope::Parameter& parameter : scope_.parameters()) {
      firsts.push_back(firsts.back() + (has_relations_ && parameter.is_angle ? 2 : 1));
    }
    return firsts;
  }

  [[nodiscard]] Polynomial variable(std::size_t parameter, std::size_t which = 0) const {
    return variable_polynomial(count_, first_variables_[parameter] + which);
  }

  std::vector<Polynomial> relations() {
    std::vector<Polynomial> all;
    for (std::size_t p = 0; p < scope_.parameters().size() && has_relations_; ++p) {
      if (!scope_.parameters()[p].is_angle) continue;
      all.push_back(power(variable(p), 2) + power(variable(p, 1), 2) -
                    constant_polynomial(count_, 1));
    }
    for (const Expression& relation : formulas_.relations) {
      Polynomial f = primitive_part(expander_.expand(relation).numerator);
      if (!f.is_zero()) all.push_back(std::move(f));
    }
    return all;
  }

  void exclude(const Polynomial& divisor) {
    if (radicals_.vanishes(divisor)) throw expander_.error("division by zero");
    if (!is_constant(divisor)) divisors_.push_back(divisor);
  }

  Fraction resolve(const Expression& node) {
    if (node.kind == Expression::Kind::root) return root(node);
    if (node.kind != Expression::Kind::name)
      return is_circular(node.text) ? ratio(node.text, point_of(scope_.argument(node)))
                                    : exponential(node);
    if (const std::optional<std::size_t> parameter = scope_.parameter(node.text))
      return expander_.whole(variable(*parameter));
    return values_[scope_.definition(node.text)];
  }

  Fraction root(const Expression& call) {
    const Fraction argument = expander_.expand(call.operands[0]);
    if (call.text == "abs") return radicals_.root(expander_.raise(argument, 2), 2);
    return radicals_.root(argument, call.text == "cbrt" ? 3 : 2);
  }

  CirclePoint add_angles(const CirclePoint& a, const CirclePoint& b) {
    return {expander_.multiply(a.cosine, b.cosine) - expander_.multiply(a.sine, b.sine),
            expander_.multiply(a.cosine, b.sine) + expander_.multiply(a.sine, b.cosine),
            expander_.multiply(a.radius, b.radius)};
  }

  [[nodiscard]] CirclePoint unit_angle(std::size_t parameter) const {
    const Polynomial one = constant_polynomial(count_, 1);
    const Polynomial t = variable(parameter);
    if (has_relations_) return {t, variable(parameter, 1), one};
    return {one - t * t, scaled(t, 2), one + t * t};
  }

  /// The multiple of a parameter in an argument, in units of its least one.
  Integer steps_of(const Scope::Argument& argument, std::size_t parameter) {
    Integer steps(argument.multiples[parameter] * scope_.parameters()[parameter].division);
    if (abs(steps) > limits::angle_multiple) {
      throw expander_.error("a multiple of a parameter in a function is above the limit of " +
                            std::to_string(limits::angle_multiple));
    }
    return steps;
  }

  CirclePoint point_of(const Scope::Argument& argument) {
    CirclePoint point{constant_polynomial(count_, 1), Polynomial(count_),
                      constant_polynomial(count_, 1)};
    if (argument.phase != 0) {
      const Integer& division = scope_.phase_division();
      const Integer phase(argument.phase * division);
      point.cosine = radicals_.cosine(phase, division);
      point.sine = radicals_.cosine(division / 2 - phase, division);
    }
    for (std::size_t p = 0; p < argument.multiples.size(); ++p) {
      const Integer steps = steps_of(argument, p);
      if (steps == 0) continue;
      CirclePoint step = unit_angle(p);
      step.sine = scaled(step.sine, sgn(steps));
      for (unsigned long left = steps.get_ui(); left > 0; left /= 2) {
        if (left % 2 == 1) point = add_angles(point, step);
        if (left > 1) step = add_angles(step, step);
      }
    }
    return point;
  }

  Fraction exponential(const Expression& call) {
    const Scope::Argument& argument = scope_.argument(call);
    const Fraction base{constant_polynomial(count_, argument.base.get_num()),
                        constant_polynomial(count_, argument.base.get_den())};
    auto [above, below] = expander_.raise(base, argument.phase.get_num());
    for (std::size_t p = 0; p < argument.multiples.size(); ++p) {
      const Integer steps = steps_of(argument, p);
      if (steps == 0) continue;
      exclude(variable(p));
      Polynomial& side = steps > 0 ? above : below;
      side = expander_.multiply(side, power(variable(p), static_cast<Exponent>(steps.get_ui())));
    }
    if (!call.text.ends_with('h')) return {std::move(above), std::move(below)};
    // The hyperbolic functions are the same ratios as the circular ones, of a point on a hyperbola.
    const Polynomial rising = expander_.multiply(above, above);
    const Polynomial falling = expander_.multiply(below, below);
    return ratio(call.text.substr(0, 3),
                 {rising + falling, rising - falling, scaled(expander_.multiply(above, below), 2)});
  }

  Fraction ratio(const std::string& function, const CirclePoint& point) {
    const auto& [cosine, sine, radius] = point;
    if (function == "sin") return expander_.quotient(sine, radius);
    if (function == "cos") return expander_.quotient(cosine, radius);
    const bool is_over_cosine = function == "tan" || function == "sec";
    const Polynomial& divisor = is_over_cosine ? cosine : sine;
    exclude(divisor);
    if (function == "sec" || function == "csc") return expander_.quotient(radius, divisor);
    return expander_.quotient(is_over_cosine ? sine : cosine, divisor);
  }

  const Formulas& formulas_;
  const Scope& scope_;
  bool has_relations_;
  std::vector<std::size_t> first_variables_;
  std::size_t count_;
  std::vector<Polynomial> divisors_;
  Expander expander_;
  Radicals radicals_;
  std::vector<Fraction> values_;
};

}  // namespace

Translation translate(const Formulas& formulas, const Scope& scope, std::size_t text_size,
                      const Control& control) {
  Translator translator(formulas, scope, text_size, control);
  Parametrization map = translator.translate();
  return {std::move(map), translator.has_branches()};
}

}  // namespace tacit
