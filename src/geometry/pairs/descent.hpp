#pragma once

#include "base/parallel.hpp"

#include <array>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <span>

namespace tacit::pairs {

/// What is asked of two trees of pieces: whether they clash, how near they come, or where they
/// meet. A `Pair` has a piece of each.
template <class Q>
concept Question = requires(Q question, const typename Q::Pair& pair, double bound) {
  /// A cheap bound from below on the distance of the pieces.
  { question.bound_on(pair) } -> std::same_as<double>;
  /// Whether nothing that far apart can change the answer, as it is known so far.
  { question.drops(bound) } -> std::same_as<bool>;
  /// Adds to the answer what the pair shows. Unless that settles the pair, it halves one piece, and
  /// calls back with the two pairs, or with fewer if a half is outside its face.
  question.examine(pair, bound, [](std::span<const typename Q::Pair>) {});
};

/// The search behind all questions to pairs of faces: branch and bound, depth first, with the
/// nearer half first. So it holds only one path of each tree, and finds good answers early.
class Descent {
 public:
  /// After `most_steps` pairs, it passes over all others.
  explicit Descent(const Control& control, std::size_t most_steps = SIZE_MAX)
      : control_(control), most_steps_(most_steps) {}

  template <Question Q>
  void run(Q& question, const typename Q::Pair& pair) {
    run(question, pair, question.bound_on(pair));
  }

  /// For a pair whose bound is known.
  template <Question Q>
  void run(Q& question, const typename Q::Pair& pair, double bound) {
    if (question.drops(bound) || ++steps_ > most_steps_) return;
    if (steps_ % steps_between_checkpoints == 0) checkpoint(control_);
    question.examine(pair, bound, [&](std::span<const typename Q::Pair> halves) {
      std::array<double, 2> bounds{HUGE_VAL, HUGE_VAL};
      for (std::size_t k = 0; k < halves.size(); ++k)
        bounds.at(k) = std::max(bound, question.bound_on(halves[k]));
      const std::size_t first = bounds[1] < bounds[0] ? 1 : 0;
      for (const std::size_t k : {first, 1 - first}) {
        if (k < halves.size()) run(question, halves[k], bounds.at(k));
      }
    });
  }

  /// The pairs that were examined.
  [[nodiscard]] std::size_t steps() const { return steps_; }
  [[nodiscard]] bool has_run_out() const { return steps_ > most_steps_; }

 private:
  static constexpr std::size_t steps_between_checkpoints = 64;

  const Control& control_;
  std::size_t most_steps_;
  std::size_t steps_ = 0;
};

}  // namespace tacit::pairs
