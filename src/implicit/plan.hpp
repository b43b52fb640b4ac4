#pragma once

#include "implicit/size_estimate.hpp"

#include <tacit/implicitize.hpp>

/// What can be said of a parametrization before any route has run.
namespace tacit {

struct Plan {
  std::size_t dimension = 0;      ///< of the image, if there are no relations
  bool is_hypersurface = false;   ///< with a prime ideal, as when there are no relations
  bool takes_sections = false;    ///< it has as many parameters as its dimension, too
  bool takes_resultants = false;  ///< and those are one or two
  /// Whether it has most terms that its degrees allow. Then so has its equation.
  bool is_dense = false;
  SizeEstimate size;             ///< from above, as if it were dense
  std::size_t likely_bits = 0;   ///< that the longest coefficient will seldom fall short of
  double digits_per_degree = 0;  ///< if it takes sections

  [[nodiscard]] SizeEstimate size_at(double degree) const {
    return dense_size(dimension, degree, digits_per_degree);
  }
};

/// Throws `ArgumentError` if the options contradict each other or name a wrong modulus.
void check_options(const ImplicitizeOptions& options);

/// Throws `Error` if the map has no image modulo this prime. 0 stands for none.
void check_modulus(const Parametrization& map, std::uint64_t modulus);

/// Whether the options leave only the walk.
[[nodiscard]] bool selects_walk(const ImplicitizeOptions& options);

[[nodiscard]] Plan make_plan(const Parametrization& parametrization);

/// For a plan that takes resultants. Base points and planarity lower the degree, and this finds
/// out if the equation may have more digits than `size_limit` or a million. It is quick, but not
/// free.
void refine_degree(Plan& plan, const Parametrization& parametrization, double size_limit);

/// Whether the image is a surface in space whose equation is quickly seen to have a low degree.
[[nodiscard]] bool has_degree_at_most(const Parametrization& parametrization, unsigned degree);

/// The digits of a patch's equation, if it were as large as its degrees and numbers allow. This
/// only glances at a net.
[[nodiscard]] double rough_digits(const Patch& patch);

/// Nothing is expected of a patch that has no estimate.
[[nodiscard]] Expense expected_expense(const Patch& patch, const ImplicitizeOptions& options);

/// A positive number in rough proportion to the time that a patch takes, for splitting a job.
/// Stored shards depend on it.
[[nodiscard]] double estimated_cost(const Patch& patch, const ImplicitizeOptions& options);

}  // namespace tacit
