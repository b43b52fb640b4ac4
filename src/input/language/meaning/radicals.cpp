#include "input/language/meaning/radicals.hpp"

#include "algebra/polynomial/operations.hpp"
#include "base/limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace tacit {
namespace {

Fraction negated(const Fraction& value) { return {scaled(value.numerator, -1), value.denominator}; }

/// The coefficients of f by its monomials in the variables for which `is_outer` holds.
template <class Test>
std::map<Exponents, Polynomial> coefficients_in(const Polynomial& f, Test is_outer) {
  std::map<Exponents, Polynomial> parts;
  for (std::size_t t = 0; t < f.size(); ++t) {
    Exponents inner(f.exponents(t).begin(), f.exponents(t).end());
    Exponents outer(inner.size());
    for (std::size_t v = 0; v < inner.size(); ++v) {
      if (is_outer(v)) std::swap(inner[v], outer[v]);
    }
    parts.try_emplace(outer, inner.size()).first->second.append(inner, f.coefficient(t));
  }
  return parts;
}

std::size_t variables_in(const Fraction& value) {
  std::size_t count = 0;
  for (std::size_t v = 0; v < value.numerator.variable_count(); ++v)
    count += degree_in(value.numerator, v) + degree_in(value.denominator, v) > 0 ? 1U : 0U;
  return count;
}

}  // namespace

void Radicals::note_circle(std::size_t cosine, std::size_t sine) {
  const Polynomial square = power(variable_polynomial(count_, cosine), 2);
  branches_.push_back({sine, 2, expander_.whole(constant_polynomial(count_, 1) - square)});
}

Polynomial Radicals::next_variable() const {
  if (next_ == count_)
    throw expander_.error(fmt::format("there are more roots than the limit of {}", limits::roots));
  return variable_polynomial(count_, next_);
}

bool Radicals::is_number(const Fraction& value) const {
  return numbers_.is_number(value.numerator) && numbers_.is_number(value.denominator);
}

int Radicals::sign(const Fraction& number) const {
  return numbers_.sign(number.numerator) * numbers_.sign(number.denominator);
}

Fraction Radicals::reduced(const Polynomial& f) {
  Fraction result = expander_.whole(f);
  for (std::size_t k = branches_.size(); k-- > 0;) {
    const auto& [variable, order, radicand] = branches_[k];
    const Exponent most = degree_in(result.numerator, variable) / order;
    if (most == 0) continue;
    std::vector<Polynomial> parts;
    const auto is_own = [&](std::size_t v) { return v == branches_[k].variable; };
    for (const auto& [monomial, coefficient] : coefficients_in(result.numerator, is_own)) {
      const Exponent exponent = monomial[variable];
      const Polynomial lowered =
          expander_.multiply(expander_.raise(radicand.numerator, exponent / order),
                             expander_.raise(radicand.denominator, most - exponent / order));
      parts.push_back(expander_.multiply(collected(coefficient), lowered) *
                      power(variable_polynomial(count_, variable), exponent % order));
    }
    result = {sum(parts),
              expander_.multiply(result.denominator, expander_.raise(radicand.denominator, most))};
  }
  return result;
}

std::map<Exponents, Polynomial> Radicals::by_monomials(const Polynomial& f) const {
  return coefficients_in(f, [this](std::size_t v) { return !numbers_.has(v); });
}

bool Radicals::vanishes(const Polynomial& f) {
  if (relations_.empty() && branches_.empty()) return f.is_zero();
  return std::ranges::all_of(by_monomials(reduced(f).numerator),
                             [this](const auto& part) { return numbers_.sign(part.second) == 0; });
}

std::optional<Fraction> Radicals::constant_ratio(const Fraction& a, const Fraction& b) {
  // Where no variable obeys a relation, the degrees tell most functions apart at once.
  const auto is_bound = [&](std::size_t v) {
    const bool occurs = degree_in(a.numerator, v) + degree_in(a.denominator, v) +
                            degree_in(b.numerator, v) + degree_in(b.denominator, v) >
                        0;
    return occurs && (numbers_.has(v) || std::ranges::count(branches_, v, &Branch::variable) > 0);
  };
  bool is_free = !a.numerator.is_zero();
  for (std::size_t v = 0; v < count_ && is_free; ++v) is_free = !is_bound(v);
  if (is_free && a.numerator.degree() + b.denominator.degree() !=
                     b.numerator.degree() + a.denominator.degree())
    return std::nullopt;
  const Fraction left = reduced(expander_.multiply(a.numerator, b.denominator));
  const Fraction right = reduced(expander_.multiply(b.numerator, a.denominator));
  const Polynomial above = reduced(expander_.multiply(left.numerator, right.denominator)).numerator;
  const Polynomial below = reduced(expander_.multiply(right.numerator, left.denominator)).numerator;
  // One monomial gives the only candidate, which is then tried on the functions themselves.
  const std::map<Exponents, Polynomial> parts = by_monomials(above);
  for (const auto& [monomial, coefficient] : by_monomials(below)) {
    if (numbers_.sign(coefficient) == 0) continue;
    if (!parts.contains(monomial)) break;
    Fraction ratio = expander_.quotient(collected(parts.at(monomial)), collected(coefficient));
    const Fraction multiple = expander_.multiply(ratio, b);
    if (!vanishes(expander_.multiply(a.numerator, multiple.denominator) -
                  expander_.multiply(multiple.numerator, a.denominator)))
      break;
    return ratio;
  }
  return std::nullopt;
}

