#include "input/language/meaning/expander.hpp"

#include "algebra/arithmetic/crt.hpp"
#include "algebra/arithmetic/decimal.hpp"
#include "algebra/polynomial/operations.hpp"
#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "base/strings.hpp"
#include "input/language/syntax/trees.hpp"

#include <algorithm>
#include <cmath>

namespace tacit {
namespace {

using Kind = Expression::Kind;

double real(std::uint64_t n) { return static_cast<double>(n); }

/// C(n + k, k), as far as a double holds it.
double multisets(double n, double k) {
  double count = 1;
  const double fewer = std::min(n, k);
  for (int i = 1; i <= fewer && count < 1e300; ++i) count *= (std::max(n, k) + i) / i;
  return count;
}

/// A bound on the terms of a^k b, from the degrees in each variable and in all.
double dense_terms(const Polynomial& a, double k, const Polynomial& b) {
  double box = 1;
  double used = 0;
  for (std::size_t v = 0; v < a.variable_count(); ++v) {
    const double degree = k * degree_in(a, v) + degree_in(b, v);
    box *= degree + 1;
    used += degree > 0 ? 1 : 0;
  }
  return std::min(box, multisets(k * real(a.degree()) + real(b.degree()), used));
}

/// The logarithm to base 2 of the 1-norm, which bounds the coefficients of products.
double norm_bits(const Polynomial& f) {
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, one_norm(f).get_mpz_t());
  return mantissa == 0 ? 0 : static_cast<double>(exponent) + std::log2(mantissa);
}

bool is_one(const Polynomial& f) {
  return f.size() == 1 && f.coefficient(0) == 1 && is_constant(f);
}

}  // namespace

Expander::Expander(std::size_t variable_count, std::uint64_t most_degree, std::size_t text_size,
                   const Control& control, Resolver resolve, DivisorObserver observe_divisor)
    : variable_count_(variable_count),
      most_degree_(most_degree),
      control_(control),
      budget_(limits::expansion_words + real(text_size)),
      resolve_(std::move(resolve)),
      observe_divisor_(std::move(observe_divisor)) {}

void Expander::check(std::uint64_t degree) const {
  if (degree > most_degree_)
    throw error("the degree is above the limit of " + std::to_string(most_degree_));
}

void Expander::charge(double terms, double bits) {
  checkpoint(control_);
  if (bits * std::log10(2) > limits::digits) {
    throw error("a coefficient would have more digits than the limit of " +
                std::to_string(limits::digits));
  }
  constexpr double words_per_term = 8;
  budget_ -= std::max(terms - 1, 0.0) * (words_per_term + real(variable_count_) / 2) +
             terms * std::floor(bits / 64);
  if (budget_ < 0) {
    throw error("the expanded expression would be larger than the limit of " +
                std::to_string(std::lround(limits::expansion_words * 8e-6)) + " MB");
  }
}

Polynomial Expander::multiply(const Polynomial& a, const Polynomial& b) {
  if (is_one(a)) return b;
  if (is_one(b)) return a;
  check(a.degree() + b.degree());
  const double products = real(a.size()) * real(b.size());
  const double bits = norm_bits(a) + norm_bits(b);
  const bool is_trivial = a.size() <= 1 || b.size() <= 1;
  // Products that land on one term take no room, but they take time.
  charge(is_trivial ? products : std::min(products, dense_terms(a, 1, b)) + products / 100, bits);
  return a * b;
}

Fraction Expander::multiply(const Fraction& a, const Fraction& b) {
  return quotient(multiply(a.numerator, b.numerator), multiply(a.denominator, b.denominator));
}

Polynomial Expander::raise(const Polynomial& base, Exponent exponent) {
  if (is_one(base)) return base;
  check(base.degree() * exponent);
  const Polynomial one = constant_polynomial(variable_count_, 1);
  const double terms = base.size() <= 1 ? 1
                                        : std::min(multisets(exponent, real(base.size() - 1)),
                                                   dense_terms(base, exponent, one));
  charge(base.size() <= 1 ? 1 : terms * (1 + real(base.size()) / 20), exponent * norm_bits(base));
  return power(base, exponent);
}

Polynomial Expander::common_divisor(const Polynomial& a, const Polynomial& b) {
  // A gcd takes time in the dense size, however few terms there are.
  if (a.size() > 1 && b.size() > 1) {
    const double terms =
        std::min(dense_terms(a, 1, b), real(a.size() + b.size()) * real(a.degree() + b.degree()));
    charge(4 * terms, norm_bits(a) + norm_bits(b));
  }
  return gcd(a, b);
}

Polynomial Expander::common_multiple(const Polynomial& a, const Polynomial& b) {
  return is_one(b) || a == b ? a : multiply(a, exact_quotient(b, common_divisor(a, b)));
}

