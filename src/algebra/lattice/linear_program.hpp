#pragma once

#include "algebra/arithmetic/integer_matrix.hpp"

#include <variant>
#include <vector>

namespace tacit {

/// A vector w >= 0 with A w = 0, that is positive in all wanted places.
struct NonnegativeKernelVector {
  std::vector<Integer> entries;
};

/// The proof that there is none: the factors y of the rows for which y A is nowhere negative, and
/// positive in a wanted place.
struct FarkasMultipliers {
  std::vector<Integer> entries;
};

/// Decides Farkas' alternative for the matrix A, by the simplex method in exact integers. `wanted`
/// has an entry for each column.
[[nodiscard]] std::variant<NonnegativeKernelVector, FarkasMultipliers> nonnegative_kernel_vector(
    const IntegerMatrix& rows, const std::vector<bool>& wanted);

}  // namespace tacit
