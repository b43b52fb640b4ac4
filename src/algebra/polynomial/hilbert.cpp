#include "algebra/polynomial/hilbert.hpp"

#include "algebra/polynomial/monomial_ideal.hpp"

#include <algorithm>

namespace tacit {
namespace {

/// By 1 - z^degree.
void multiply_by_binomial(HilbertNumerator& product, std::uint64_t degree) {
  if (degree == 0) product.clear();
  for (auto term = product.end(); term != product.begin();) {
    --term;
    const auto higher = product.try_emplace(term->first + degree).first;
    if ((higher->second -= term->second) == 0) product.erase(higher);
  }
}

/// Bigatti's pivot: the median power of a variable.
Exponents median_power(const MonomialIdeal& ideal, std::size_t variable) {
  Exponents powers;
  for (std::size_t i = 0; i < ideal.size(); ++i) {
    if (ideal[i][variable] > 0) powers.push_back(ideal[i][variable]);
  }
  std::ranges::sort(powers);
  Exponents pivot(ideal.variable_count());
  pivot[variable] = powers[(powers.size() - 1) / 2];  // the largest alone can be a pure power
  return pivot;
}

/// By N(I) = N(I + p) + z^deg(p) N(I : p). The generators must be minimal.
HilbertNumerator numerator_of(const MonomialIdeal& ideal, Grading grading) {
  const std::size_t n = ideal.variable_count();
  const std::size_t size = ideal.size();
  std::vector<std::size_t> uses(n);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t v = 0; v < n; ++v) uses[v] += ideal[i][v] > 0 ? 1U : 0U;
  }
  // A generator that shares no variable gives a factor of its own.
  MonomialIdeal linked(n);
  std::vector<std::uint64_t> lone_degrees;
  for (std::size_t i = 0; i < size; ++i) {
    bool is_linked = false;
    for (std::size_t v = 0; v < n; ++v) is_linked |= ideal[i][v] > 0 && uses[v] > 1;
    if (is_linked) linked.append(ideal[i]);
    if (!is_linked) lone_degrees.push_back(weighted_degree(ideal[i], grading));
  }

  HilbertNumerator product{{0, 1}};
  if (linked.size() > 0) {
    const auto commonest = static_cast<std::size_t>(std::ranges::max_element(uses) - uses.begin());
    const Exponents pivot = median_power(linked, commonest);
    MonomialIdeal with_pivot(n);
    with_pivot.append(pivot);
    for (std::size_t i = 0; i < linked.size(); ++i) {
      if (linked[i][commonest] < pivot[commonest]) with_pivot.append(linked[i]);
    }
    product = numerator_of(with_pivot, grading);
    add_shifted(product, numerator_of(MonomialIdeal::colon(linked, pivot), grading),
                weighted_degree(pivot, grading), 1);
  }
  for (const std::uint64_t degree : lone_degrees) multiply_by_binomial(product, degree);
  return product;
}

}  // namespace

std::uint64_t weighted_degree(ExponentSpan monomial, Grading grading) {
  if (grading.empty()) return total_degree(monomial);
  std::uint64_t degree = 0;
  for (std::size_t v = 0; v < monomial.size(); ++v)
    degree += std::uint64_t{monomial[v]} * grading[v];
  return degree;
}

void add_shifted(HilbertNumerator& sum, const HilbertNumerator& other, std::uint64_t shift,
                 int sign) {
  for (const auto& [power, coefficient] : other) {
    const auto term = sum.try_emplace(power + shift).first;
    if (sign > 0) term->second += coefficient;
    if (sign < 0) term->second -= coefficient;
    if (term->second == 0) sum.erase(term);
  }
}

HilbertNumerator hilbert_numerator(std::span<const Exponents> monomials, Grading grading) {
  if (monomials.empty()) return {{0, 1}};
  return numerator_of(MonomialIdeal::colon(monomials, Exponents(monomials.front().size())),
                      grading);
}

HilbertNumerator complete_intersection(std::span<const std::uint64_t> degrees) {
  HilbertNumerator product{{0, 1}};
  for (const std::uint64_t degree : degrees) multiply_by_binomial(product, degree);
  return product;
}

HilbertNumerator newly_covered(std::span<const Exponents> leads, ExponentSpan lead,
                               Grading grading) {
  HilbertNumerator covered;
  add_shifted(covered, numerator_of(MonomialIdeal::colon(leads, lead), grading),
              weighted_degree(lead, grading), 1);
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
    for (const auto& [power, coefficient] : difference)
      moment += coefficient * raised(Integer(power), k);
    if (moment != 0) return k % 2 == 0 ? sgn(moment) : -sgn(moment);
  }
  return sgn(difference.begin()->second);
}

}  // namespace tacit