Fraction Expander::whole(Polynomial numerator) const {
  return {std::move(numerator), constant_polynomial(variable_count_, 1)};
}

Fraction Expander::quotient(Polynomial numerator, Polynomial denominator) {
  if (is_one(denominator)) return {std::move(numerator), std::move(denominator)};
  const Polynomial common =
      scaled(common_divisor(numerator, denominator), sgn(denominator.coefficient(0)));
  return {exact_quotient(numerator, common), exact_quotient(denominator, common)};
}

Fraction Expander::reciprocal(const Fraction& value) {
  if (value.numerator.is_zero()) throw error("division by zero");
  observe_divisor_(value.numerator, line_);
  const int sign = sgn(value.numerator.coefficient(0));
  return {scaled(value.denominator, sign), scaled(value.numerator, sign)};
}

Fraction Expander::expand_sum(const Expression& sum) {
  std::vector<Fraction> parts;
  parts.reserve(sum.operands.size());
  Polynomial denominator = constant_polynomial(variable_count_, 1);
  for (const Expression& operand : sum.operands) {
    denominator = common_multiple(denominator, parts.emplace_back(expand(operand)).denominator);
  }
  std::vector<Polynomial> summands;
  summands.reserve(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    Polynomial& numerator = summands.emplace_back(std::move(parts[i].numerator));
    if (!is_one(denominator))
      numerator = multiply(numerator, exact_quotient(denominator, parts[i].denominator));
    if (sum.operands[i].is_inverted) numerator = scaled(numerator, -1);
    if (numerator.size() > 1) charge(real(numerator.size()) / 2, norm_bits(numerator));
  }
  return quotient(summands.size() == 1 ? summands.front() : tacit::sum(summands),
                  std::move(denominator));
}

Fraction Expander::expand_product(const Expression& product) {
  Fraction result = whole(constant_polynomial(variable_count_, 1));
  for (const Expression& operand : product.operands) {
    Fraction factor = expand(operand);
    if (operand.is_inverted) factor = reciprocal(factor);
    result = {multiply(result.numerator, factor.numerator),
              multiply(result.denominator, factor.denominator)};
  }
  return quotient(std::move(result.numerator), std::move(result.denominator));
}

Fraction Expander::expand_power(const Expression& power) {
  Fraction base = expand(power.operands[0]);
  const Fraction exponent = expand(power.operands[1]);
  if (!is_constant(exponent.numerator) || !is_constant(exponent.denominator)) {
    throw error("a variable power of a variable is not algebraic in them");
  }
  if (const Integer& order = exponent.denominator.coefficient(0); order != 1) {
    if (!root_) throw error("an exponent must be a whole number");
    if (order > limits::root_order)
      throw error("the order of a root is above the limit of " +
                  std::to_string(limits::root_order));
    base = root_(base, static_cast<Exponent>(order.get_ui()));
  }
  return raise(std::move(base),
               exponent.numerator.is_zero() ? 0 : exponent.numerator.coefficient(0));
}

Fraction Expander::raise(Fraction base, const Integer& exponent) {
  if (abs(exponent) > limits::exponent)
    throw error("an exponent is above the limit of " + std::to_string(limits::exponent));
  if (exponent < 0) base = reciprocal(base);
  const auto size = static_cast<Exponent>(exponent.get_ui());
  return {raise(base.numerator, size), raise(base.denominator, size)};
}

Fraction Expander::expand(const Expression& expression) {
  line_ = expression.line;
  switch (expression.kind) {
    case Kind::sum:
      return expand_sum(expression);
    case Kind::product:
      return expand_product(expression);
    case Kind::power:
      return expand_power(expression);
    case Kind::number:
      break;
    default:
      return resolve_(expression);
  }
  const Rational value =
      at_line(line_, [&] { return parse_number(expression.text, limits::digits); });
  charge(1, real(bit_length(value.get_num()) + bit_length(value.get_den())));
  return {constant_polynomial(variable_count_, value.get_num()),
          constant_polynomial(variable_count_, value.get_den())};
}

void check_exponent_letters(const Expression& expression,
                            const std::function<bool(std::string_view)>& is_name) {
  for (const Expression& node : nodes_of(expression)) {
    if (node.kind != Kind::number) continue;
    const auto letter = std::ranges::find_if(node.text, [](char c) { return c >= 'A'; });
    const std::string_view tail(letter, node.text.end());
    const std::string_view name = tail.substr(0, tail.find_first_of("+-"));
    if (!name.empty() && is_name(name)) {
      throw refusal(node, " could be a number or a multiple of " + quote(name) +
                              "; write * or the number in full");
    }
  }
}

}  // namespace tacit
