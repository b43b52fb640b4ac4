#pragma once

#include "implicit/plan.hpp"
#include "implicit/routes/sections/sections.hpp"

#include <optional>

namespace tacit {

/// What is known so far of the size of a map's equation. It starts from the degrees of the map, and
/// sharpens by a count of intersections and by a survey.
class Forecast {
 public:
  /// The map and the options must outlive this.
  Forecast(const Parametrization& map, const ImplicitizeOptions& options)
      : map_(map), options_(options), plan_(make_plan(map)), sections_(map) {}

  [[nodiscard]] const Plan& plan() const { return plan_; }

  /// For a dense surface, the first call counts intersections.
  [[nodiscard]] SizeEstimate size();
  [[nodiscard]] bool is_too_large() { return size().total_digits() > options_.size_limit; }
  /// Whether no route has a cheaper way than the resultants: a dense map has a dense equation.
  [[nodiscard]] bool is_settled() { return plan_.is_dense && !is_too_large(); }
  /// Whether a route that foresees its cost over Q is to serve the options.
  [[nodiscard]] bool suits_direct_routes();

  /// Base points lower the degree. This finds out, once.
  void count_intersections();

  /// Goes on with the survey of the sections. Returns whether it is complete.
  bool survey(double budget, const Control& control);
  /// Null until then.
  [[nodiscard]] const Sections* sections() const { return is_surveyed_ ? &sections_ : nullptr; }

  /// The size that the resultants work on, which is dense whatever the equation is.
  [[nodiscard]] SizeEstimate resultant_size();

 private:
  const Parametrization& map_;
  const ImplicitizeOptions& options_;
  Plan plan_;
  Sections sections_;
  bool has_counted_ = false;
  bool is_surveyed_ = false;
};

}  // namespace tacit
