#pragma once

#include "geometry/surfaces/parametrization.hpp"
#include "implicit/matrix/moving_planes.hpp"

#include <optional>

/// Maps as nets, and changes of one parameter at a time.
namespace tacit::matrix {

/// The rows of the matrix that a map would have. 0 if it is of no kind that has one.
[[nodiscard]] double dixon_size(const Parametrization& map);

/// A recipe without rows and columns, for a map with a `dixon_size`. There is none for a curve in
/// space unless just one plane holds it.
[[nodiscard]] std::optional<MatrixRecipe> bare_recipe(const Parametrization& map);

/// The places among the variables of the net's coordinates.
[[nodiscard]] Places axes_of(const MatrixRecipe& recipe);

/// The sign of the plane's equation, or 0 if the recipe has none.
[[nodiscard]] int side_of_plane(const MatrixRecipe& recipe, std::span<const Rational> point);

/// The map of the net, in the variables that it has. Its denominator must not be zero.
[[nodiscard]] Parametrization map_of(const MatrixRecipe& recipe);

/// An array of a net, as a polynomial in s and t, or in s alone.
[[nodiscard]] Polynomial polynomial_of(const IntegerRows& rows, std::size_t variable_count);

/// A polynomial in one variable, from ascending coefficients.
[[nodiscard]] Polynomial univariate(const std::vector<Integer>& coefficients);

/// Puts a quotient of two rows of ascending coefficients for a parameter, and clears it.
void substitute_fraction(PowerNet& net, std::size_t parameter, const IntegerRows& fraction);

/// The net with the recipe's inner maps put in for s and t, and their denominators cleared.
[[nodiscard]] PowerNet outer_net(const MatrixRecipe& recipe);

/// Whether one is the other times a constant that is not zero.
[[nodiscard]] bool are_proportional(const PowerNet& a, const PowerNet& b);

/// Polynomials in one parameter as forms in the two polynomials of a fraction, up to one factor.
/// All are rows of ascending coefficients.
struct Composition {
  IntegerRows outer;
  IntegerRows inner;
};

/// For the fraction that generates their ratios, unless that has the degree 1.
[[nodiscard]] std::optional<Composition> decomposed(const IntegerRows& strands);

/// Of a polynomial in one variable, filled up with zeros.
[[nodiscard]] std::vector<Integer> coefficients_of(const Polynomial& f, std::size_t count);

/// Where the net depends on a parameter only through a rational function of a degree above 1, makes
/// that function the parameter. Returns whether it found any. The recipe must have no inner maps.
bool remove_covers(MatrixRecipe& recipe);

/// Changes a parameter, so that its finite `value` moves to infinity.
void move_to_infinity(MatrixRecipe& recipe, std::size_t parameter, int value);

}  // namespace tacit::matrix
