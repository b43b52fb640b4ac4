#pragma once

#include "algebra/arithmetic/ball.hpp"
#include "input/language/meaning/expander.hpp"

#include <tacit/patch.hpp>

#include <map>
#include <optional>

namespace tacit {

/// The real algebraic numbers of a parametrization. Each is a variable of its ring, with a relation
/// to those before it. Every decision about them is exact: balls tell values apart, and where they
/// cannot, a polynomial that the value is a root of does. All errors are `ReadError`s.
class NumberTower {
 public:
  /// The ring has `count` variables. The expander must outlive this.
  NumberTower(std::size_t count, Expander& expander) : count_(count), expander_(expander) {}

  [[nodiscard]] bool has(std::size_t variable) const { return numbers_.contains(variable); }
  /// Whether all variables of f are numbers.
  [[nodiscard]] bool is_number(const Polynomial& f) const;
  /// -1, 0 or 1, for such a polynomial.
  [[nodiscard]] int sign(const Polynomial& f) const;

  /// A real root, or else cos(π / division).
  struct Number {
    Fraction radicand = {Polynomial(), Polynomial()};
    Exponent order = 0;  ///< 0 for a cosine
    unsigned long division = 0;
    Polynomial relation = Polynomial();  ///< which `adjoin` finds
  };
  /// Makes the variable a number, and returns the irreducible factor of `relation` that vanishes
  /// there. If that is linear in the variable, the variable stays free.
  Polynomial adjoin(std::size_t variable, const Polynomial& relation, Number number);

  /// A number that generates them all, and the sum of the variables that it is.
  struct Generator {
    AlgebraicNumber number;
    Polynomial sum;
    bool is_composite = false;
  };
  /// Nothing, if there are no numbers.
  [[nodiscard]] std::optional<Generator> generator() const;

 private:
  /// A ball for each variable, which is 0 for those that are no numbers.
  [[nodiscard]] std::vector<Ball> values(long bits) const;
  /// The irreducible factor of f that is zero at the point, where f has no double zero.
  [[nodiscard]] Polynomial vanishing_factor(
      const Polynomial& f, const std::function<std::vector<Ball>(long bits)>& point) const;
  /// The product of T - f over all solutions of the relations, up to a constant factor.
  [[nodiscard]] Polynomial norm(const Polynomial& f) const;
  [[nodiscard]] Polynomial minimal_polynomial(const Polynomial& f, const Polynomial& norm) const;

  std::size_t count_;
  Expander& expander_;
  std::map<std::size_t, Number> numbers_;
  std::size_t degree_ = 1;  ///< the product of their degrees
};

}  // namespace tacit
