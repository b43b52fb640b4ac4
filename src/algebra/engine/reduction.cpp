#include "algebra/engine/reduction.hpp"

#include "algebra/engine/macaulay_matrix.hpp"

#include <algorithm>
#include <functional>

namespace tacit {

MarkedPolynomials divide(Ring& ring, const MarkedPolynomials& polynomials, const MarkedBasis& basis,
                         Reduction reduction) {
  MacaulayMatrix matrix(ring, basis.order, reduction);
  for (const MarkedPolynomial& f : polynomials) matrix.add(f);
  return matrix.reduce(DivisorIndex(ring, basis.polynomials));
}

bool reduce_to_zero(Ring& ring, const MarkedPolynomials& polynomials, const MarkedBasis& basis) {
  return std::ranges::all_of(divide(ring, polynomials, basis, Reduction::remainder),
                             &MarkedPolynomial::is_zero);
}

MarkedBasis minimize(const Ring& ring, MarkedBasis basis) {
  std::vector<std::uint32_t> ascending = ring.by_descending_lead(basis.polynomials, basis.order);
  std::ranges::reverse(ascending);
  MarkedPolynomials kept;
  std::vector<std::uint64_t> masks;
  for (const std::uint32_t i : ascending) {
    const ExponentSpan lead = ring.exponents(basis.polynomials[i]);
    const std::uint64_t mask = divisibility_mask(lead);
    bool is_redundant = false;
    for (std::size_t k = 0; k < kept.size() && !is_redundant; ++k) {
      is_redundant = (masks[k] & ~mask) == 0 && divides(ring.exponents(kept[k]), lead);
    }
    if (is_redundant) continue;
    masks.push_back(mask);
    kept.push_back(std::move(basis.polynomials[i]));
  }
  basis.polynomials = std::move(kept);
  return basis;
}

MarkedPolynomials interreduced(Ring& ring, MarkedPolynomials polynomials,
                               const MarkedBasis& basis) {
  if (polynomials.empty()) return polynomials;
  // A crossing leaves most polynomials reduced, so only the others enter the matrix.
  enum class Known : char { nothing, reducible, standard };
  std::vector<Known> known(ring.monomials().size());
  const DivisorIndex divisors(ring, basis.polynomials);
  const auto is_reducible = [&](Monomial m) {
    if (known[m] == Known::nothing) {
      known[m] = divisors.find(ring.monomials()[m]) != nullptr ? Known::reducible : Known::standard;
    }
    return known[m] == Known::reducible;
  };

  MacaulayMatrix matrix(ring, basis.order, Reduction::tail);
  std::vector<MarkedPolynomial*> unreduced;
  for (MarkedPolynomial& f : polynomials) {
    if (std::any_of(f.monomials.begin() + 1, f.monomials.end(), is_reducible)) {
      matrix.add(f);
      unreduced.push_back(&f);
    }
  }
  MarkedPolynomials reduced = matrix.reduce(std::cref(divisors));
  for (std::size_t i = 0; i < reduced.size(); ++i) *unreduced[i] = std::move(reduced[i]);
  return polynomials;
}

MarkedBasis interreduce(Ring& ring, MarkedBasis basis) {
  basis.polynomials = interreduced(ring, basis.polynomials, basis);
  return basis;
}

}  // namespace tacit
