#pragma once

#include "implicit/matrix/moving_planes.hpp"

/// Nets that cover their surface several times, because Möbius maps of s and t, which may also
/// exchange the two, leave them as they are. Such a map is an item of `MatrixRecipe::symmetries`.
namespace tacit::matrix {

/// Those with rational coefficients, but for the identity.
[[nodiscard]] std::vector<IntegerRows> symmetries_of(const PowerNet& net, const Control& control);

/// Whether the net after this change is exactly a constant times the net.
[[nodiscard]] bool is_symmetry(const PowerNet& net, const IntegerRows& change);

/// The monomials of all the rows that the recipe's columns reach, at (s, t) and at its image under
/// each symmetry, with their denominators cleared.
[[nodiscard]] IntegerRows monomials_on_orbit(const MatrixRecipe& recipe, const Integer& s,
                                             const Integer& t);

}  // namespace tacit::matrix
