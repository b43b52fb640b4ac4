#pragma once

#include "geometry/surfaces/parametrization.hpp"
#include "implicit/matrix/line_section.hpp"

#include <optional>
#include <string>

/// The certificate of a matrix form. A condition that fails is returned as a message.
namespace tacit::matrix {

using Fault = std::optional<std::string>;

constexpr std::string_view matrix_proof =
    "the determinant vanishes identically; irreducible over Q; the image is a hypersurface";
constexpr std::string_view power_matrix_proof =
    "the determinant vanishes identically; it is that power of a polynomial that is irreducible "
    "over Q; the image is a hypersurface";
constexpr std::string_view plane_matrix_proof =
    "the plane and the determinant vanish identically; together they generate the ideal of the "
    "image";

[[nodiscard]] inline std::string proof_of(const MatrixRecipe& recipe) {
  if (!recipe.symmetries.empty()) return std::string(power_matrix_proof);
  return std::string(recipe.plane.empty() ? matrix_proof : plane_matrix_proof);
}

/// So many lines are tried. One in about a million is unlucky.
constexpr int most_sections = 3;

/// The choices of a proof follow from the net, so that no input can be built against them.
[[nodiscard]] Random random_for(const PowerNet& net);

/// Whether the recipe's net, after its inner maps, is the map itself.
[[nodiscard]] bool has_image_of(const MatrixRecipe& recipe, const Parametrization& map);

/// The exact relations among all the rows that the recipe's columns reach.
[[nodiscard]] IntegerRows relations_of_rows(const MatrixRecipe& recipe, const Control& control);

/// Whether the recipe's determinant is not zero at a point modulo a prime.
[[nodiscard]] bool is_regular_at(const MatrixRecipe& recipe, std::span<const Word> point,
                                 const WordField& field, const Control& control);

/// If not, the determinant is not zero at this point. That takes no long integer.
[[nodiscard]] bool may_vanish_at(const MatrixRecipe& recipe, std::span<const Rational> point);

/// Proves that the determinant is its power of the equation of a map, for a recipe whose net has
/// the image of that map, and which is regular at the section's start.
[[nodiscard]] Fault fault_of_minor(const MatrixRecipe& recipe, const LineSection& section,
                                   const Parametrization& map, const Control& control);

/// A section at whose start the recipe is regular, and which reaches the degree of its
/// determinant. If there is none, it is the last that was tried.
[[nodiscard]] LineSection section_for(const MatrixRecipe& recipe, const Control& control);

/// For a proved recipe that was then reduced: whether a line shows that its determinant is still
/// that power of an irreducible polynomial of that degree.
[[nodiscard]] bool holds_modulo_its_prime(const MatrixRecipe& recipe, const Control& control);

/// Tries the determinant on a patch's formulas as they were parsed, as `objection_of_witness` does
/// with equations.
[[nodiscard]] Fault objection_of_formulas(const Patch& patch, const MatrixForm& form,
                                          const Control& control);

}  // namespace tacit::matrix
