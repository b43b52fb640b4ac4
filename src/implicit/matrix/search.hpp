#pragma once

#include "geometry/surfaces/parametrization.hpp"

#include <tacit/matrix.hpp>

#include <optional>

namespace tacit::matrix {

/// A recipe whose determinant is proved to be the equation of a map that has a `dixon_size`. There
/// is none for a degree below 3, or if each minor that is tried has an extra factor.
///
/// With a modulus, the net is then reduced. There is none if the determinant seems to vanish then.
[[nodiscard]] std::optional<MatrixRecipe> find_recipe(const Parametrization& map,
                                                      std::uint64_t modulus,
                                                      const Control& control);

}  // namespace tacit::matrix
