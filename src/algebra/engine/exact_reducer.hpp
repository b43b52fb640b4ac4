#pragma once

#include "algebra/engine/row_reducer.hpp"
#include "base/parallel.hpp"

namespace tacit {

/// A reducer that takes one row at a time, as exact arithmetic does.
class ExactReducer : public RowReducer {
 public:
  [[nodiscard]] Word characteristic() const final { return 0; }

  std::vector<Row> reduce(std::span<const Row> rows, Pivots& pivots, Reduction reduction,
                          std::size_t most_rank, const Control& control) final {
    std::vector<Row> results;
    for (std::size_t i = 0; i < rows.size() && results.size() < most_rank; ++i) {
      const Row result = reduce_row(rows[i], pivots, reduction, control);
      if (reduction == Reduction::echelon && !result) continue;
      if (reduction == Reduction::echelon) pivots.set(result);
      results.push_back(result);
    }
    return results;
  }

 private:
  Row reduce_row(const Row& row, Pivots& pivots, Reduction reduction, const Control& control) {
    pivots.start_sweep();
    pivots.touch(row.columns);
    put(row, pivots.column_count());
    while (const std::optional<Column> column = pivots.next()) {
      if (is_zero(*column)) continue;
      checkpoint(control);
      const Row& pivot = pivots.use(*column);
      eliminate(pivot, pivots.column_count());
    }
    Columns& remainder = pivots.rest();
    std::erase_if(remainder, [&](Column column) { return is_zero(column); });
    if (has_new_lead(reduction)) {
      if (remainder.empty()) return {};
      std::swap(remainder.front(), remainder[pivots.lead_of(remainder)]);
    }
    return {take(row, remainder, reduction), SharedColumns(remainder)};
  }

  /// Makes this the dense row under reduction.
  virtual void put(const Row& row, std::size_t column_count) = 0;
  virtual bool is_zero(Column column) = 0;
  /// Clears the entry at the pivot's lead.
  virtual void eliminate(const Row& pivot, std::size_t column_count) = 0;
  /// The coefficients of the row's result.
  virtual CoefficientsPtr take(const Row& row, ColumnSpan remainder, Reduction reduction) = 0;
};

}  // namespace tacit
