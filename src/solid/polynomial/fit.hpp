#pragma once

#include "implicit/approximate/linear_algebra.hpp"
#include "solid/polynomial/trivariate.hpp"

namespace tacit::solid {

/// A polynomial by weighted least squares. Offsets from a centre, and values, are in units of a
/// radius, so that a coefficient of 1 bends the zeros within it.
class TrivariateFit {
 public:
  TrivariateFit(unsigned degree, const Vector3& centre, double radius)
      : degree_(degree),
        centre_(centre),
        radius_(radius),
        problem_(Trivariate::term_count(degree)) {}

  void add_zero(const Vector3& point, double weight) {
    const auto p = powers_at(point);
    add_row(0, weight, [&](unsigned i, unsigned j, unsigned k) {
      return p[0][i + 1] * p[1][j + 1] * p[2][k + 1];
    });
  }
  /// Asks for the slope 1 along a direction.
  void add_slope(const Vector3& point, const Vector3& direction, double weight) {
    const auto p = powers_at(point);
    add_row(1, weight, [&](unsigned i, unsigned j, unsigned k) {
      return dot(direction,
                 {i * p[0][i] * p[1][j + 1] * p[2][k + 1], j * p[0][i + 1] * p[1][j] * p[2][k + 1],
                  k * p[0][i + 1] * p[1][j + 1] * p[2][k]});
    });
  }
  /// Ends the rows by asking the terms to be small: those up to degree 1, and the others.
  void factor(double linear_weight, double curved_weight) {
    for_each_term(degree_, [&](std::size_t t, unsigned, unsigned, unsigned) {
      add_row(0, t < 4 ? linear_weight : curved_weight, [&](unsigned i, unsigned j, unsigned k) {
        return Trivariate::place(i, j, k) == t ? 1 : 0;
      });
    });
    problem_.factor();
  }

  /// The best of a degree up to that of the fit, in the model's own units.
  [[nodiscard]] Trivariate solution(std::uint8_t degree) const {
    Trivariate f{degree, centre_, {}};
    std::ranges::copy(problem_.solve(Trivariate::term_count(degree)), f.coefficients.begin());
    std::ranges::copy(f.in_units_of(1 / radius_), f.coefficients.begin());
    return radius_ * f;
  }

 private:
  /// For each coordinate: 0, and then its powers from the zeroth.
  [[nodiscard]] std::array<std::array<double, 6>, 3> powers_at(const Vector3& point) const {
    return mapped((point - centre_) / radius_, [](double t) {
      return std::array{0.0, 1.0, t, t * t, t * t * t, t * t * t * t};
    });
  }
  void add_row(double value, double weight, const auto& of_monomial) {
    std::array<double, 35> row;
    for_each_term(degree_, [&](std::size_t t, unsigned i, unsigned j, unsigned k) {
      row[t] = weight * of_monomial(i, j, k);
    });
    problem_.add_row(std::span(row).first(Trivariate::term_count(degree_)), weight * value);
  }

  unsigned degree_;
  Vector3 centre_;
  double radius_;
  LeastSquares problem_;
};

}  // namespace tacit::solid
