#include "implicit/witness/evaluation.hpp"

#include "algebra/arithmetic/decimal.hpp"
#include "base/limits.hpp"
#include "base/random.hpp"

#include <charconv>
#include <cmath>
#include <map>

namespace tacit {
namespace {

using Kind = Expression::Kind;

/// A value with its derivatives by the variables that it depends on, if those are wanted.
struct Jet {
  Ball value;
  std::map<std::size_t, Ball> slopes = {};
  bool has_variable = false;

  /// The chain rule, for a function with this value and this derivative. The latter is a function
  /// too, since it is often not needed.
  template <class Derivative>
  Jet&& through(Ball outer, const Derivative& derivative) && {
    if (!slopes.empty()) scale_slopes(derivative(outer));
    value = std::move(outer);
    return std::move(*this);
  }

  void scale_slopes(const Ball& factor) {
    for (auto& [variable, slope] : slopes) slope *= factor;
  }

  void add_slopes(Jet& other) {
    has_variable = has_variable || other.has_variable;
    slopes.merge(other.slopes);
    for (const auto& [variable, slope] : other.slopes) slopes.at(variable) += slope;
  }
};

Jet operator*(Jet a, Jet b) {
  a.scale_slopes(b.value);
  b.scale_slopes(a.value);
  a.add_slopes(b);
  a.value *= b.value;
  return a;
}

Jet whole_power(Jet base, long exponent) {
  if (exponent == 0) return {Ball(1, 0, base.value.bits())};
  if (exponent == 1) return base;
  const auto derivative = [&](const Ball&) {
    return static_cast<double>(exponent) * pow(base.value, exponent - 1);
  };
  Ball value = pow(base.value, exponent);
  return std::move(base).through(std::move(value), derivative);
}

/// The value of a number that is a short integer, as nearly all are.
std::optional<int> short_integer(const Expression& node) {
  int value = 0;
  const char* const end = node.text.data() + node.text.size();
  const auto [stop, error] = std::from_chars(node.text.data(), end, value);
  const bool is_whole = node.kind == Kind::number && error == std::errc() && stop == end;
  return is_whole ? std::optional(value) : std::nullopt;
}

class FormulaEvaluator {
 public:
  FormulaEvaluator(const Formulas& formulas, const std::vector<Ball>& point, long bits,
                   std::uint64_t branch, UnequalRoots* unequal, SlopeRows slopes)
      : formulas_(formulas),
        bits_(bits),
        one_(1, 0, bits),
        random_(branch),
        is_real_branch_(branch == 0),
        unequal_(unequal) {
    for (const auto* names : {&formulas.parameters, &formulas.constants}) {
      for (const std::string& name : *names) {
        const std::size_t place = known_.size();
        Jet& own = known_.emplace(name, Jet{point[place], {}, true}).first->second;
        if (slopes == SlopeRows::wanted) own.slopes.emplace(place, one_);
        result_.is_as_written = result_.is_as_written && point[place].is_real();
      }
    }
    slope_count_ = slopes == SlopeRows::wanted ? known_.size() : 0;
  }

  std::optional<Evaluation> run() {
    for (const Formulas::Coordinate& own : formulas_.coordinates)
      add(named(own.name), result_.coordinates, result_.coordinate_slopes);
    for (const std::string& constant : formulas_.constants)
      add(named(constant), result_.coordinates, result_.coordinate_slopes);
    for (const Expression& relation : formulas_.relations)
      add(value_of(relation), result_.relations, result_.relation_slopes);
    return is_finite_ ? std::optional(std::move(result_)) : std::nullopt;
  }

 private:
  struct Choice {
    Ball radicand;
    unsigned long order;
    long turn;
  };

  void add(const Jet& jet, std::vector<Ball>& values, BallMatrix& slopes) const {
    values.push_back(jet.value);
    std::vector<Ball>& row = slopes.emplace_back(slope_count_, Ball(bits_));
    for (const auto& [variable, slope] : jet.slopes) row[variable] = slope;
  }

  const Jet& named(const std::string& name) {
    if (const auto known = known_.find(name); known != known_.end()) return known->second;
    const auto own = std::ranges::find(formulas_.coordinates, name, &Formulas::Coordinate::name);
    return known_.emplace(name, value_of(own->value)).first->second;
  }

  long turn_for(const Ball& radicand, unsigned long order) {
    if (is_real_branch_) return 0;
    auto turn = static_cast<long>(random_.below(order));
    for (std::size_t k = choices_.size(); k-- > 0;) {
      const std::pair both(k, choices_.size());
      if (choices_[k].order != order || (unequal_ != nullptr && unequal_->contains(both))) continue;
      if (choices_[k].radicand.overlaps(radicand)) {
        turn = choices_[k].turn;
      } else if (unequal_ != nullptr) {
        unequal_->insert(both);
      }
    }
    choices_.push_back({radicand, order, turn});
    return turn;
  }

