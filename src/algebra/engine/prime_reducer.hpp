#pragma once

#include "algebra/arithmetic/kernels.hpp"
#include "algebra/engine/row_reducer.hpp"
#include "algebra/engine/trace.hpp"

#include <array>
#include <tuple>

namespace tacit {

/// Linear algebra modulo one prime below 2^63.
///
/// Rows are reduced sixteen at a time in a dense block, one row to a vector lane, so each entry of
/// a pivot is read once for all sixteen. Primes below 2^31 take the vector kernel. Rows that would
/// share few pivots are reduced one by one.
class PrimeReducer final : public RowReducer {
 public:
  /// Records every operation in `trace`, if given. That needs a prime below 2^31. A trace that
  /// outgrows `most_bytes` is emptied, and the work goes on without it. While there is a trace,
  /// each operation is also done modulo `second_prime`, unless that is 0.
  explicit PrimeReducer(Word prime, Trace* trace = nullptr, std::size_t most_bytes = SIZE_MAX,
                        Word second_prime = 0);

  [[nodiscard]] bool is_recording() const { return trace_ != nullptr; }

  [[nodiscard]] Word characteristic() const override { return moduli_.front().field.prime(); }
  CoefficientsPtr load(std::vector<Integer> values) override;
  CoefficientsPtr select(const CoefficientsPtr& source, Columns positions) override;
  std::vector<Row> reduce(std::span<const Row> rows, Pivots& pivots, Reduction reduction,
                          std::size_t most_rank, const Control& control) override;
  [[nodiscard]] Fractions read(const Coefficients& coefficients) const override;

  /// Whether every entry that cancelled did so modulo the second prime too, and no lead vanished
  /// there. Then a run of its own would have given the same results as `read_second`.
  [[nodiscard]] bool second_prime_agrees() const { return moduli_.size() > 1 && !has_disagreed_; }
  [[nodiscard]] static IntegerVector read_second(const Coefficients& coefficients);

  /// The step of the trace that made these coefficients.
  [[nodiscard]] static Trace::StepNumber step_of(const Coefficients& coefficients);

 private:
  template <class Lanes>
  class BlockReducer;

  /// A column of a block of one row.
  struct Entry {
    std::array<Word, 1> row;
  };

  struct Modulus {
    WordField field;
    /// The largest multiple of the prime below 2^63.
    Word wrap = (~Word{0} >> 1) / field.prime() * field.prime();
    /// All zero between reductions.
    std::tuple<std::vector<Entry>, std::vector<BlockColumn>> blocks{};
  };

  /// One vector for each modulus.
  using Values = std::array<std::vector<Word>, 2>;

  void make_monic(Values& values);
  CoefficientsPtr store(Values values, Trace::Step step);

  std::vector<Modulus> moduli_;
  Trace* trace_;
  std::size_t most_bytes_;
  std::size_t recorded_bytes_ = 0;  ///< from above, since steps share some lists of columns
  bool has_disagreed_ = false;
};

}  // namespace tacit
