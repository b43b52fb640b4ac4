#include "algebra/polynomial/weight.hpp"

#include <algorithm>

namespace tacit {

Weight::Weight(std::vector<Integer> entries) : entries_(std::move(entries)) {
  constexpr std::size_t small_bits = 62;
  std::size_t bits = small_bits;
  for (const Integer& entry : entries_) bits = std::max(bits, bit_length(entry));
  is_small_ = bits == small_bits;
  for (std::size_t v = 0; v < entries_.size(); ++v) {
    const std::int64_t leading =
        is_small_ ? entries_[v].get_si() : Integer(entries_[v] >> (bits - small_bits)).get_si();
    if (leading != 0) small_.emplace_back(v, leading);
  }
}

bool Weight::is_positive() const {
  return std::ranges::all_of(entries_, [](const Integer& entry) { return entry > 0; });
}

Integer Weight::difference(ExponentSpan a, ExponentSpan b) const {
  Integer sum = 0;
  for (std::size_t v = 0; v < entries_.size(); ++v) {
    if (a[v] > b[v]) mpz_addmul_ui(sum.get_mpz_t(), entries_[v].get_mpz_t(), a[v] - b[v]);
    if (a[v] < b[v]) mpz_submul_ui(sum.get_mpz_t(), entries_[v].get_mpz_t(), b[v] - a[v]);
  }
  return sum;
}

double Weight::estimate(ExponentSpan a) const {
  __int128_t sum = 0;
  for (const auto& [variable, entry] : small_) sum += static_cast<__int128_t>(entry) * a[variable];
  return static_cast<double>(sum);
}

std::vector<Integer> primitive_difference(ExponentSpan a, ExponentSpan b) {
  std::vector<Integer> entries(a.size());
  for (std::size_t v = 0; v < a.size(); ++v) entries[v] = std::int64_t{a[v]} - b[v];
  return primitive_vector(std::move(entries));
}

Weight combine(const Integer& s, const Weight& a, const Integer& t, const Weight& b) {
  std::vector<Integer> entries(a.entries().size());
  for (std::size_t v = 0; v < entries.size(); ++v) {
    entries[v] = s * a.entries()[v] + t * b.entries()[v];
  }
  return Weight(primitive_vector(std::move(entries)));
}

}  // namespace tacit
