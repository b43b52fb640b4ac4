#include "implicit/forecast.hpp"

#include <algorithm>

namespace tacit {

Forecast::Forecast(const Parametrization& map, const ImplicitizeOptions& options)
    : map_(map), options_(options), plan_(make_plan(map)), size_(plan_.size), sections_(map) {
  if (plan_.is_dense && map.parameter_count() > 1) count_intersections();
}

bool Forecast::suits_direct_routes() const {
  if (selects_walk(options_)) return false;
  return options_.method == Method::direct || options_.modulus == 0 || outgrows_walk();
}

bool Forecast::outgrows_walk() const {
  constexpr double most_walked_degree = 18;
  return plan_.is_dense && size().degree > most_walked_degree && !selects_walk(options_);
}

bool Forecast::suits_determinant() const {
  return static_cast<double>(options_.modulus) > size().degree && outgrows_walk() &&
         map_.parameter_count() == 2;
}

SizeEstimate Forecast::limited_size() const {
  const bool needs_integers =
      outgrows_walk() && static_cast<double>(options_.modulus) <= size().degree;
  return needs_integers ? size_ : size_.modulo(options_.modulus);
}

void Forecast::count_intersections() {
  if (has_counted_ || !plan_.takes_resultants) return;
  has_counted_ = true;
  refine_degree(plan_, map_, options_.size_limit);
  if (!is_surveyed_) size_ = plan_.size;
}

bool Forecast::wants_survey(double budget) const {
  return plan_.takes_sections && !is_surveyed_ && budget > survey_budget_ &&
         (is_too_large() || !(plan_.is_dense || selects_walk(options_)));
}

void Forecast::survey(double budget, const Control& control) {
  survey_budget_ = budget;
  is_surveyed_ = sections_.survey(budget, control);
  if (!is_surveyed_) return;
  sections_.limit_digits(plan_.size_at(sections_.size().degree).digits);
  const SizeEstimate surveyed = sections_.size();
  if (!plan_.is_dense || 2 * surveyed.terms <= size_.terms) size_ = surveyed;
}

SizeEstimate Forecast::resultant_size() const {
  if (!is_surveyed_) return size();
  const SizeEstimate surveyed = sections_.size();
  SizeEstimate dense = plan_.size_at(sections_.intersection_count());
  dense.digits = std::min(dense.digits, surveyed.digits * dense.degree / surveyed.degree);
  return dense;
}

}  // namespace tacit
