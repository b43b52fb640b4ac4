#pragma once

#include "base/read_error.hpp"
#include "geometry/surfaces/formulas.hpp"

#include <tacit/control.hpp>
#include <tacit/polynomial.hpp>

#include <functional>
#include <string>

namespace tacit {

/// A quotient of polynomials without a common factor. The denominator leads with a positive term.
struct Fraction {
  Polynomial numerator;
  Polynomial denominator;

  bool operator==(const Fraction&) const = default;
};

/// Expands syntax trees into fractions. Before each step it bounds the size of the result, and
/// refuses what would pass the limits. Faults of the text are `ReadError`s.
class Expander {
 public:
  /// The value of a node that is no number, sum, product or power.
  using Resolver = std::function<Fraction(const Expression&)>;
  /// Sees every polynomial that is divided by, with its line.
  using DivisorObserver = std::function<void(const Polynomial&, std::size_t)>;

  /// `text_size` widens the budget, so that what is written out in full always fits. The
  /// control must outlive the expander.
  Expander(std::size_t variable_count, std::uint64_t most_degree, std::size_t text_size,
           const Control& control, Resolver resolve, DivisorObserver observe_divisor);

  /// Without this, which gives a root of some order, exponents must be whole numbers.
  void take_roots(std::function<Fraction(const Fraction&, Exponent)> root) {
    root_ = std::move(root);
  }

  [[nodiscard]] Fraction expand(const Expression& expression);

  /// Arithmetic within the same budget. An error names the line of the latest expression.
  [[nodiscard]] Polynomial multiply(const Polynomial& a, const Polynomial& b);
  [[nodiscard]] Fraction multiply(const Fraction& a, const Fraction& b);
  [[nodiscard]] Polynomial raise(const Polynomial& base, Exponent exponent);
  [[nodiscard]] Fraction raise(Fraction base, const Integer& exponent);
  [[nodiscard]] Polynomial common_multiple(const Polynomial& a, const Polynomial& b);
  [[nodiscard]] Fraction quotient(Polynomial numerator, Polynomial denominator);
  [[nodiscard]] Fraction whole(Polynomial numerator) const;

  [[nodiscard]] const Control& control() const { return control_; }
  [[nodiscard]] ReadError error(const std::string& cause) const { return {line_, cause}; }

 private:
  [[nodiscard]] Fraction expand_sum(const Expression& sum);
  [[nodiscard]] Fraction expand_product(const Expression& product);
  [[nodiscard]] Fraction expand_power(const Expression& power);
  [[nodiscard]] Fraction reciprocal(const Fraction& value);
  [[nodiscard]] Polynomial common_divisor(const Polynomial& a, const Polynomial& b);
  void check(std::uint64_t degree) const;
  /// Charges for a result of so many terms with coefficients of so many bits.
  void charge(double terms, double bits);

  std::size_t variable_count_;
  std::uint64_t most_degree_;
  const Control& control_;
  double budget_;
  Resolver resolve_;
  DivisorObserver observe_divisor_;
  std::function<Fraction(const Fraction&, Exponent)> root_;
  std::size_t line_ = 1;
};

/// Refuses a number such as 2e+1 in `expression` if e, or e1 in 2e1, is a name as well.
void check_exponent_letters(const Expression& expression,
                            const std::function<bool(std::string_view)>& is_name);

}  // namespace tacit
