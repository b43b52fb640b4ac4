#pragma once

#include "polynomial/terms.hpp"

#include <map>
#include <vector>

namespace tacit {

/// The numerator N of a Hilbert series N(z) / (1 - z)^n, by the powers of z.
using HilbertNumerator = std::map<std::uint64_t, Integer>;

/// Of the quotient by the ideal of these monomials.
[[nodiscard]] HilbertNumerator hilbert_numerator(std::vector<Exponents> monomials);

/// Of the monomials that `lead` divides and none of `leads` does. The larger this series, the
/// smaller the tentative Hilbert function of a basis that gains this leading monomial.
[[nodiscard]] HilbertNumerator newly_covered(std::span<const Exponents> leads, ExponentSpan lead);

/// Compares two Hilbert functions in n variables in the long run: by their Hilbert polynomials,
/// and if these are equal, by the first degree in which they differ.
[[nodiscard]] int compare_growth(const HilbertNumerator& a, const HilbertNumerator& b,
                                 std::size_t variable_count);

}  // namespace tacit
