#pragma once

#include "geometry/surfaces/formulas.hpp"

namespace tacit {

/// Replaces each diff(f, t) by the tree of the partial derivative. A coordinate in f stands for its
/// value. Throws `ReadError`.
void write_out_derivatives(Formulas& formulas);

}  // namespace tacit
