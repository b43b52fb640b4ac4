#include "implicit/witness/solutions.hpp"

#include "base/parallel.hpp"

#include <cmath>

namespace tacit {
namespace {

using BallPoint = std::vector<Ball>;

/// Enough for the linear convergence at a multiple solution.
constexpr int most_steps = 300;
/// A step this short, as a power of two, ends the search.
constexpr double final_step = -100;
/// The distance left is at most the last step times the multiplicity. This power of two allows for
/// a multiplicity of a million.
constexpr long untrusted_bits = 20;

/// The shortest step that the linearized relations ask for. Each is damped on its own scale.
BallPoint step_from(const Evaluation& at, std::size_t variable_count, long bits) {
  BallMatrix rows;
  BallPoint residuals;
  for (std::size_t i = 0; i < at.relations.size(); ++i) {
    const auto is_flat = std::ranges::all_of(at.relation_slopes[i], &Ball::contains_zero);
    if (is_flat || !std::ranges::all_of(at.relation_slopes[i], &Ball::is_finite)) continue;
    rows.push_back(at.relation_slopes[i]);
    residuals.push_back(at.relations[i].midpoint());
  }
  BallMatrix gram(rows.size(), BallPoint(rows.size(), Ball(bits)));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < rows.size(); ++j) {
      for (std::size_t v = 0; v < variable_count; ++v)
        gram[i][j] += rows[i][v] * rows[j][v].conjugate();
    }
    constexpr long damping = -20;
    gram[i][i] += gram[i][i].times_power_of_two(-bits / 2) +
                  (residuals[i] * residuals[i].conjugate()).times_power_of_two(damping);
  }
  const BallPoint weights = approximate_solution(gram, std::move(residuals));
  BallPoint step(variable_count, Ball(bits));
  for (std::size_t v = 0; v < variable_count; ++v) {
    for (std::size_t i = 0; i < rows.size(); ++i) step[v] -= rows[i][v].conjugate() * weights[i];
    step[v] = step[v].midpoint();
  }
  return step;
}

/// The step that the rounding of the residuals may hide. At a multiple solution it is far longer
/// than that rounding, since the slopes vanish too.
double hidden_step(const Evaluation& at) {
  const double longest = std::exp2(final_step);
  double step = 0;
  for (std::size_t i = 0; i < at.relations.size(); ++i) {
    double slope = 0;
    for (const Ball& x : at.relation_slopes[i]) slope = std::max(slope, x.least_size());
    const double residual = at.relations[i].greatest_size();
    if (residual > 0)
      step = std::max(step, residual < longest * slope ? residual / slope : longest);
  }
  return step;
}

/// A point that is tried, with the logarithm of its largest residual that is not mere rounding.
struct Trial {
  BallPoint point;
  std::optional<Evaluation> values;
  double residual = HUGE_VAL;
};

class Solver {
 public:
  Solver(const Formulas& formulas, long bits, std::uint64_t branch)
      : formulas_(formulas), bits_(bits), branch_(branch) {}

  [[nodiscard]] Trial trial(BallPoint point) const {
    constexpr long spare_bits = 8;
    for (Ball& x : point) x = x.midpoint().widened(x.times_power_of_two(spare_bits - bits_));
    Trial result{std::move(point), std::nullopt};
    result.values = evaluate(formulas_, result.point, bits_, branch_);
    if (!result.values) return result;
    result.residual = -HUGE_VAL;
    for (const Ball& value : result.values->relations)
      result.residual = std::max(result.residual, value.least_log2());
    return result;
  }

  /// Doubles the step while that helps, as it does at a multiple solution. A step that has not
  /// halved the residual is too long, as at the zero of a root, and is halved instead.
  [[nodiscard]] Trial best_along(const Trial& from, const BallPoint& step) const {
    const auto scaled = [&](long exponent) {
      BallPoint point = from.point;
      for (std::size_t v = 0; v < point.size(); ++v)
        point[v] += step[v].times_power_of_two(exponent);
      return trial(std::move(point));
    };
    Trial best = scaled(0);
    const long direction = best.residual < from.residual - 1 ? 1 : -1;
    for (long k = 1; k <= untrusted_bits; ++k) {
      Trial next = scaled(direction * k);
      if (best.residual < from.residual && next.residual >= best.residual) break;
      best = std::move(next);
    }
    return best;
  }

 private:
  const Formulas& formulas_;
  long bits_;
  std::uint64_t branch_;
};

}  // namespace

std::optional<BallPoint> solve_relations(const Formulas& formulas, BallPoint start, long bits,
                                         std::uint64_t branch, const Control& control) {
  const Solver solver(formulas, bits, branch);
  Trial now = solver.trial(std::move(start));
  for (int count = 0; count < most_steps && now.values; ++count) {
    checkpoint(control);
    const BallPoint step = step_from(*now.values, now.point.size(), bits);
    Ball length(bits);
    for (const Ball& x : step) length += x * x.conjugate();
    length = real_root(length, 2);
    if (length.least_log2() < final_step || now.residual == -HUGE_VAL) {
      const Ball error = length.widened(Ball(1, 0, bits).times_power_of_two(untrusted_bits - bits))
                             .widened(Ball(hidden_step(*now.values), 0, bits));
      for (Ball& x : now.point) x = x.widened(error.times_power_of_two(untrusted_bits));
      return std::move(now.point);
    }
    Trial next = solver.best_along(now, step);
    if (next.residual >= now.residual) break;
    now = std::move(next);
  }
  return std::nullopt;
}

}  // namespace tacit
