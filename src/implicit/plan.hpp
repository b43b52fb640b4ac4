#pragma once

#include "geometry/parametrization.hpp"

#include <tacit/implicitize.hpp>

/// Every automatic choice of implicitization is made here.
namespace tacit {

/// What the equation of a parametrization is expected to be like. These are estimates.
struct SizeEstimate {
  double degree = 1;
  double terms = 1;
  double digits = 1;  ///< of one coefficient

  [[nodiscard]] double total_digits() const { return terms * digits; }
};

struct Plan {
  bool is_hypersurface = false;  ///< with a prime ideal, as when there are no relations
  bool can_go_directly = false;
  Method method = Method::walk;  ///< the route to try first
  SizeEstimate size;
  std::size_t likely_bits = 0;  ///< that the longest coefficient will seldom fall short of
};

/// Throws `ArgumentError` if the options contradict each other or name a wrong modulus.
void check_options(const ImplicitizeOptions& options);

[[nodiscard]] Plan make_plan(const Parametrization& parametrization,
                             const ImplicitizeOptions& options);

/// Whether the image is a surface in space whose equation is quickly seen to have a low degree.
[[nodiscard]] bool has_degree_at_most(const Parametrization& parametrization, unsigned degree);

/// A positive number in rough proportion to the time that a patch takes, for splitting a job.
[[nodiscard]] double estimated_cost(const Patch& patch, const ImplicitizeOptions& options);

}  // namespace tacit
