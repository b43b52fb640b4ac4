#pragma once

#include "algebra/engine/hilbert_bound.hpp"
#include "algebra/engine/ring.hpp"

#include <functional>

/// Both algorithms treat pairs in ascending order of weight in the order's first row. If that row
/// has zeros, as in lex, infinitely many monomials share a weight and degrees can run away. Then
/// they start from the grevlex basis made homogeneous, and go degree by degree.
namespace tacit {

/// The reduced Gröbner basis, by Faugère's F4: all pairs of least weight in one matrix.
[[nodiscard]] MarkedBasis f4(Ring& ring, MarkedPolynomials generators, const MonomialOrder& order);

/// The reduced Gröbner basis, by Buchberger's algorithm: one pair at a time, the least first.
[[nodiscard]] MarkedBasis buchberger(Ring& ring, MarkedPolynomials generators,
                                     const MonomialOrder& order);

/// F4 for generators that are homogeneous for some positive weight, whatever the order.
[[nodiscard]] MarkedBasis homogeneous_f4(Ring& ring, MarkedPolynomials generators,
                                         const MonomialOrder& order);

/// F4 in the order itself, even if that is lex, with the pairs of least sugar in one matrix. It
/// suits sparse ideals, and runs away on many others. A call of the result gives the reduced basis,
/// or throws `OverBudget`. The next call then goes on from the matrix that was not finished.
[[nodiscard]] std::function<MarkedBasis()> sugar_f4(Ring& ring, MarkedPolynomials generators,
                                                    const MonomialOrder& order);

using IsLast = std::function<bool(const MarkedPolynomial&)>;

/// A minimal basis of homogeneous generators, for an order that starts with the bound's grading.
/// The first polynomial that `is_last` is returned alone.
[[nodiscard]] MarkedBasis hilbert_driven_f4(Ring& ring, MarkedPolynomials generators,
                                            const MonomialOrder& order, HilbertBound bound,
                                            const IsLast& is_last = {});

}  // namespace tacit
