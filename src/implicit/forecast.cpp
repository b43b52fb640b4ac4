#include "implicit/forecast.hpp"

#include <utility>

namespace tacit {

SizeEstimate Forecast::size() {
  if (plan_.is_dense && map_.parameter_count() > 1) count_intersections();
  if (!is_surveyed_) return plan_.size;
  const SizeEstimate surveyed = sections_.size();
  return plan_.is_dense && 2 * surveyed.terms > plan_.size.terms ? plan_.size : surveyed;
}

bool Forecast::suits_direct_routes() {
  // Modulo one prime, the walk beats a route over Q unless the answer is dense and large.
  constexpr double most_walked_degree = 18;
  if (selects_walk(options_)) return false;
  return options_.method == Method::direct || options_.modulus == 0 ||
         (plan_.is_dense && size().degree > most_walked_degree);
}

void Forecast::count_intersections() {
  const bool is_first = !std::exchange(has_counted_, true);
  if (is_first && plan_.takes_resultants) refine_degree(plan_, map_, options_.size_limit);
}

bool Forecast::survey(double budget, const Control& control) {
  is_surveyed_ = is_surveyed_ || sections_.survey(budget, control);
  return is_surveyed_;
}

SizeEstimate Forecast::resultant_size() {
  if (!is_surveyed_) return size();
  const SizeEstimate surveyed = sections_.size();
  SizeEstimate dense = dense_size(map_, sections_.intersection_count());
  dense.digits = std::min(dense.digits, surveyed.digits * dense.degree / surveyed.degree);
  return dense;
}

}  // namespace tacit
