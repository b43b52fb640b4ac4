#pragma once

#include <tacit/control.hpp>
#include <tacit/polynomial.hpp>

#include <optional>

namespace tacit {

/// The exact resultant of two polynomials in their last variable, which occurs in both. It is in
/// the other variables, of which there are two or three.
///
/// Euclid's algorithm gives its values on a simplex of nodes, modulo so many primes that their
/// product exceeds Hadamard's bound on its coefficients.
class DenseResultant {
 public:
  /// The polynomials must outlive this.
  DenseResultant(const Polynomial& a, const Polynomial& b);

  /// Nominal. They are endless if the nodes would not fit the memory.
  [[nodiscard]] double seconds() const;
  [[nodiscard]] Polynomial compute(const Control& control) const;

 private:
  const Polynomial& a_;
  const Polynomial& b_;
  std::uint64_t degree_;     ///< a bound
  std::size_t prime_count_;  ///< that are enough
};

}  // namespace tacit
