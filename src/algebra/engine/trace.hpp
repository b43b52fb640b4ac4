#pragma once

#include "algebra/arithmetic/big_float.hpp"
#include "algebra/arithmetic/multimodular.hpp"
#include "algebra/engine/row_reducer.hpp"

#include <variant>
#include <vector>

namespace tacit {

/// The row operations of one run modulo a prime, as a program without branches. Each step makes
/// one vector of coefficients, which has the step's number.
struct Trace {
  using StepNumber = std::uint32_t;

  struct PlacedVector {
    StepNumber step = 0;
    SharedColumns columns;
  };

  struct Load {
    std::vector<Integer> values;
  };
  struct Select {
    StepNumber source = 0;
    Columns positions;
  };
  struct Reduce {
    Reduction reduction = Reduction::remainder;
    PlacedVector source;
    std::vector<std::uint32_t> pivots;  ///< places in `Trace::pivots`, in the order of use
    SharedColumns remainder;
    Columns cancelled;  ///< columns that were touched and came out as zero
  };

  struct Step {
    std::variant<std::monostate, Load, Select, Reduce> operation;
    std::vector<StepNumber> last_uses;  ///< vectors that no later step needs
  };

  std::vector<Step> steps;
  std::vector<PlacedVector> pivots;
  std::size_t column_count = 0;
  std::vector<StepNumber> results;

  /// Empties the steps that `results` do not depend on, and fills in `last_uses`.
  void prune();

  /// The products that a replay takes.
  [[nodiscard]] std::size_t product_count() const;
};

/// The results modulo a batch of primes. A lane is unlucky if it divides by zero, or if an entry
/// that cancelled in the recorded run does not cancel in it. There are none if no lane is
/// lucky. `inputs` replace the vectors that the first steps load.
[[nodiscard]] LaneImage replay(const Trace& trace, LaneField& field, const Control& control,
                               LaneImage inputs = {});

/// The same modulo one prime. There are none if it is unlucky.
[[nodiscard]] std::vector<IntegerVector> replay_modulo(const Trace& trace, Word prime,
                                                       const Control& control);

/// The results in floating point. The trace says which entries are zero, so none is tested.
[[nodiscard]] std::vector<FloatVector> replay(const Trace& trace, mpfr_prec_t precision,
                                              const Control& control);

/// The same, many times quicker, in `DigitFloats` of this length. There are none after an overflow.
[[nodiscard]] std::vector<FloatVector> replay_in_digits(const Trace& trace, std::size_t length,
                                                        const Control& control);

}  // namespace tacit
