#pragma once

#include "algebra/arithmetic/kernels.hpp"
#include "algebra/engine/row_reducer.hpp"
#include "algebra/engine/trace.hpp"

#include <tuple>

namespace tacit {

/// Linear algebra modulo one prime below 2^63.
///
/// Rows are reduced sixteen at a time in a dense block, one row to a vector lane, so each entry of
/// a pivot is read once for all sixteen. Primes below 2^31 take the vector kernel. Rows that
/// would share few pivots are reduced one by one.
class PrimeReducer final : public RowReducer {
 public:
  /// Records every operation in `trace`, if given. That needs a prime below 2^31. A trace that
  /// outgrows `most_bytes` is emptied, and the work goes on without it.
  explicit PrimeReducer(Word prime, Trace* trace = nullptr, std::size_t most_bytes = SIZE_MAX)
      : field_(prime), trace_(trace), most_bytes_(most_bytes) {}

  [[nodiscard]] bool is_recording() const { return trace_ != nullptr; }
  /// Has the rows that reduce to zero recorded too, for as long as a replay of all rows would be
  /// quicker than a second run. That is so for sparse matrices, where monomials take most of the
  /// time.
  void record_zero_rows() { records_zero_rows_ = true; }
  [[nodiscard]] bool has_whole_record() const { return is_recording() && records_zero_rows_; }

  [[nodiscard]] Word characteristic() const override { return field_.prime(); }
  CoefficientsPtr load(std::vector<Integer> values) override;
  CoefficientsPtr select(const CoefficientsPtr& source, Columns positions) override;
  std::vector<Row> reduce(std::span<const Row> rows, Pivots& pivots, Reduction reduction,
                          std::size_t most_rank, const Control& control) override;
  [[nodiscard]] Fractions read(const Coefficients& coefficients) const override;

  /// The step of the trace that made these coefficients.
  [[nodiscard]] static Trace::StepNumber step_of(const Coefficients& coefficients);

 private:
  template <class Lanes>
  class BlockReducer;

  /// A column of a block of one row.
  struct Entry {
    Word row[1];
  };

  CoefficientsPtr store(std::vector<Word> values, Trace::Step step);

  WordField field_;
  Trace* trace_;
  std::size_t most_bytes_;
  std::size_t recorded_bytes_ = 0;  ///< from above, since steps share some lists of columns
  bool records_zero_rows_ = false;
  double replay_seconds_ = 0;  ///< nominal, for one prime
  /// All zero between reductions.
  std::tuple<std::vector<Entry>, std::vector<BlockColumn>> blocks_;
};

}  // namespace tacit