std::optional<std::pair<Fraction, int>> Radicals::ratio_to_power(const Fraction& a,
                                                                 const Fraction& b, int size) {
  if (is_number(b)) return std::nullopt;
  Fraction raised = expander_.raise(b, size);
  for (const int exponent : {size, -size}) {
    if (auto ratio = constant_ratio(a, raised)) return std::pair(std::move(*ratio), exponent);
    std::swap(raised.numerator, raised.denominator);
  }
  return std::nullopt;
}

Fraction Radicals::settle_number(Polynomial relation) {
  if (!numbers_.has(next_)) {
    const Polynomial slope = collected(derivative(relation, next_));
    return expander_.quotient(slope * next_variable() - relation, slope);
  }
  relations_.push_back(std::move(relation));
  return expander_.whole(variable_polynomial(count_, next_++));
}

Fraction Radicals::adjoin(const Fraction& radicand, Exponent order) {
  Polynomial relation = primitive_part(
      expander_.multiply(power(next_variable(), order), radicand.denominator) - radicand.numerator);
  if (is_number(radicand))
    return settle_number(numbers_.adjoin(next_, relation, {radicand, order}));
  // Coprime polynomials have common zeros only if they are in several variables.
  if (variables_in(radicand) > 1) poles_.push_back(radicand.denominator);
  has_branches_ = true;
  branches_.push_back({next_, order, radicand});
  relations_.push_back(std::move(relation));
  return expander_.whole(variable_polynomial(count_, next_++));
}

Fraction Radicals::deepened(Root& known, Exponent order) {
  // All roots of one radicand are powers of the deepest, so that their branches agree.
  if (const Exponent common = std::lcm(known.order, order); common != known.order) {
    const Fraction value = known.value;
    const Exponent step = common / known.order;
    known.value = is_number(value) ? adjoin(value, step) : root_of_function(value, step);
    known.order = common;
  }
  return expander_.raise(known.value, known.order / order);
}

Fraction Radicals::root_of_number(const Fraction& radicand, Exponent order) {
  if (sign(radicand) < 0 && order % 2 == 0)
    throw expander_.error("an even root of a negative number is not real");
  const auto known = std::ranges::find(roots_, radicand, &Root::radicand);
  if (known != roots_.end()) return deepened(*known, order);
  return roots_.emplace_back(Root{radicand, order, adjoin(radicand, order)}).value;
}

Fraction Radicals::root_of_function(const Fraction& radicand, Exponent order) {
  for (Root& known : roots_) {
    if (known.radicand == radicand) return deepened(known, order);
    auto found = ratio_to_power(radicand, known.radicand, 1);
    if (!found) continue;
    auto& [ratio, exponent] = *found;
    if (order % 2 == 0 && sign(ratio) < 0) {
      // The even roots of a and of -a are never real together. An odd root changes its sign.
      if (known.order % 2 == 0) continue;
      known = {negated(known.radicand), known.order, negated(known.value)};
      ratio = negated(ratio);
    }
    const Fraction shared = expander_.raise(deepened(known, order), exponent);
    return expander_.multiply(shared, root_of_number(ratio, order));
  }
  return roots_.emplace_back(Root{radicand, order, adjoin(radicand, order)}).value;
}

