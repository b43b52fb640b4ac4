#pragma once

#include "certify/evaluator.hpp"
#include "certify/zero_test.hpp"

namespace tacit {

/// The test for any parametrization: G is zero if it vanishes on a grid that is wider than its
/// degree in each parameter.
class GridTest final : public ZeroTest {
 public:
  /// `coordinates` end with the denominator, and sides[p] exceeds the degree of G in parameter p.
  /// All three arguments must outlive the test.
  GridTest(const Polynomial& f, std::span<const Polynomial> coordinates,
           std::span<const std::size_t> sides)
      : evaluator_(f), coordinates_(coordinates), sides_(sides) {}

  /// About how many products a batch takes.
  [[nodiscard]] static double cost(const Polynomial& f, std::span<const std::size_t> sides);

  [[nodiscard]] bool passes(LaneField& field, Random& random,
                            const Control& control) const override;

 private:
  Evaluator evaluator_;
  std::span<const Polynomial> coordinates_;
  std::span<const std::size_t> sides_;
};

}  // namespace tacit
