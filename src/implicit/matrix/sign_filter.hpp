#pragma once

#include "implicit/matrix/rows.hpp"

#include <optional>

namespace tacit::matrix {

/// Decides the sign of a pencil's determinant in doubles, where a proved bound allows.
///
/// The matrices of real patches are nearly singular everywhere, so the pencil is first divided by
/// its value at a base point, in balls: M(base)^-1 M(x) = I + sum (x - base)_k T_k.
class SignFilter {
 public:
  /// The base point should be off the surface, by about the size of the region of interest.
  SignFilter(std::span<const IntegerRows> pencil, std::vector<double> base);

  /// The sign at every point whose coordinates round to these, or nothing.
  [[nodiscard]] std::optional<int> sign(std::span<const double> point) const;

 private:
  /// Returns whether so many bits give the T_k about as well as doubles can hold them.
  bool prepare(const IntegerRows& at_base, const IntegerRows& slopes, long bits);

  std::vector<double> base_;
  std::size_t size_;
  int base_sign_ = 0;  ///< 0 if the filter decides nothing
  /// Each T_k by columns, after a diagonal similarity.
  Rows<double> slopes_;
  /// For each T_k and row, a bound on the sum of the entries' sizes. The sum of their errors is at
  /// most the unit roundoff times that.
  Rows<double> sizes_;
};

}  // namespace tacit::matrix
