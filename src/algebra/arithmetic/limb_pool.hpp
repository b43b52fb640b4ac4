#pragma once

namespace tacit {

/// Has each thread keep some thousand of GMP's freed small blocks, where the C library keeps seven
/// of a size. The coefficients of a polynomial come and go together, so this saves a tenth of a
/// small job. It is for a whole program, once, before any thread starts: a thread that ends does
/// not return its blocks.
void pool_small_limbs();

}  // namespace tacit
