#include "dynamic/hilbert.hpp"

#include <algorithm>

namespace tacit {
namespace {

/// sum += sign z^shift other.
void add_shifted(HilbertNumerator& sum, const HilbertNumerator& other, std::uint64_t shift,
                 int sign) {
  for (const auto& [power, coefficient] : other) {
    if ((sum[power + shift] += sign * coefficient) == 0) sum.erase(power + shift);
  }
}

std::vector<Exponents> minimal(std::vector<Exponents> monomials) {
  std::ranges::sort(monomials, {}, [](const Exponents& m) { return total_degree(m); });
  std::vector<Exponents> kept;
  for (Exponents& m : monomials) {
    if (std::ranges::none_of(kept, [&](const Exponents& other) { return divides(other, m); }))
      kept.push_back(std::move(m));
  }
  return kept;
}

std::vector<Exponents> colon(std::span<const Exponents> monomials, ExponentSpan divisor) {
  std::vector<Exponents> quotients(monomials.begin(), monomials.end());
  for (Exponents& m : quotients) {
    for (std::size_t v = 0; v < m.size(); ++v) m[v] -= std::min(m[v], divisor[v]);
  }
  return quotients;
}

/// Bigatti's pivot: the median power of the variable that occurs most. Empty, if no two monomials
/// share a variable.
Exponents pivot_of(const std::vector<Exponents>& monomials) {
  Exponents pivot;
  std::size_t most = 1;
  for (std::size_t v = 0; !monomials.empty() && v < monomials.front().size(); ++v) {
    Exponents powers;
    for (const Exponents& m : monomials) {
      if (m[v] > 0) powers.push_back(m[v]);
    }
    if (powers.size() <= most) continue;
    most = powers.size();
    std::ranges::sort(powers);
    pivot.assign(monomials.front().size(), 0);
    pivot[v] = powers[(most - 1) / 2];  // below the largest, which alone can be a pure power
  }
  return pivot;
}

}  // namespace

HilbertNumerator hilbert_numerator(std::vector<Exponents> monomials) {
  monomials = minimal(std::move(monomials));
  const Exponents pivot = pivot_of(monomials);
  if (pivot.empty()) {
    HilbertNumerator product{{0, 1}};
    for (const Exponents& m : monomials)
      add_shifted(product, HilbertNumerator(product), total_degree(m), -1);
    return product;
  }
  const HilbertNumerator multiples = hilbert_numerator(colon(monomials, pivot));
  monomials.push_back(pivot);
  HilbertNumerator sum = hilbert_numerator(std::move(monomials));
  add_shifted(sum, multiples, total_degree(pivot), 1);
  return sum;
}

HilbertNumerator newly_covered(std::span<const Exponents> leads, ExponentSpan lead) {
  HilbertNumerator covered;
  add_shifted(covered, hilbert_numerator(colon(leads, lead)), total_degree(lead), 1);
  return covered;
}

int compare_growth(const HilbertNumerator& a, const HilbertNumerator& b,
                   std::size_t variable_count) {
  HilbertNumerator difference = a;
  add_shifted(difference, b, 0, -1);
  if (difference.empty()) return 0;
  // If the difference is (1 - z)^k Q with k < n, the sign of Q(1) is that of the Hilbert
  // polynomial. Up to k!, Q(1) is the k-th moment of the coefficients, with the sign (-1)^k.
  for (unsigned long k = 0; k < variable_count; ++k) {
    Integer moment = 0;
    Integer weight;
    for (const auto& [power, coefficient] : difference) {
      mpz_ui_pow_ui(weight.get_mpz_t(), power, k);
      moment += weight * coefficient;
    }
    if (moment != 0) return k % 2 == 0 ? sgn(moment) : -sgn(moment);
  }
  return sgn(difference.begin()->second);
}

}  // namespace tacit
