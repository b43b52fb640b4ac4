#pragma once

#include "algebra/arithmetic/ball.hpp"
#include "algebra/arithmetic/flint_integer.hpp"

#include <span>
#include <vector>

namespace tacit {

/// A polynomial, ready to be evaluated at points of balls. It must outlive this.
class BallValues {
 public:
  explicit BallValues(const Polynomial& f);

  /// The point has at least one ball.
  [[nodiscard]] Ball at(std::span<const Ball> point) const;

 private:
  class Powers;

  /// Of terms that agree in all but so many of the first variables, without those other powers.
  [[nodiscard]] Ball sum(std::size_t begin, std::size_t end, std::size_t variables,
                         Powers& powers) const;

  const Polynomial& f_;
  std::vector<std::size_t> terms_;  ///< sorted by their exponents, from the last variable down
  std::vector<FlintInteger> coefficients_;  ///< in that order
};

[[nodiscard]] inline Ball value_at(const Polynomial& f, std::span<const Ball> point) {
  return BallValues(f).at(point);
}

}  // namespace tacit
