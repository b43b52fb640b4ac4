#pragma once

#include "groebner/ring.hpp"

namespace tacit {

/// Which critical pairs are treated next.
enum class Selection {
  /// Those of least weight in the order's first row, then of least degree if the row has zeros.
  /// It suits graded orders, and ideals that are homogeneous for that row.
  weight,
  /// Those of least sugar. It suits lex and elimination orders.
  sugar,
};

/// The selection that suits `order` for an ideal of which nothing is known.
[[nodiscard]] Selection selection_for(const MonomialOrder& order);

/// The reduced Gröbner basis, by Faugère's F4: all selected pairs in one matrix.
[[nodiscard]] MarkedBasis f4(Ring& ring, MarkedPolynomials generators, const MonomialOrder& order,
                             Selection selection);

/// The reduced Gröbner basis, by Buchberger's algorithm: one pair at a time, the least first.
[[nodiscard]] MarkedBasis buchberger(Ring& ring, MarkedPolynomials generators,
                                     const MonomialOrder& order, Selection selection);

}  // namespace tacit
