#include "language/radicals.hpp"

#include "arithmetic/big_float.hpp"
#include "arithmetic/doubles.hpp"
#include "certify/exact_basis.hpp"
#include "polynomial/operations.hpp"
#include "text/limits.hpp"

#include <algorithm>
#include <numeric>

namespace tacit {
namespace {

constexpr mp_bitcnt_t working_bits = 4096;

/// Applies a function of MPFR's.
template <class Function>
mpf_class computed(const mpf_class& x, Function function) {
  FloatVector number(1, working_bits);
  mpfr_set_f(number[0], x.get_mpf_t(), MPFR_RNDN);
  function(number[0]);
  mpf_class result(0, working_bits);
  mpfr_get_f(result.get_mpf_t(), number[0], MPFR_RNDN);
  return result;
}

/// Whether a value is zero but for the rounding of terms of this size.
bool is_noise(const mpf_class& value, const mpf_class& size) {
  return mpf_class(abs(value) << (working_bits * 3 / 4), working_bits) <= size;
}

}  // namespace

Polynomial Radicals::next_variable() {
  if (next_ == count_)
    throw expander_.error("there are more roots than the limit of " +
                          std::to_string(limits::roots));
  return variable_polynomial(count_, next_);
}

std::optional<mpf_class> Radicals::value_of(const Polynomial& f) const {
  mpf_class sum(0, working_bits);
  mpf_class size(0, working_bits);
  mpf_class factor(0, working_bits);
  for (std::size_t t = 0; t < f.size(); ++t) {
    mpf_class term(f.coefficient(t), working_bits);
    for (std::size_t v = 0; v < f.variable_count(); ++v) {
      if (f.exponents(t)[v] == 0) continue;
      if (!values_.contains(v)) return std::nullopt;
      mpf_pow_ui(factor.get_mpf_t(), values_.at(v).get_mpf_t(), f.exponents(t)[v]);
      term *= factor;
    }
    sum += term;
    size += abs(term);
  }
  if (is_noise(sum, size)) sum = 0;
  return sum;
}

Polynomial Radicals::vanishing_factor(const Polynomial& f) const {
  std::vector<Factor> factors = factor_in_full(f);
  std::erase_if(factors,
                [this](const Factor& part) { return value_of(part.polynomial).value() != 0; });
  // The true factor always passes, so one that passes alone is it.
  if (factors.size() != 1)
    throw expander_.error("the irrational numbers are too close to tell apart");
  return std::move(factors[0].polynomial);
}

Fraction Radicals::adjoin_number(Polynomial relation, const mpf_class& value) {
  values_.emplace(next_, value);
  relation = vanishing_factor(relation);
  const Exponent degree = degree_in(relation, next_);
  if (degree == 0) throw expander_.error("division by zero");
  if (degree == 1) {
    values_.erase(next_);
    Polynomial slope = collected(derivative(relation, next_));
    return expander_.quotient(slope * next_variable() - relation, slope);
  }
  if ((degree_ *= degree) > limits::field_degree)
    throw expander_.error("the irrational numbers have a degree above the limit of " +
                          std::to_string(limits::field_degree));
  relations_.push_back(relation);
  number_relations_.push_back(std::move(relation));
  return expander_.whole(variable_polynomial(count_, next_++));
}

Fraction Radicals::adjoin(const Fraction& radicand, Exponent order) {
  Polynomial relation = primitive_part(
      expander_.multiply(power(next_variable(), order), radicand.denominator) - radicand.numerator);
  const std::optional<mpf_class> above = value_of(radicand.numerator);
  const std::optional<mpf_class> below = value_of(radicand.denominator);
  if (!above || !below) {
    relations_.push_back(std::move(relation));
    return expander_.whole(variable_polynomial(count_, next_++));
  }
  if (*below == 0) throw expander_.error("division by zero");
  if (*above == 0) return expander_.whole(Polynomial(count_));
  const mpf_class value(*above / *below, working_bits);
  if (value < 0 && order % 2 == 0)
    throw expander_.error("an even root of a negative number is not real");
  return adjoin_number(std::move(relation),
                       computed(value, [&](mpfr_ptr x) { mpfr_rootn_ui(x, x, order, MPFR_RNDN); }));
}

Fraction Radicals::root(const Fraction& radicand, Exponent order) {
  const auto known = std::ranges::find_if(roots_, [&](const Root& other) {
    return other.radicand.numerator == radicand.numerator &&
           other.radicand.denominator == radicand.denominator;
  });
  if (known == roots_.end())
    return roots_.emplace_back(Root{radicand, order, adjoin(radicand, order)}).value;
  // All roots of one radicand are powers of the deepest, so that their branches agree.
  if (const Exponent common = std::lcm(known->order, order); common != known->order) {
    known->value = adjoin(known->value, common / known->order);
    known->order = common;
  }
  return expander_.raise(known->value, known->order / order);
}

Polynomial Radicals::cosine(Integer steps, const Integer& division) {
  if (division > limits::phase_division)
    throw expander_.error("the phases have a common denominator above the limit of " +
                          std::to_string(limits::phase_division));
  if (cosines_.empty()) {
    // Chebyshev's polynomials in c = cos(π / division), of which the last is -1.
    cosines_ = {constant_polynomial(count_, 1),
                division == 2 ? Polynomial(count_) : next_variable()};
    for (std::size_t k = 1; k < division; ++k)
      cosines_.push_back(scaled(cosines_[1] * cosines_[k], 2) - cosines_[k - 1]);
    const auto cosine_of_step = [&](mpfr_ptr x) {
      mpfr_const_pi(x, MPFR_RNDN);
      mpfr_div_z(x, x, division.get_mpz_t(), MPFR_RNDN);
      mpfr_cos(x, x, MPFR_RNDN);
      mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    };
    if (division != 2) adjoin_number(cosines_.back() + cosines_[0], computed(0, cosine_of_step));
  }
  steps = abs(steps) % (2 * division);
  return cosines_[std::min<Integer>(steps, 2 * division - steps).get_ui()];
}

std::optional<std::pair<AlgebraicNumber, Polynomial>> Radicals::close_field() {
  if (values_.empty()) return std::nullopt;
  is_composite_ = values_.size() > 1;
  const auto widened = [this](const Polynomial& f) { return shifted(f, count_ + 1, 0); };
  // A sum of the numbers generates the field if it differs for each choice of their conjugates.
  for (int ratio = 1; ratio < 20; ++ratio) {
    Polynomial sum(count_);
    for (const auto& [variable, value] : values_)
      sum = scaled(sum, ratio) + variable_polynomial(count_, variable);
    std::vector<Polynomial> system{variable_polynomial(count_ + 1, count_) - widened(sum)};
    std::ranges::transform(number_relations_, std::back_inserter(system), widened);
    const Control control;
    const MonomialOrder order = MonomialOrder::grevlex(count_ + 1).eliminating(count_);
    const Polynomial eliminant =
        std::ranges::min(ExactBasis(system, order, control).polynomials(),
                         [&](const Polynomial& a, const Polynomial& b) {
                           return order.compare(a.exponents(0), b.exponents(0)) < 0;
                         });
    if (squarefree_part(eliminant).degree() != degree_) continue;
    const mpf_class value = value_of(sum).value();
    values_.emplace(count_, value);
    const Polynomial minimal =
        shifted(vanishing_factor(eliminant), 1, -static_cast<std::ptrdiff_t>(count_));
    values_.erase(count_);
    if (is_composite_) relations_.push_back(substitute(minimal, {&sum, 1}));
    return std::pair(AlgebraicNumber{{}, minimal, nearest_double(Rational(value))}, sum);
  }
  throw expander_.error(
      "the irrational numbers could not be brought into one field; simplify them");
}

}  // namespace tacit
