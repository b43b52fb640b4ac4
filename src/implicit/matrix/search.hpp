#pragma once

#include "geometry/surfaces/parametrization.hpp"

#include <tacit/matrix.hpp>

#include <optional>

namespace tacit::matrix {

struct Finding {
  std::optional<MatrixRecipe> recipe;
  /// Whether the largest minor of Dixon's matrix has one, so that it could not be taken.
  bool has_extra_factor = false;
};

/// A recipe whose determinant is proved to be its power of the equation of a map that has a
/// `dixon_size`. There is none for a degree below 3, for a multiple cover that comes neither from
/// one parameter nor from symmetries, or if each minor that is tried has an extra factor.
///
/// With a modulus, the net is then reduced. There is none if the determinant may factor then.
[[nodiscard]] Finding find_recipe(const Parametrization& map, std::uint64_t modulus,
                                  const Control& control);

}  // namespace tacit::matrix
