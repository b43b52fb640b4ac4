#include "output/export/openmc/quadric_fit.hpp"

#include "solid/polynomial/fit.hpp"

#include <algorithm>
#include <cmath>

namespace tacit::openmc {
namespace {

using solid::Trivariate;
using solid::TrivariateFit;

/// Of a sample's allowance. The rest is for the points between samples, for a second body's own
/// approximation of the face, and for the slack in the bounds of the proof.
constexpr double aimed_share = 0.55;

/// Least squares, in units of the samples' spread about a centre.
class QuadricFitter {
 public:
  explicit QuadricFitter(std::span<const Sample> samples)
      : samples_(samples), weights_(samples.size(), 1), errors_(samples.size()) {
    Bounds box;
    for (const Sample& sample : samples) box.add(sample.point);
    centre_ = box.centre();
    radius_ = box.diagonal() / 2 + samples.front().allowance;
  }

  QuadricFit run() {
    // Lawson's reweighting seldom gains more than this factor.
    constexpr double most_gain = 2.5;
    const TrivariateFit first = factored();
    if (const QuadricFit plane = judged(first, 1); plane.excess <= 1) return plane;
    QuadricFit best = judged(first, 2);
    for (int pass = 0; pass < 3 && best.excess > 1 && best.excess < most_gain; ++pass) {
      for (std::size_t k = 0; k < weights_.size(); ++k)
        weights_[k] *= std::sqrt(0.2 + 2 * errors_[k] / best.excess);
      const QuadricFit next = judged(factored(), 2);
      if (!(next.excess < best.excess)) break;
      best = next;
    }
    return best;
  }

 private:
  [[nodiscard]] TrivariateFit factored() const {
    // A distance of the allowance costs 1. A slope that is off by 1 costs less, and so does a term
    // of degree 2, which would bring other zeros near.
    constexpr double slope_weight = 0.15;
    constexpr double ridge_weight = 0.08;
    TrivariateFit problem(2, centre_, radius_);
    for (std::size_t k = 0; k < samples_.size(); ++k) {
      const auto& [point, normal, allowance] = samples_[k];
      problem.add_zero(point, weights_[k] * radius_ / allowance);
      problem.add_slope(point, normal, slope_weight);
    }
    problem.factor(1e-6, ridge_weight * std::sqrt(static_cast<double>(samples_.size())));
    return problem;
  }

  /// Keeps the error of each sample.
  QuadricFit judged(const TrivariateFit& problem, std::uint8_t degree) {
    constexpr double least_cosine = 0.4;
    constexpr double most_slope_ratio = 6;
    QuadricFit fit{problem.solution(degree)};
    double least = HUGE_VAL;
    double most = 0;
    for (std::size_t k = 0; k < samples_.size(); ++k) {
      Vector3 gradient;
      const double value = fit.polynomial.at(samples_[k].point, gradient);
      const double slope = norm(gradient);
      errors_[k] = dot(gradient, samples_[k].normal) > least_cosine * slope
                       ? std::abs(value) / (slope * aimed_share * samples_[k].allowance)
                       : HUGE_VAL;
      least = std::min(least, slope);
      most = std::max(most, slope);
    }
    fit.excess = most < most_slope_ratio * least ? std::ranges::max(errors_) : HUGE_VAL;
    return fit;
  }

  std::span<const Sample> samples_;
  std::vector<double> weights_;
  std::vector<double> errors_;
  Vector3 centre_{};
  double radius_ = 0;
};

}  // namespace

QuadricFit fit_quadric(std::span<const Sample> samples) {
  return samples.empty() ? QuadricFit() : QuadricFitter(samples).run();
}

}  // namespace tacit::openmc
