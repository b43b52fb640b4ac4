#pragma once

#include "algebra/arithmetic/ball.hpp"
#include "geometry/surfaces/formulas.hpp"

#include <cstdint>
#include <optional>
#include <set>

namespace tacit {

/// The values of formulas at one point, and their derivatives.
struct Evaluation {
  std::vector<Ball> coordinates;  ///< the constants follow them
  std::vector<Ball> relations;
  /// For each of those, a row with the derivative by each parameter and constant.
  BallMatrix coordinate_slopes;
  BallMatrix relation_slopes;
  /// Whether a root of a variable was taken.
  bool has_branches = false;
  /// Whether the point is real, and each such root was the real one that the formula spells.
  bool is_as_written = true;
};

/// Pairs of roots, by their places in an evaluation, whose radicands have been seen to differ.
using UnequalRoots = std::set<std::pair<std::size_t, std::size_t>>;

/// Without slopes, their rows are empty.
enum class SlopeRows { wanted, unwanted };

/// Evaluates the trees themselves, at values of the parameters and then of the constants. Roots of
/// variables are the real ones if `branch` is 0. Any other number chooses their branches at random,
/// the same way for equal radicands. Those may be equal on some branches only, as t |t| and t^2
/// are, which `unequal` remembers from one call to the next. Nothing, where a value is not finite.
[[nodiscard]] std::optional<Evaluation> evaluate(const Formulas& formulas,
                                                 const std::vector<Ball>& point, long bits,
                                                 std::uint64_t branch,
                                                 UnequalRoots* unequal = nullptr,
                                                 SlopeRows slopes = SlopeRows::wanted);

}  // namespace tacit
