#include "algebra/engine/divisors.hpp"

#include <algorithm>
#include <bit>

namespace tacit {
namespace {

std::vector<const MarkedPolynomial*> addresses(const MarkedPolynomials& polynomials) {
  std::vector<const MarkedPolynomial*> result;
  result.reserve(polynomials.size());
  for (const MarkedPolynomial& f : polynomials) result.push_back(&f);
  return result;
}

}  // namespace

DivisorIndex::DivisorIndex(const Ring& ring, std::vector<const MarkedPolynomial*> polynomials)
    : ring_(ring), polynomials_(std::move(polynomials)) {
  std::ranges::stable_sort(polynomials_, {}, &MarkedPolynomial::size);
  constexpr Exponent most_levels = 64;
  Exponents tops(ring.variable_count());
  for (const MarkedPolynomial* f : polynomials_)
    std::ranges::transform(tops, ring.exponents(*f), tops.begin(), std::ranges::max);
  for (std::size_t v = 0; v < tops.size(); ++v) {
    if (tops[v] == 0) continue;
    const auto shift = static_cast<unsigned>(std::bit_width(tops[v] / most_levels));
    axes_.push_back({v, level_count_, tops[v], shift});
    level_count_ += (tops[v] >> shift) + 1;
    is_exact_ = is_exact_ && shift == 0;
  }
  for (std::size_t first = 0; first < polynomials_.size(); first += set_size) {
    sets_.resize(sets_.size() + level_count_);
    const auto sets = std::span(sets_).last(level_count_);
    for (std::size_t i = first; i < std::min(first + set_size, polynomials_.size()); ++i) {
      const ExponentSpan lead = ring.exponents(*polynomials_[i]);
      for (const Axis& axis : axes_)
        sets[axis.level_of(lead)][(i - first) / 64] |= std::uint64_t{1} << i % 64;
    }
    for (const Axis& axis : axes_) {
      for (std::size_t level = axis.start; level < axis.level_of(tops); ++level)
        std::ranges::transform(sets[level], sets[level + 1], sets[level + 1].begin(),
                               std::bit_or());
    }
  }
}

DivisorIndex::DivisorIndex(const Ring& ring, const MarkedPolynomials& polynomials)
    : DivisorIndex(ring, addresses(polynomials)) {}

const MarkedPolynomial* DivisorIndex::find(ExponentSpan monomial) const {
  const Set* sets = sets_.data();
  for (std::size_t first = 0; first < polynomials_.size();
       first += set_size, sets += level_count_) {
    Set found;
    found.fill(~std::uint64_t{0});
    for (const Axis& axis : axes_) {
      const Set& set = sets[axis.level_of(monomial)];
#pragma GCC unroll 4
      for (std::size_t k = 0; k < found.size(); ++k) found[k] &= set[k];
    }
    for (std::size_t k = 0; k < found.size(); ++k) {
      for (std::uint64_t bits = found[k]; bits != 0; bits &= bits - 1) {
        const MarkedPolynomial* f =
            polynomials_[first + 64 * k + static_cast<std::size_t>(std::countr_zero(bits))];
        if (is_exact_ || divides(ring_.exponents(*f), monomial)) return f;
      }
    }
  }
  return nullptr;
}

}  // namespace tacit
