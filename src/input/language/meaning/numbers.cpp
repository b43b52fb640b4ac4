#include "input/language/meaning/numbers.hpp"

#include "algebra/polynomial/operations.hpp"
#include "algebra/polynomial/values.hpp"
#include "base/limits.hpp"
#include "base/parallel.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace tacit {
namespace {

constexpr long first_bits = 128;
constexpr const char* no_common_field =
    "the irrational numbers could not be brought into one field; simplify them";

}  // namespace

bool NumberTower::is_number(const Polynomial& f) const {
  for (std::size_t v = 0; v < count_; ++v) {
    if (!has(v) && degree_in(f, v) > 0) return false;
  }
  return true;
}

std::vector<Ball> NumberTower::values(long bits) const {
  checkpoint(expander_.control());
  std::vector<Ball> point(count_, Ball(bits));
  for (const auto& [variable, number] : numbers_) {
    if (number.order == 0) {
      point[variable] = cos(Ball::pi(bits) / Ball(Integer(number.division), bits));
      continue;
    }
    const auto& [above, below] = number.radicand;
    point[variable] = real_root(value_at(above, point) / value_at(below, point), number.order);
  }
  return point;
}

Polynomial NumberTower::vanishing_factor(
    const Polynomial& f, const std::function<std::vector<Ball>(long)>& point) const {
  // The true factor always passes, and each other one fails at some precision.
  std::vector<Factor> factors = factor_in_full(f);
  for (long bits = first_bits; factors.size() > 1; bits *= 2) {
    const std::vector<Ball> balls = point(bits);
    std::erase_if(factors, [&](const Factor& part) {
      return !value_at(part.polynomial, balls).contains_zero();
    });
  }
  return std::move(factors.at(0).polynomial);
}

Polynomial NumberTower::norm(const Polynomial& f) const {
  const auto widened = [this](const Polynomial& g) { return shifted(g, count_ + 1, 0); };
  Polynomial product = variable_polynomial(count_ + 1, count_) - widened(f);
  std::for_each(numbers_.rbegin(), numbers_.rend(), [&](const auto& own) {
    checkpoint(expander_.control());
    product = primitive_part(resultant(product, widened(own.second.relation), own.first));
  });
  if (product.is_zero()) throw expander_.error(no_common_field);
  return shifted(product, 1, -static_cast<std::ptrdiff_t>(count_));
}

Polynomial NumberTower::minimal_polynomial(const Polynomial& f, const Polynomial& norm) const {
  return vanishing_factor(norm, [&](long bits) { return std::vector{value_at(f, values(bits))}; });
}

int NumberTower::sign(const Polynomial& f) const {
  if (is_constant(f)) return f.is_zero() ? 0 : sgn(f.coefficient(0));
  for (long bits = first_bits;; bits *= 2) {
    if (const int sign = value_at(f, values(bits)).real_sign()) return sign;
    if (bits == first_bits && minimal_polynomial(f, norm(f)) == variable_polynomial(1, 0)) return 0;
  }
}

Polynomial NumberTower::adjoin(std::size_t variable, const Polynomial& relation, Number number) {
  Number& own = numbers_.emplace(variable, std::move(number)).first->second;
  own.relation = vanishing_factor(relation, [this](long bits) { return values(bits); });
  Polynomial factor = own.relation;
  const Exponent degree = degree_in(factor, variable);
  if (degree == 1) numbers_.erase(variable);
  degree_ *= degree;
  if (degree_ > limits::field_degree) {
    throw expander_.error(fmt::format("the irrational numbers have a degree above the limit of {}",
                                      limits::field_degree));
  }
  return factor;
}

std::optional<NumberTower::Generator> NumberTower::generator() const {
  if (numbers_.empty()) return std::nullopt;
  // A sum of the numbers generates the field if it differs for each choice of their conjugates.
  // Stored records name the first such sum, so the order of these tries is fixed.
  constexpr int most_tries = 19;
  for (int ratio = 1; ratio <= most_tries; ++ratio) {
    Polynomial sum(count_);
    for (const auto& [variable, number] : numbers_)
      sum = scaled(sum, ratio) + variable_polynomial(count_, variable);
    const Polynomial product = norm(sum);
    if (squarefree_part(product).degree() != degree_) continue;
    Polynomial minimal = minimal_polynomial(sum, product);
    long bits = first_bits;
    while (sign(sum) != 0 && value_at(sum, values(bits)).accuracy_bits() < first_bits) bits *= 2;
    const double value = value_at(sum, values(bits)).nearest_double();
    if (!std::isfinite(value))
      throw expander_.error(
          "an irrational number is too large for a record to name; scale it down");
    return Generator{{{}, std::move(minimal), value}, std::move(sum), numbers_.size() > 1};
  }
  throw expander_.error(no_common_field);
}

}  // namespace tacit
