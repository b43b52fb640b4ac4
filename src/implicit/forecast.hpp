#pragma once

#include "implicit/plan.hpp"
#include "implicit/routes/sections/sections.hpp"

namespace tacit {

/// What is known so far of the size of a map's equation. It starts from the degrees of the map, and
/// sharpens by a count of intersections and by a survey.
class Forecast {
 public:
  /// The map and the options must outlive this. For a dense surface it counts intersections.
  Forecast(const Parametrization& map, const ImplicitizeOptions& options);

  [[nodiscard]] const Plan& plan() const { return plan_; }

  [[nodiscard]] const SizeEstimate& size() const { return size_; }
  /// The size that the limit holds for. Under a modulus that is the size of the residues, unless
  /// the prime is so small that the equation must be found over Q.
  [[nodiscard]] SizeEstimate limited_size() const;
  [[nodiscard]] bool is_too_large() const {
    return limited_size().total_digits() > options_.size_limit;
  }
  /// Whether the equation is best found modulo the prime, from the matrix form.
  [[nodiscard]] bool suits_determinant() const;
  /// Whether no route has a cheaper way than the resultants: a dense map has a dense equation.
  [[nodiscard]] bool is_settled() const { return plan_.is_dense && !is_too_large(); }
  /// Whether a route that foresees its cost over Q is to serve the options.
  [[nodiscard]] bool suits_direct_routes() const;

  /// Base points lower the degree. This finds out, once.
  void count_intersections();

  /// Whether a survey on this budget could change a choice, and would get farther than the last.
  [[nodiscard]] bool wants_survey(double budget) const;
  /// Goes on with the survey of the sections, which finds the true degrees modulo one prime.
  void survey(double budget, const Control& control);
  /// Null until the survey is complete.
  [[nodiscard]] const Sections* sections() const { return is_surveyed_ ? &sections_ : nullptr; }

  /// The size that the resultants work on, which is dense whatever the equation is.
  [[nodiscard]] SizeEstimate resultant_size() const;

 private:
  /// Modulo one prime, the walk is the quickest route unless the answer is dense and large.
  [[nodiscard]] bool outgrows_walk() const;

  const Parametrization& map_;
  const ImplicitizeOptions& options_;
  Plan plan_;
  SizeEstimate size_;
  Sections sections_;
  double survey_budget_ = 0;
  bool has_counted_ = false;
  bool is_surveyed_ = false;
};

}  // namespace tacit
