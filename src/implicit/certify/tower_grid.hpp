#pragma once

#include "implicit/certify/grid_shape.hpp"
#include "implicit/certify/tower.hpp"
#include "implicit/certify/zero_test.hpp"

namespace tacit {

/// The test modulo the relations of a tower. Reduced by those, G has a polynomial in the free
/// parameters for each monomial in the others. These are zero if they are so on a grid, and at each
/// of its points G is computed by Horner's rule in the quotient ring. No lane becomes unlucky.
class TowerTest final : public ZeroTest {
 public:
  /// The shape is that for the tower's majorants. All three arguments must outlive the test.
  TowerTest(const Polynomial& f, const Tower& tower, const GridShape& shape);

  /// About how many products a batch takes.
  [[nodiscard]] static double cost(const Polynomial& f, const Tower& tower, const GridShape& shape);

  [[nodiscard]] LaneField field(std::size_t batch) const override { return LaneField(batch); }
  [[nodiscard]] bool passes(LaneField& field, Random& random,
                            const Control& control) const override;

 private:
  class Rings;

  const Polynomial& f_;
  const Tower& tower_;
  const GridShape& shape_;
  std::vector<std::size_t> axes_;   ///< the coordinates, from the outermost of Horner's rule inward
  std::vector<std::size_t> terms_;  ///< of f, in descending lex for those
};

}  // namespace tacit
