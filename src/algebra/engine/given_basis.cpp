#include "algebra/engine/given_basis.hpp"

#include "algebra/engine/pairs.hpp"

#include <algorithm>

namespace tacit {
namespace {

/// In batches that double, so that a first remainder comes cheap. Each zero earns more time.
bool pairs_reduce_to_zero(Ring& ring, PairedBasis& basis, const MonomialOrder& order) {
  std::vector<CriticalPair>& pairs = basis.pairs();
  std::ranges::sort(pairs, [&](const CriticalPair& a, const CriticalPair& b) {
    return order.compare(ring.monomials()[a.lcm], ring.monomials()[b.lcm]) < 0;
  });
  std::size_t terms = 0;
  for (const MarkedPolynomial& f : basis.polynomials()) terms += f.size();
  const double seconds_per_pair = 1e-3 + 1e-5 * static_cast<double>(terms);

  for (std::size_t done = 0; done < pairs.size();) {
    const auto batch = std::span(pairs).subspan(done, std::min(done + 1, pairs.size() - done));
    done += batch.size();
    ring.reducer().set_budget(ring.reducer().spent() +
                              seconds_per_pair * static_cast<double>(done));
    if (!basis.remainders({.pairs = {batch.begin(), batch.end()}}, order, 1).empty()) return false;
  }
  return true;
}

}  // namespace

std::optional<MarkedBasis> as_given_basis(Ring& ring, const MarkedPolynomials& generators,
                                          const MonomialOrder& order) {
  MarkedPolynomials marked;
  for (const MarkedPolynomial& f : generators) marked.push_back(ring.sorted(f, order));
  PairedBasis basis(ring);
  for (const std::uint32_t i : ring.by_descending_lead(marked, order)) basis.insert(marked[i]);
  bool is_basis = false;
  try {
    is_basis = pairs_reduce_to_zero(ring, basis, order);
  } catch (const OverBudget&) {
    is_basis = false;
  }
  ring.reducer().set_budget(std::numeric_limits<double>::infinity());
  return is_basis ? std::optional(basis.minimal(order)) : std::nullopt;
}

}  // namespace tacit
