#pragma once

#include "implicit/matrix/moving_planes.hpp"

#include <optional>

namespace tacit::matrix {

/// Moving planes, and polynomials q, q s and q t as columns in the same rows. At a simple point of
/// the surface, the relations among the rows are the monomials at its parameters, and constant ones
/// that come from base points. If those vanish on the polynomials, any relation gives s and t.
class Inverter {
 public:
  /// The recipe's own columns, with q = 1. The recipe must outlive the inverter.
  [[nodiscard]] static Inverter by_own_columns(const MatrixRecipe& recipe);
  /// All columns of a matrix that is about twice as large, with q = W, which vanishes at each base
  /// point.
  [[nodiscard]] static Inverter by_all_columns(const MatrixRecipe& recipe);

  /// At most one s and t, which are checked to give the point in homogeneous coordinates.
  [[nodiscard]] Rows<Rational> parameters(std::span<const Integer> point) const;

  /// The numerator and the denominator of a proved formula, for a parameter whose inner map has
  /// degree 1.
  [[nodiscard]] std::optional<std::array<Pencil, 2>> formula(std::size_t parameter) const;

 private:
  Inverter(const MatrixRecipe& recipe, const PowerNet& net, const Places& columns,
           const IntegerRows& q);

  const MatrixRecipe* recipe_;
  Pencil planes_;
  IntegerRows multiples_;  ///< q, q s and q t, as far as the rows reach
};

}  // namespace tacit::matrix
