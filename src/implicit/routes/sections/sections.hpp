#pragma once

#include "algebra/engine/solve.hpp"
#include "implicit/routes/sections/axis_section.hpp"
#include "implicit/size_estimate.hpp"

#include <cmath>

namespace tacit {

/// The direct route for any number of parameters, and for sparse equations. It interpolates the
/// `AxisSection` of the cheapest axis. That is the equation over its leading coefficient in this
/// coordinate, which is found first, from rational functions on rays.
///
/// Before that comes a *survey*: a few sections modulo one prime, which give the true degree in
/// each coordinate.
class Sections {
 public:
  /// As for `AxisSection`. The parametrization must outlive this.
  explicit Sections(const Parametrization& parametrization);

  /// Goes on with the survey, within so many nominal seconds. Returns whether it is complete.
  bool survey(double budget, const Control& control);

  /// The survey does not see the coefficients, so another estimate of their length may be better.
  void limit_digits(double digits) { most_digits_ = digits; }

  /// These need a complete survey.
  [[nodiscard]] SizeEstimate size() const;
  [[nodiscard]] double seconds() const;
  /// The points that a line has in common with the graph.
  [[nodiscard]] double intersection_count() const;
  [[nodiscard]] bool has_surveyed_degrees(const Polynomial& f) const;
  /// Returns the equation that `accept` approves, or nothing if it approves none.
  [[nodiscard]] std::optional<Polynomial> solve(const Judge& accept, const Control& control,
                                                Stopwatch& stopwatch) const;

 private:
  struct Axis {
    AxisSection section;
    /// In the other coordinates: those of the equation, and of its leading coefficient.
    std::size_t degree = 0;
    std::size_t leading_degree = 0;
  };
  class Rays;
  class Interpolation;

  static bool find_degrees(Axis& axis, std::size_t dimension, double budget,
                           const Control& control);
  [[nodiscard]] double seconds_of(const Axis& axis) const;
  [[nodiscard]] const Axis& cheapest() const;

  const Parametrization& parametrization_;
  GraphIdeal graph_;  ///< made by the survey
  std::vector<Axis> axes_;
  double most_digits_ = HUGE_VAL;
};

}  // namespace tacit
