#pragma once

#include "algebra/arithmetic/word_field.hpp"
#include "algebra/engine/pivots.hpp"

#include <tacit/control.hpp>

#include <limits>
#include <span>
#include <vector>

/// The boundary between monomials and numbers. Every algorithm of the engine decides which rows
/// to reduce by which, and leaves the coefficients to a `RowReducer`. So the algorithms are
/// written once for all fields, and a run can be recorded at this boundary and replayed.
namespace tacit {

/// What becomes of a row f whose placed part has the remainder r modulo the pivots.
enum class Reduction {
  remainder,  ///< r
  tail,       ///< the first coefficient of f, which has no column, followed by r
  lift,       ///< all of f, followed by -r
  echelon,    ///< r made monic, which at once becomes a pivot for the rows after it
};

/// How many of the `size` coefficients of a row come before the remainder in its result.
[[nodiscard]] inline std::size_t kept_count(Reduction reduction, std::size_t size) {
  if (reduction == Reduction::lift) return size;
  return reduction == Reduction::tail ? 1 : 0;
}

/// Whether the result starts with the lead of the remainder.
[[nodiscard]] inline bool has_new_lead(Reduction reduction) {
  return kept_count(reduction, 1) == 0;
}

/// Thrown when a computation has used up the budget of its reducer.
struct OverBudget {};

class RowReducer {
 public:
  virtual ~RowReducer() = default;

  /// Work is counted in nominal seconds, so a budget ends a run at the same step on any machine.
  void set_budget(double seconds) { budget_ = seconds; }
  [[nodiscard]] double spent() const { return spent_; }
  /// Throws `OverBudget`.
  void spend(double seconds_each, std::size_t count) {
    spent_ += seconds_each * static_cast<double>(count);
    if (spent_ > budget_) throw OverBudget();
  }

  [[nodiscard]] virtual Word characteristic() const = 0;

  /// The integers, none zero in the field, divided by the first.
  virtual CoefficientsPtr load(std::vector<Integer> values) = 0;

  /// The entries at `positions`, divided by the first of these.
  virtual CoefficientsPtr select(const CoefficientsPtr& source, Columns positions) = 0;

  /// The result for each row. Its columns are those of the remainder, in any order unless it
  /// `has_new_lead`. With `echelon`, there are only rows that span the remainders, given that these
  /// have at most `most_rank`. For other reductions that is the number of rows.
  virtual std::vector<Row> reduce(std::span<const Row> rows, Pivots& pivots, Reduction reduction,
                                  std::size_t most_rank, const Control& control) = 0;

  /// The entries as integers over a common denominator. Modulo a prime the denominator is 1.
  struct Fractions {
    std::vector<Integer> numerators;
    Integer denominator = 1;
  };
  [[nodiscard]] virtual Fractions read(const Coefficients& coefficients) const = 0;

 private:
  double budget_ = std::numeric_limits<double>::infinity();
  double spent_ = 0;
};

}  // namespace tacit
