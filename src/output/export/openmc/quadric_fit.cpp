#include "output/export/openmc/quadric_fit.hpp"

#include "implicit/approximate/linear_algebra.hpp"

#include <algorithm>
#include <cmath>

namespace tacit::openmc {
namespace {

using solid::Trivariate;

/// Of a sample's allowance. The rest is for the points between samples, for a second body's own
/// approximation of the face, and for the slack in the bounds of the proof.
constexpr double aimed_share = 0.55;

using QuadricRow = std::array<double, Trivariate::term_count(2)>;

QuadricRow monomials_at(const Vector3& point) {
  const auto [x, y, z] = std::array<double, 3>(point);
  return {1, x, y, z, x * x, x * y, y * y, x * z, y * z, z * z};
}

void add_weighted(LeastSquares& problem, double weight, QuadricRow row, double value) {
  for (double& x : row) x *= weight;
  problem.add_row(row, weight * value);
}

/// Asks the terms to be small, with a weight for each degree.
void add_ridge(LeastSquares& problem, const std::array<double, 3>& weights) {
  for (std::size_t t = 0; t < QuadricRow().size(); ++t) {
    QuadricRow row{};
    row.at(t) = 1;
    add_weighted(problem, weights.at(t == 0 ? 0 : t < 4 ? 1 : 2), row, 0);
  }
}

/// Of a problem in units of a radius about a centre.
Trivariate solution_of(const LeastSquares& problem, std::uint8_t degree, const Vector3& centre,
                       double radius) {
  Trivariate f{degree, centre, {}};
  const std::vector<double> solution = problem.solve(Trivariate::term_count(degree));
  for (std::size_t t = 0; t < solution.size(); ++t)
    f.coefficients.at(t) = solution[t] * (t == 0 ? radius : t < 4 ? 1 : 1 / radius);
  return f;
}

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
    const LeastSquares first = factored();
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
  [[nodiscard]] LeastSquares factored() const {
    // A distance of the allowance costs 1. A slope that is off by 1 costs less, and so does a term
    // of degree 2, which would bring other zeros near.
    constexpr double slope_weight = 0.15;
    constexpr double ridge_weight = 0.08;
    LeastSquares problem(QuadricRow().size());
    for (std::size_t k = 0; k < samples_.size(); ++k) {
      const Vector3 p = (samples_[k].point - centre_) / radius_;
      const auto [x, y, z] = std::array<double, 3>(p);
      const auto [u, v, w] = std::array<double, 3>(samples_[k].normal);
      add_weighted(problem, weights_[k] * radius_ / samples_[k].allowance, monomials_at(p), 0);
      add_weighted(problem, slope_weight,
                   {0, u, v, w, 2 * x * u, x * v + y * u, 2 * y * v, x * w + z * u, y * w + z * v,
                    2 * z * w},
                   1);
    }
    add_ridge(problem,
              {1e-6, 1e-6, ridge_weight * std::sqrt(static_cast<double>(samples_.size()))});
    problem.factor();
    return problem;
  }

  /// Keeps the error of each sample.
  QuadricFit judged(const LeastSquares& problem, std::uint8_t degree) {
    constexpr double least_cosine = 0.4;
    constexpr double most_slope_ratio = 6;
    QuadricFit fit{solution_of(problem, degree, centre_, radius_)};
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

// Newton's method for the squared hinge loss: least squares on the points within the margin.
Trivariate separate(const Witnesses& witnesses, std::uint8_t degree) {
  constexpr int most_passes = 12;
  constexpr double ridge_weight = 1e-4;
  Bounds box;
  for (const std::vector<Vector3>& points : witnesses) {
    for (const Vector3& point : points) box.add(point);
  }
  const double radius = box.diagonal() / 2;
  Trivariate f{degree, box.centre(), {}};
  Trivariate best = f;
  for (int pass = 0; pass < most_passes; ++pass) {
    LeastSquares problem(QuadricRow().size());
    for (const double sign : {-1.0, 1.0}) {
      const std::vector<Vector3>& points = witnesses.at(sign > 0 ? 1 : 0);
      for (const Vector3& point : points) {
        if (sign * f.at(point) < 1.05 * radius)
          add_weighted(problem, 1 / std::sqrt(static_cast<double>(points.size())),
                       monomials_at((point - box.centre()) / radius), sign);
      }
    }
    add_ridge(problem, {1e-8, ridge_weight, 3 * ridge_weight});
    add_weighted(problem, 0, {}, 0);  // there must be more rows than terms
    problem.factor();
    f = solution_of(problem, degree, box.centre(), radius);
    if (impurity_of(f, witnesses) <= impurity_of(best, witnesses)) best = f;
  }
  return best.about(witnesses[0].front());
}

double impurity_of(const Trivariate& f, const Witnesses& witnesses) {
  const auto share_above = [&](const std::vector<Vector3>& points) {
    const auto is_above = [&](const Vector3& point) { return f.at(point) > 0; };
    return static_cast<double>(std::ranges::count_if(points, is_above)) /
           static_cast<double>(points.size());
  };
  const double a = share_above(witnesses[0]);
  const double b = share_above(witnesses[1]);
  return 2 * (a * b / (a + b + 1e-300) + (1 - a) * (1 - b) / (2 - a - b + 1e-300));
}

}  // namespace tacit::openmc