void Radicals::tie_to_base(const Root& square) {
  if (square.order % 2 != 0 || is_number(square.radicand)) return;
  // Roots of numbers join the list on the way, which keeps references but no iterators.
  const std::size_t count = roots_.size();
  for (std::size_t k = 0; k < count; ++k) {
    const Root& base = roots_[k];
    if (&base == &square) continue;
    // The root of c b^2 of this order is a power of both values. Where an odd root is taken of b,
    // b may be negative, so that power must be even.
    const Exponent order =
        std::gcd(square.order, base.order % 2 == 0 ? 2 * base.order : base.order);
    const auto found = order > 1 ? ratio_to_power(square.radicand, base.radicand, 2) : std::nullopt;
    if (!found || sign(found->first) < 0) continue;
    const Fraction left = expander_.raise(square.value, square.order / order);
    const Fraction shared =
        expander_.raise(base.value, Integer(found->second) * base.order / order);
    const Fraction right = expander_.multiply(shared, root_of_number(found->first, order));
    const Polynomial relation = expander_.multiply(left.numerator, right.denominator) -
                                expander_.multiply(right.numerator, left.denominator);
    if (vanishes(relation)) continue;
    relations_.push_back(primitive_part(relation));
    return;
  }
}

std::pair<Fraction, Exponent> Radicals::as_power(const Fraction& radicand) {
  std::array sides{squarefree_factors(radicand.numerator),
                   squarefree_factors(radicand.denominator)};
  Exponent common = 0;
  for (std::vector<Factor>& side : sides) {
    std::erase_if(side, [this](const Factor& part) { return numbers_.is_number(part.polynomial); });
    for (const Factor& part : side) common = std::gcd(common, part.multiplicity);
  }
  const auto product = [&](const std::vector<Factor>& side) {
    Polynomial f = constant_polynomial(count_, 1);
    for (const auto& [factor, multiplicity] : side)
      f = expander_.multiply(f, expander_.raise(factor, multiplicity / common));
    return f;
  };
  return {{product(sides[0]), product(sides[1])}, common};
}

Fraction Radicals::root(const Fraction& radicand, Exponent order) {
  if (vanishes(radicand.numerator)) return expander_.whole(Polynomial(count_));
  if (is_number(radicand)) return root_of_number(radicand, order);
  const Fraction one = expander_.whole(constant_polynomial(count_, 1));
  if (const std::optional<Fraction> number = constant_ratio(radicand, one))
    return root_of_number(*number, order);

  // The real root of c b^k is that of c times the k-th power of that of b. For an even root of an
  // even power, b must be a square, since the radicand does not show its sign.
  auto [base, exponent] = as_power(radicand);
  const bool is_even = order % 2 == 0;
  const Exponent kept = is_even && exponent % 2 == 0 ? 2 : 1;
  if (exponent == kept) return root_of_function(radicand, order);
  const Fraction inverse = expander_.raise(Fraction{base.denominator, base.numerator}, exponent);
  Fraction factor = expander_.multiply(radicand, inverse);
  base = expander_.raise(base, kept);
  if (is_even && sign(factor) < 0) {
    if (kept == 2) return root_of_function(radicand, order);
    base = negated(base);
    factor = negated(factor);
  }
  const Fraction shared = expander_.raise(root_of_function(base, order), exponent / kept);
  return expander_.multiply(shared, root_of_number(factor, order));
}

Polynomial Radicals::cosine(Integer steps, const Integer& division) {
  if (division > limits::phase_division) {
    throw expander_.error(fmt::format("the phases have a common denominator above the limit of {}",
                                      limits::phase_division));
  }
  if (cosines_.empty()) {
    // Chebyshev's polynomials in c = cos(π / division), of which the last is -1.
    cosines_ = {constant_polynomial(count_, 1),
                division == 2 ? Polynomial(count_) : next_variable()};
    for (std::size_t k = 1; k < division; ++k)
      cosines_.push_back(scaled(cosines_[1] * cosines_[k], 2) - cosines_[k - 1]);
    if (division != 2)
      settle_number(
          numbers_.adjoin(next_, cosines_.back() + cosines_[0], {.division = division.get_ui()}));
  }
  steps = abs(steps) % (2 * division);
  return cosines_[std::min<Integer>(steps, 2 * division - steps).get_ui()];
}

std::optional<NumberTower::Generator> Radicals::close_field() {
  // A root of a root is a deeper root of the first radicand.
  for (std::size_t k = roots_.size(); k-- > 0;) {
    const auto outer = std::ranges::find(roots_, roots_[k].value, &Root::radicand);
    if (outer != roots_.end() && !is_number(outer->radicand))
      roots_[k] = {roots_[k].radicand, roots_[k].order * outer->order, outer->value};
  }
  for (std::size_t k = roots_.size(); k-- > 0;) tie_to_base(roots_[k]);
  std::optional<NumberTower::Generator> generator = numbers_.generator();
  if (generator && generator->is_composite) {
    relations_.push_back(
        substitute(generator->number.polynomial, {&generator->sum, 1}, expander_.control()));
  }
  return generator;
}

}  // namespace tacit
