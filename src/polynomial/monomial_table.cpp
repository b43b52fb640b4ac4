#include "polynomial/monomial_table.hpp"

#include "runtime/random.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <bit>

namespace tacit {

std::uint64_t divisibility_mask(ExponentSpan exponents) {
  // Each variable has a field of bits, filled from the bottom up to its exponent.
  const std::size_t width = std::clamp<std::size_t>(64 / exponents.size(), 1, 32);
  std::uint64_t mask = 0;
  for (std::size_t v = 0; v < exponents.size(); ++v) {
    const std::uint64_t field =
        (std::uint64_t{1} << std::min<std::size_t>(exponents[v], width)) - 1;
    mask |= field << (v * width % 64);
  }
  return mask;
}

MonomialTable::MonomialTable(std::size_t variable_count)
    : variable_count_(variable_count), key_weights_(variable_count), product_(variable_count) {
  const std::size_t width = std::min<std::size_t>(64 / variable_count, 32);
  Random random(variable_count);
  const bool is_packed = width >= 4;
  for (std::size_t v = 0; v < variable_count; ++v) {
    key_weights_[v] = is_packed ? std::uint64_t{1} << (v * width) : random.next();
  }
  if (is_packed) exact_limit_ = std::uint64_t{1} << width;
}

std::uint64_t MonomialTable::key_of(ExponentSpan exponents) const {
  return std::inner_product(exponents.begin(), exponents.end(), key_weights_.begin(),
                            std::uint64_t{0});
}

void MonomialTable::reserve(std::size_t count) {
  const std::size_t needed = 2 * (size() + count);
  if (needed <= slots_.size()) return;
  if (size() + count >= vacant) throw LimitError("there are more than 2^32 monomials");
  slots_.assign(std::bit_ceil(std::max<std::size_t>(2 * needed, 64)), Slot{});
  slot_shift_ = 64 - static_cast<unsigned>(std::countr_zero(slots_.size()));
  for (Monomial m = 0; m < size(); ++m) {
    std::size_t at = home(keys_[m]);
    while (slots_[at].monomial != vacant) at = (at + 1) & (slots_.size() - 1);
    slots_[at] = {keys_[m], m};
  }
}

Monomial MonomialTable::find_or_add(std::uint64_t key, ExponentSpan exponents) {
  std::size_t at = home(key);
  for (; slots_[at].monomial != vacant; at = (at + 1) & (slots_.size() - 1)) {
    const Slot& slot = slots_[at];
    if (slot.key == key && std::ranges::equal((*this)[slot.monomial], exponents))
      return slot.monomial;
  }
  check_degree(total_degree(exponents));
  slots_[at] = {key, static_cast<Monomial>(size())};
  keys_.push_back(key);
  exponents_.insert(exponents_.end(), exponents.begin(), exponents.end());
  largest_exponent_ = std::max(largest_exponent_, *std::ranges::max_element(exponents));
  return slots_[at].monomial;
}

Monomial MonomialTable::insert(ExponentSpan exponents) {
  reserve(1);
  return find_or_add(key_of(exponents), exponents);
}

std::vector<Monomial> MonomialTable::insert_products(ExponentSpan multiplier,
                                                     std::span<const Monomial> factors,
                                                     const MonomialTable& source) {
  reserve(factors.size());
  const std::uint64_t multiplier_key = key_of(multiplier);
  const std::uint64_t largest_product =
      std::uint64_t{*std::ranges::max_element(multiplier)} + source.largest_exponent_;
  const bool keys_are_exact = largest_product < exact_limit_ && largest_exponent_ < exact_limit_;

  std::vector<Monomial> products(factors.size());
  const std::size_t slot_mask = slots_.size() - 1;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const std::uint64_t key = multiplier_key + source.keys_[factors[i]];
    if (keys_are_exact) {
      std::size_t at = home(key);
      while (slots_[at].key != key && slots_[at].monomial != vacant) at = (at + 1) & slot_mask;
      products[i] = slots_[at].monomial;
      if (products[i] != vacant) continue;
    }
    std::ranges::transform(multiplier, source[factors[i]], product_.begin(), std::plus());
    products[i] = find_or_add(key, product_);
  }
  return products;
}

}  // namespace tacit
