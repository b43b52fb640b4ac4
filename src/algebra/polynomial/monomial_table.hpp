#pragma once

#include "algebra/polynomial/terms.hpp"

#include <vector>

namespace tacit {

/// A monomial's number in its table. Numbers count up from 0 in the order of arrival.
using Monomial = std::uint32_t;

/// A filter for divisibility: if a divides b, then a's mask is a subset of b's.
[[nodiscard]] std::uint64_t divisibility_mask(ExponentSpan exponents);

/// Stores each monomial once. This is the one place that knows their layout and hashing.
///
/// A monomial's key is linear in its exponents, so a product's key is the sum of two keys. While
/// exponents are small keys are distinct, and a look-up reads no exponents.
class MonomialTable {
 public:
  explicit MonomialTable(std::size_t variable_count);

  [[nodiscard]] std::size_t variable_count() const { return variable_count_; }
  [[nodiscard]] std::size_t size() const { return keys_.size(); }

  [[nodiscard]] Exponent largest_exponent() const { return largest_exponent_; }

  /// The view lasts until the next insertion.
  [[nodiscard]] ExponentSpan operator[](Monomial m) const {
    return {exponents_.data() + std::size_t{m} * variable_count_, variable_count_};
  }

  /// `exponents` must not point into this table. Throws `LimitError` above `max_degree`.
  Monomial insert(ExponentSpan exponents);

  /// Inserts `multiplier` times each of `factors`, which are in another table.
  void insert_products(ExponentSpan multiplier, std::span<const Monomial> factors,
                       const MonomialTable& source, std::span<Monomial> products);

  /// Forgets all monomials, and keeps room for as many.
  void clear();

 private:
  /// The first monomial needs no slot. So a slot can be read without asking whether it is vacant.
  static constexpr Monomial vacant = 0;

  [[nodiscard]] std::uint64_t key_of(ExponentSpan exponents) const;
  [[nodiscard]] std::size_t home(std::uint64_t key) const { return key >> slot_shift_; }
  void vacate(std::size_t slot_count);
  /// Makes room for `count` more monomials, with most of the slots left vacant.
  void reserve(std::size_t count);
  /// The place of the next monomial's exponents, which the two functions below read.
  [[nodiscard]] Exponent* candidate();
  Monomial find_or_add(std::uint64_t key);
  Monomial add(std::uint64_t key, std::size_t slot);

  std::size_t variable_count_;
  std::vector<std::uint64_t> key_weights_;
  std::uint64_t exact_limit_ = 0;  ///< keys are distinct while all exponents are below this
  Exponent largest_exponent_ = 0;
  std::vector<Exponent> exponents_;
  std::vector<std::uint64_t> keys_;
  std::vector<Monomial> slots_;
  unsigned slot_shift_ = 64;
};

}  // namespace tacit
