#pragma once

#include "implicit/matrix/rows.hpp"

#include <optional>

/// Forms modulo the prime that a user has asked for.
namespace tacit::matrix {

/// A point at which the determinant is not zero modulo the recipe's prime, if a few trials find
/// one.
[[nodiscard]] std::optional<std::vector<Word>> regular_point(const MatrixRecipe& recipe,
                                                             const Control& control);

/// The monic determinant of a surface's form, from one characteristic polynomial for each of some
/// lines through a point. No number is longer than the modulus. There is none unless that exceeds
/// the degree, and the power is 1.
[[nodiscard]] std::optional<Polynomial> expansion_modulo(const MatrixForm& form,
                                                         const Control& control);

}  // namespace tacit::matrix
