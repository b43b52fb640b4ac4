#pragma once

#include "algebra/engine/ring.hpp"

namespace tacit {

/// Whether the ideal of a Gröbner basis has finitely many zeros. The unit ideal has none.
[[nodiscard]] bool is_zero_dimensional(const Ring& ring, const MarkedBasis& basis);

/// The number of monomials outside the leading ideal, or `limit` if that is less.
[[nodiscard]] std::size_t staircase_size(Ring& ring, const MarkedBasis& basis, std::size_t limit);

/// The least polynomial in one variable of a zero-dimensional ideal, from its reduced basis. Its
/// terms descend.
[[nodiscard]] MarkedPolynomial minimal_polynomial(Ring& ring, const MarkedBasis& basis,
                                                  std::size_t variable);

/// Converts the reduced basis of a zero-dimensional ideal to `target`, by the algorithm of
/// Faugère, Gianni, Lazard and Mora. Throws `ArgumentError` for any other ideal.
[[nodiscard]] MarkedBasis fglm(Ring& ring, const MarkedBasis& basis, const MonomialOrder& target);

}  // namespace tacit
