#include "algebra/polynomial/monomial_table.hpp"

#include "base/random.hpp"

#include <tacit/errors.hpp>

#include <flint/ulong_extras.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace tacit {

std::uint64_t divisibility_mask(ExponentSpan exponents) {
  // Each variable has a field of bits, filled from the bottom up to its exponent.
  const std::size_t width = std::clamp<std::size_t>(64 / exponents.size(), 1, 32);
  std::uint64_t mask = 0;
  for (const Exponent exponent : exponents) {
    mask = std::rotl(mask, static_cast<int>(width)) |
           ((std::uint64_t{1} << std::min<std::size_t>(exponent, width)) - 1);
  }
  return mask;
}

MonomialTable::MonomialTable(std::size_t variable_count)
    : variable_count_(variable_count), key_weights_(variable_count) {
  // A key is the number that has the exponents as digits, times an odd number. In a base below
  // this, too many monomials would share a key, and the weights are random instead.
  constexpr std::uint64_t least_base = 8;
  const std::uint64_t root = n_root(~ulong{0}, std::max<std::size_t>(variable_count, 2));
  if (root >= least_base) exact_limit_ = root;
  Random random(variable_count);
  std::uint64_t weight = random.next() | 1;
  for (std::uint64_t& own : key_weights_)
    own = std::exchange(weight, exact_limit_ > 0 ? weight * exact_limit_ : random.next());
}

std::uint64_t MonomialTable::key_of(ExponentSpan exponents) const {
  return std::inner_product(exponents.begin(), exponents.end(), key_weights_.begin(),
                            std::uint64_t{0});
}

void MonomialTable::vacate(std::size_t slot_count) {
  slots_.assign(std::bit_ceil(std::max<std::size_t>(slot_count, 256)), vacant);
  slot_shift_ = 64 - static_cast<unsigned>(std::countr_zero(slots_.size()));
}

void MonomialTable::reserve(std::size_t count) {
  const std::size_t needed = 4 * (size() + count);
  if (needed <= slots_.size()) return;
  if ((size() + count) >> 32 != 0) throw LimitError("there are more than 2^32 monomials");
  vacate(2 * needed);
  for (Monomial m = 1; m < size(); ++m) {
    std::size_t at = home(keys_[m]);
    while (slots_[at] != vacant) at = (at + 1) & (slots_.size() - 1);
    slots_[at] = m;
  }
}

void MonomialTable::clear() {
  vacate(6 * size());
  keys_.clear();
  largest_exponent_ = 0;
}

inline Exponent* MonomialTable::candidate() {
  constexpr std::size_t monomials_a_step = 32;
  const std::size_t used = size() * variable_count_;
  if (used == exponents_.size()) exponents_.resize(used + monomials_a_step * variable_count_);
  return exponents_.data() + used;
}

inline Monomial MonomialTable::add(std::uint64_t key, std::size_t slot) {
  const auto added = static_cast<Monomial>(size());
  const ExponentSpan exponents = (*this)[added];
  Exponent is_larger = 0;
#pragma omp simd reduction(| : is_larger)
  for (std::size_t v = 0; v < variable_count_; ++v)
    is_larger |= static_cast<Exponent>(exponents[v] > largest_exponent_);
  const Exponent largest = is_larger != 0 ? std::ranges::max(exponents) : largest_exponent_;
  if (std::uint64_t{largest} * exponents.size() > max_degree) check_degree(total_degree(exponents));
  keys_.push_back(key);
  largest_exponent_ = largest;
  return slots_[slot] = added;
}

Monomial MonomialTable::find_or_add(std::uint64_t key) {
  const Exponent* const sought = candidate();
  const auto is_same = [&](Monomial m) {
    if (keys_[m] != key) return false;
    const Exponent* const own = (*this)[m].data();
    Exponent difference = 0;
#pragma omp simd reduction(| : difference)
    for (std::size_t v = 0; v < variable_count_; ++v) difference |= own[v] ^ sought[v];
    return difference == 0;
  };
  if (size() > 0 && is_same(0)) return 0;
  std::size_t at = home(key);
  for (; slots_[at] != vacant; at = (at + 1) & (slots_.size() - 1)) {
    if (is_same(slots_[at])) return slots_[at];
  }
  return add(key, at);
}

Monomial MonomialTable::insert(ExponentSpan exponents) {
  reserve(1);
  std::ranges::copy(exponents, candidate());
  return find_or_add(key_of(exponents));
}

void MonomialTable::insert_products(ExponentSpan multiplier, std::span<const Monomial> factors,
                                    const MonomialTable& source, std::span<Monomial> products) {
  reserve(factors.size());
  const std::uint64_t multiplier_key = key_of(multiplier);
  Exponent largest = 0;
  for (const Exponent exponent : multiplier) largest = std::max(largest, exponent);
  const std::uint64_t largest_product = std::uint64_t{largest} + source.largest_exponent_;
  const bool keys_are_exact =
      size() > 0 && largest_product < exact_limit_ && largest_exponent_ < exact_limit_;

  const std::uint64_t* const factor_keys = source.keys_.data();
  for (std::size_t first = 0; first < factors.size(); first += 64) {
    // Most products are in their home slots. A first pass finds those without a branch, and leaves
    // a bit for each of the others.
    const std::size_t count = std::min<std::size_t>(64, factors.size() - first);
    std::uint64_t missed = ~std::uint64_t{0} >> (64 - count);
    if (keys_are_exact) {
      const Monomial* const slots = slots_.data();
      const std::uint64_t* const keys = keys_.data();
      const unsigned shift = slot_shift_;
      missed = 0;
      for (std::size_t i = first + count; i-- > first;) {
        const std::uint64_t key = multiplier_key + factor_keys[factors[i]];
        const Monomial found = products[i] = slots[key >> shift];
        missed = 2 * missed + static_cast<std::uint64_t>(keys[found] != key);
      }
    }
    for (; missed != 0; missed &= missed - 1) {
      const std::size_t i = first + static_cast<std::size_t>(std::countr_zero(missed));
      const std::uint64_t key = multiplier_key + factor_keys[factors[i]];
      std::size_t at = home(key);
      if (keys_are_exact) {
        while (slots_[at] != vacant && keys_[slots_[at]] != key)
          at = (at + 1) & (slots_.size() - 1);
        products[i] = slots_[at];
        if (products[i] != vacant || key == keys_[0]) continue;
      }
      const Exponent* const factor = source[factors[i]].data();
      Exponent* const product = candidate();
#pragma omp simd
      for (std::size_t v = 0; v < multiplier.size(); ++v) product[v] = multiplier[v] + factor[v];
      products[i] = keys_are_exact ? add(key, at) : find_or_add(key);
    }
  }
}

}  // namespace tacit
