#pragma once

#include "algebra/polynomial/terms.hpp"

#include <vector>

namespace tacit {

/// A vector of integers of any size that weighs monomials. Machine words serve while they can.
class Weight {
 public:
  explicit Weight(std::vector<Integer> entries);

  [[nodiscard]] const std::vector<Integer>& entries() const { return entries_; }
  [[nodiscard]] bool is_positive() const;

  /// Whether all entries have at most 62 bits.
  [[nodiscard]] bool is_small() const { return is_small_; }
  /// The variables whose entries are not zero, with the leading 62 bits of those.
  [[nodiscard]] const auto& leading_bits() const { return small_; }

  /// The weight of a minus the weight of b.
  [[nodiscard]] Integer difference(ExponentSpan a, ExponentSpan b) const;

  /// The sign of that difference.
  [[nodiscard]] int compare(ExponentSpan a, ExponentSpan b) const {
    if (!is_small_) return sgn(difference(a, b));
    __int128_t sum = 0;  // 63-bit entries times 32-bit differences, fewer than 2^32 of them
    for (const auto& [variable, entry] : small_) {
      sum += static_cast<__int128_t>(entry) * (std::int64_t{a[variable]} - b[variable]);
    }
    return static_cast<int>(sum > 0) - static_cast<int>(sum < 0);
  }

  /// Roughly a fixed multiple of the weight of a, for heuristics.
  [[nodiscard]] double estimate(ExponentSpan a) const;

 private:
  std::vector<Integer> entries_;
  bool is_small_ = true;
  std::vector<std::pair<std::size_t, std::int64_t>> small_;
};

/// The primitive vector in the direction of s a + t b.
[[nodiscard]] Weight combine(const Integer& s, const Weight& a, const Integer& t, const Weight& b);

/// The primitive vector in the direction of a - b.
[[nodiscard]] std::vector<Integer> primitive_difference(ExponentSpan a, ExponentSpan b);

/// Compares a and b by the first of `weights` that tells them apart.
[[nodiscard]] inline int compare_by(std::span<const Weight> weights, ExponentSpan a,
                                    ExponentSpan b) {
  for (const Weight& weight : weights) {
    if (const int sign = weight.compare(a, b); sign != 0) return sign;
  }
  return 0;
}

}  // namespace tacit
