#pragma once

#include "algebra/engine/exact_reducer.hpp"

namespace tacit {

/// Exact linear algebra over Q. A vector is integers over one denominator, so that the inner loop
/// multiplies and subtracts and takes no gcd.
class RationalReducer final : public ExactReducer {
 public:
  CoefficientsPtr load(std::vector<Integer> values) override;
  CoefficientsPtr select(const CoefficientsPtr& source, Columns positions) override;
  [[nodiscard]] Fractions read(const Coefficients& coefficients) const override;

 private:
  void put(const Row& row, std::size_t column_count) override;
  bool is_zero(Column column) override { return row_[column] == 0; }
  void eliminate(const Row& pivot, std::size_t column_count) override;
  CoefficientsPtr take(const Row& row, ColumnSpan remainder, Reduction reduction) override;
  void touch(ColumnSpan columns, std::size_t column_count);

  std::vector<Integer> row_;
  Integer scale_;  ///< by which the row has been multiplied
  std::vector<bool> is_touched_;
  Columns touched_;
};

}  // namespace tacit
