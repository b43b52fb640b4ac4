#pragma once

#include "algebra/arithmetic/integer_matrix.hpp"
#include "algebra/lattice/moves.hpp"

namespace tacit {

/// The reduced grevlex basis of the relations among the Laurent monomials with these exponents. It
/// is exact, by Hemmecke and Malkin's project-and-lift. Throws `LimitError` above 2^61.
[[nodiscard]] std::vector<Move> toric_basis(const IntegerMatrix& exponents, const Control& control);

}  // namespace tacit
