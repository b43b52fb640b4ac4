#include "algebra/engine/pairs.hpp"

#include "algebra/engine/macaulay_matrix.hpp"
#include "algebra/engine/reduction.hpp"
#include "algebra/polynomial/monomial_ideal.hpp"

#include <algorithm>
#include <utility>

namespace tacit {
namespace {

/// Whether lcm(a, b) is m, given that both divide m.
bool is_lcm(ExponentSpan a, ExponentSpan b, ExponentSpan m) {
  for (std::size_t v = 0; v < m.size(); ++v) {
    if (a[v] != m[v] && b[v] != m[v]) return false;
  }
  return true;
}

}  // namespace

void PairedBasis::drop_chained_pairs(ExponentSpan lead, std::uint64_t mask) {
  std::erase_if(pairs_, [&](const CriticalPair& pair) {
    if ((mask & ~(masks_[pair.first] | masks_[pair.second])) != 0) return false;
    const ExponentSpan lcm = ring_.monomials()[pair.lcm];
    return divides(lead, lcm) && !is_lcm(ring_.exponents(polynomials_[pair.first]), lead, lcm) &&
           !is_lcm(ring_.exponents(polynomials_[pair.second]), lead, lcm);
  });
}

void PairedBasis::pair_newest(const Exponents& lead) {
  const auto newest = static_cast<std::uint32_t>(polynomials_.size() - 1);
  // The S-polynomials of two monomials, and of coprime leading terms, are known to reduce to zero.
  // Those partners come first, so that they stand for all with the same lcm.
  std::vector<std::uint32_t> partners = active_;
  const auto needed = std::stable_partition(partners.begin(), partners.end(), [&](std::uint32_t i) {
    if (polynomials_[i].size() == 1 && polynomials_[newest].size() == 1) return true;
    return std::ranges::equal(lead, ring_.exponents(polynomials_[i]),
                              [](Exponent a, Exponent b) { return a == 0 || b == 0; });
  });
  if (needed == partners.end()) return;
  std::vector<ExponentSpan> leads;
  leads.reserve(partners.size());
  for (const std::uint32_t i : partners) leads.push_back(ring_.exponents(polynomials_[i]));

  // A pair is dropped if another's lcm divides its own.
  std::vector<std::size_t> sources;
  const MonomialIdeal quotients = MonomialIdeal::colon(leads, lead, &sources);
  Exponents lcm(lead.size());
  for (std::size_t k = 0; k < sources.size(); ++k) {
    if (std::cmp_less(sources[k], needed - partners.begin())) continue;
    std::ranges::transform(lead, quotients[k], lcm.begin(), std::plus());
    pairs_.push_back({partners[sources[k]], newest, ring_.monomials().insert(lcm)});
  }
}

void PairedBasis::insert(MarkedPolynomial f) {
  const Exponents lead(ring_.exponents(f).begin(), ring_.exponents(f).end());
  const std::uint64_t mask = divisibility_mask(lead);
  drop_chained_pairs(lead, mask);
  polynomials_.push_back(std::move(f));
  masks_.push_back(mask);
  pair_newest(lead);
  std::erase_if(active_, [&](std::uint32_t i) {
    return (mask & ~masks_[i]) == 0 && divides(lead, ring_.exponents(polynomials_[i]));
  });
  active_.push_back(static_cast<std::uint32_t>(polynomials_.size() - 1));
}

std::vector<const MarkedPolynomial*> PairedBasis::active() const {
  std::vector<const MarkedPolynomial*> result;
  result.reserve(active_.size());
  for (const std::uint32_t i : active_) result.push_back(&polynomials_[i]);
  return result;
}

MarkedBasis PairedBasis::minimal(const MonomialOrder& order) const {
  MarkedBasis basis{order, {}};
  for (const std::uint32_t i : active_) basis.polynomials.push_back(polynomials_[i]);
  return minimize(ring_, std::move(basis));
}

std::optional<CriticalPair> PairedBasis::take_least(const MonomialOrder& order,
                                                    std::uint64_t most_degree) {
  const MonomialTable& monomials = ring_.monomials();
  auto least = pairs_.end();
  for (auto pair = pairs_.begin(); pair != pairs_.end(); ++pair) {
    if (total_degree(monomials[pair->lcm]) > most_degree) continue;
    if (least == pairs_.end() || order.compare(monomials[pair->lcm], monomials[least->lcm]) <= 0)
      least = pair;
  }
  if (least == pairs_.end()) return std::nullopt;
  const CriticalPair taken = *least;
  pairs_.erase(least);
  return taken;
}

MarkedPolynomials PairedBasis::remainders(const Batch& batch, const MonomialOrder& order,
                                          std::optional<std::size_t> most_rank) const {
  MacaulayMatrix matrix(ring_, order, Reduction::echelon);
  return remainders(batch, matrix, most_rank);
}

MarkedPolynomials PairedBasis::remainders(const Batch& batch, MacaulayMatrix& matrix,
                                          std::optional<std::size_t> most_rank) const {
  // For each lcm the shortest polynomial comes first, and so becomes the pivot.
  std::vector<std::tuple<Monomial, std::size_t, std::uint32_t>> halves;
  for (const CriticalPair& pair : batch.pairs) {
    for (const std::uint32_t i : {pair.first, pair.second}) {
      halves.emplace_back(pair.lcm, polynomials_[i].size(), i);
    }
  }
  std::ranges::sort(halves);
  halves.erase(std::unique(halves.begin(), halves.end()), halves.end());

  for (const auto& [lcm, size, i] : halves) matrix.add_multiple(polynomials_[i], lcm);
  for (const MarkedPolynomial& f : batch.generators) matrix.add(f);
  return matrix.reduce(DivisorIndex(ring_, active()), most_rank);
}

}  // namespace tacit