  Jet root(Jet radicand, unsigned long order) {
    Ball value = real_root(radicand.value, order);
    if (!radicand.has_variable) return {value};
    result_.has_branches = true;
    const long turn = turn_for(radicand.value, order);
    if (turn != 0) value *= Ball::root_of_unity(turn, order, bits_);
    result_.is_as_written = result_.is_as_written && turn == 0 && value.is_real();
    const auto derivative = [&](const Ball& own) {
      return own / (static_cast<double>(order) * radicand.value);
    };
    return std::move(radicand).through(std::move(value), derivative);
  }

  /// The exponent is a fraction of small denominator, which its ball shows.
  Jet power(const Jet& base, const Ball& exponent) {
    for (unsigned long order = 1; order <= limits::root_order; ++order) {
      const Ball multiple = exponent * Ball(Integer(order), bits_);
      const double whole = std::round(multiple.nearest_double());
      if (std::abs(whole) > limits::exponent || !multiple.overlaps(Ball(whole, 0, bits_))) continue;
      return whole_power(order == 1 ? base : root(base, order), static_cast<long>(whole));
    }
    return {one_ / Ball(bits_)};
  }

  static Jet exponential(Jet exponent) {
    Ball value = exp(exponent.value);
    return std::move(exponent).through(std::move(value), std::identity());
  }

  static Jet call(const std::string& function, const Jet& argument) {
    if (function == "exp") return exponential(argument);
    const bool is_hyperbolic = function.size() == 4;
    const Ball s = is_hyperbolic ? sinh(argument.value) : sin(argument.value);
    const Ball c = is_hyperbolic ? cosh(argument.value) : cos(argument.value);
    Jet sine = Jet(argument).through(s, [&](const Ball&) -> const Ball& { return c; });
    Jet cosine = Jet(argument).through(c, [&](const Ball&) { return is_hyperbolic ? s : -s; });
    if (function.starts_with("sin")) return sine;
    if (function.starts_with("cos")) return cosine;
    if (function.starts_with("tan")) return sine * whole_power(cosine, -1);
    if (function.starts_with("cot")) return cosine * whole_power(sine, -1);
    return whole_power(function.starts_with("sec") ? cosine : sine, -1);
  }

  Jet sum(const std::vector<Expression>& terms) {
    Jet total{Ball(bits_)};
    for (const Expression& term : terms) {
      Jet own = value_of(term);
      if (term.is_inverted) {
        total.value -= own.value;
        own.scale_slopes(-one_);
      } else {
        total.value += own.value;
      }
      total.add_slopes(own);
    }
    return total;
  }

  Jet product(const std::vector<Expression>& factors) {
    std::optional<Jet> total;
    for (const Expression& factor : factors) {
      Jet own = whole_power(value_of(factor), factor.is_inverted ? -1 : 1);
      total = total ? std::move(*total) * std::move(own) : std::move(own);
    }
    return total ? std::move(*total) : Jet{one_};
  }

  Jet compute(const Expression& node) {
    const auto operand = [&](std::size_t k) { return value_of(node.operands[k]); };
    switch (node.kind) {
      case Kind::number:
        if (const std::optional<int> value = short_integer(node)) return {Ball(*value, 0, bits_)};
        return {Ball(parse_number(node.text, limits::digits), bits_)};
      case Kind::name:
        return named(node.text);
      case Kind::pi:
        return {Ball::pi(bits_)};
      case Kind::sum:
        return sum(node.operands);
      case Kind::product:
        return product(node.operands);
      case Kind::power:
        if (const std::optional<int> exponent = short_integer(node.operands[1]))
          return whole_power(operand(0), *exponent);
        return power(operand(0), operand(1).value);
      case Kind::exponential:
        return exponential(Jet{log(operand(0).value)} * operand(1));
      case Kind::call:
        return call(node.text, operand(0));
      case Kind::root:
        break;
    }
    if (node.text == "abs") return root(whole_power(operand(0), 2), 2);
    return root(operand(0), node.text == "cbrt" ? 3 : 2);
  }

  Jet value_of(const Expression& node) {
    Jet jet = compute(node);
    is_finite_ = is_finite_ && jet.value.is_finite();
    return jet;
  }

  const Formulas& formulas_;
  long bits_;
  Ball one_;
  Random random_;
  bool is_real_branch_;
  UnequalRoots* unequal_;
  std::map<std::string, Jet> known_;
  std::size_t slope_count_ = 0;
  std::vector<Choice> choices_;
  Evaluation result_;
  bool is_finite_ = true;
};

}  // namespace

std::optional<Evaluation> evaluate(const Formulas& formulas, const std::vector<Ball>& point,
                                   long bits, std::uint64_t branch, UnequalRoots* unequal,
                                   SlopeRows slopes) {
  return FormulaEvaluator(formulas, point, bits, branch, unequal, slopes).run();
}

}  // namespace tacit
