#pragma once

#include "implicit/matrix/rows.hpp"

#include <optional>

/// Forms modulo the prime that a user has asked for.
namespace tacit::matrix {

/// The monic determinant of a surface's form, from one characteristic polynomial for each of some
/// lines through a point. No number is longer than the modulus. There is none unless that exceeds
/// the degree, and the power is 1.
[[nodiscard]] std::optional<Polynomial> expansion_modulo(const MatrixForm& form,
                                                         const Control& control);

}  // namespace tacit::matrix
