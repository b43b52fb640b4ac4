#pragma once

#include "geometry/surfaces/parametrization.hpp"

namespace tacit {

/// What the equation of a parametrization is expected to be like.
struct SizeEstimate {
  double degree = 1;
  double terms = 1;
  double digits = 1;  ///< of one coefficient

  [[nodiscard]] double total_digits() const { return terms * digits; }
  /// With residues for coefficients, unless the modulus is 0.
  [[nodiscard]] SizeEstimate modulo(std::uint64_t modulus) const;
};

/// What the expanded equations of some patches are expected to take.
struct Expense {
  double bytes = 0;
  double least_bytes = 0;  ///< which they are all but sure to exceed
  double seconds = 0;      ///< on one thread
  double skipped = 0;      ///< how many more are above the size limit
  double skipped_bytes = 0;
};

/// The end of each message about an equation that is too large.
constexpr std::string_view alternatives_to_expanding =
    "--form matrix gives a short exact form, and tacit approximate gives low degrees";

/// Of the sum of the coefficients' magnitudes.
[[nodiscard]] double digits_of(const Polynomial& f);

/// For a hypersurface with as many parameters as its dimension: the lesser of the multihomogeneous
/// and the plain Bézout number.
[[nodiscard]] double degree_bound(const Parametrization& parametrization);

/// How many digits the coefficients of such a hypersurface's equation gain with each degree.
[[nodiscard]] double digits_per_degree(const Parametrization& parametrization);

/// For a hypersurface of this dimension, if every term of this degree occurs.
[[nodiscard]] SizeEstimate dense_size(std::size_t dimension, double degree,
                                      double digits_per_degree);

}  // namespace tacit
