#include "algebra/polynomial/hilbert.hpp"

#include <algorithm>

namespace tacit {
namespace {

/// The generators of a monomial ideal, one after the other.
class MonomialIdeal {
 public:
  explicit MonomialIdeal(std::size_t variable_count) : n_(variable_count) {}

  [[nodiscard]] std::size_t size() const { return exponents_.size() / n_; }
  [[nodiscard]] ExponentSpan operator[](std::size_t i) const { return {&exponents_[i * n_], n_}; }

  void append(ExponentSpan m) { exponents_.insert(exponents_.end(), m.begin(), m.end()); }

  /// The minimal generators of the quotient of some monomials by one.
  template <class Monomials>
  [[nodiscard]] static MonomialIdeal colon(const Monomials& monomials, ExponentSpan divisor) {
    struct Key {
      std::uint64_t degree = 0;
      std::uint64_t support = 0;
      std::size_t index = 0;
    };
    const std::size_t n = divisor.size();
    MonomialIdeal quotients(n);
    quotients.exponents_.resize(monomials.size() * n);
    std::vector<Key> keys(monomials.size());
    for (std::size_t i = 0; i < keys.size(); ++i) {
      const ExponentSpan m = monomials[i];
      Key key{.index = i};
      for (std::size_t v = 0; v < n; ++v) {
        const Exponent e = quotients.exponents_[i * n + v] = m[v] - std::min(m[v], divisor[v]);
        key.degree += e;
        key.support |= static_cast<std::uint64_t>(e > 0) << v % 64;
      }
      keys[i] = key;
    }
    // The quotient of least degree is minimal, and commonly divides most others.
    MonomialIdeal minimal(n);
    while (!keys.empty()) {
      const Key least = std::ranges::min(keys, {}, &Key::degree);
      minimal.append(quotients[least.index]);
      std::erase_if(keys, [&](const Key& key) {
        return (least.support & ~key.support) == 0 &&
               divides(quotients[least.index], quotients[key.index]);
      });
    }
    return minimal;
  }

  /// By N(I) = N(I + p) + z^deg(p) N(I : p). The generators must be minimal.
  [[nodiscard]] HilbertNumerator numerator(Grading grading) const {
    std::vector<std::size_t> uses(n_);
    for (std::size_t k = 0; k < exponents_.size(); k += n_) {
      for (std::size_t v = 0; v < n_; ++v) uses[v] += exponents_[k + v] > 0 ? 1U : 0U;
    }
    // A generator that shares no variable gives a factor of its own.
    MonomialIdeal linked(n_);
    std::vector<std::uint64_t> lone_degrees;
    for (std::size_t i = 0; i < size(); ++i) {
      bool is_linked = false;
      for (std::size_t v = 0; v < n_; ++v) is_linked |= (*this)[i][v] > 0 && uses[v] > 1;
      if (is_linked) linked.append((*this)[i]);
      if (!is_linked) lone_degrees.push_back(weighted_degree((*this)[i], grading));
    }
    HilbertNumerator product{{0, 1}};
    if (linked.size() > 0) {
      const auto commonest = std::ranges::max_element(uses) - uses.begin();
      product = linked.split(static_cast<std::size_t>(commonest), grading);
    }
    for (const std::uint64_t degree : lone_degrees) multiply_by_binomial(product, degree);
    return product;
  }

  /// By 1 - z^degree.
  static void multiply_by_binomial(HilbertNumerator& product, std::uint64_t degree) {
    if (degree == 0) product.clear();
    for (auto term = product.end(); term != product.begin();) {
      --term;
      const auto higher = product.try_emplace(term->first + degree).first;
      if ((higher->second -= term->second) == 0) product.erase(higher);
    }
  }

 private:
  /// Bigatti's pivot is the median power of the variable.
  [[nodiscard]] HilbertNumerator split(std::size_t variable, Grading grading) const {
    Exponents powers;
    for (std::size_t i = 0; i < size(); ++i) {
      if ((*this)[i][variable] > 0) powers.push_back((*this)[i][variable]);
    }
    std::ranges::sort(powers);
    Exponents pivot(n_);
    pivot[variable] = powers[(powers.size() - 1) / 2];  // the largest alone can be a pure power
    MonomialIdeal with_pivot(n_);
    with_pivot.append(pivot);
    for (std::size_t i = 0; i < size(); ++i) {
      if ((*this)[i][variable] < pivot[variable]) with_pivot.append((*this)[i]);
    }
    HilbertNumerator sum = with_pivot.numerator(grading);
    add_shifted(sum, colon(*this, pivot).numerator(grading), weighted_degree(pivot, grading), 1);
    return sum;
  }

  std::size_t n_;
  Exponents exponents_;
};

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
  return MonomialIdeal::colon(monomials, Exponents(monomials.front().size())).numerator(grading);
}

HilbertNumerator complete_intersection(std::span<const std::uint64_t> degrees) {
  HilbertNumerator product{{0, 1}};
  for (const std::uint64_t degree : degrees) MonomialIdeal::multiply_by_binomial(product, degree);
  return product;
}

HilbertNumerator newly_covered(std::span<const Exponents> leads, ExponentSpan lead,
                               Grading grading) {
  HilbertNumerator covered;
  add_shifted(covered, MonomialIdeal::colon(leads, lead).numerator(grading),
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
