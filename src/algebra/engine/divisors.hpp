#pragma once

#include "algebra/engine/ring.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace tacit {

/// Finds a polynomial whose leading monomial divides a given monomial. Short ones are preferred.
class DivisorIndex {
 public:
  /// The polynomials must outlive the index.
  DivisorIndex(const Ring& ring, std::vector<const MarkedPolynomial*> polynomials);
  DivisorIndex(const Ring& ring, const MarkedPolynomials& polynomials);

  /// Null if there is none.
  [[nodiscard]] const MarkedPolynomial* find(ExponentSpan monomial) const;
  [[nodiscard]] const MarkedPolynomial* operator()(ExponentSpan monomial) const {
    return find(monomial);
  }

 private:
  /// A bit for each of so many polynomials.
  static constexpr std::size_t set_size = 256;
  using Set = std::array<std::uint64_t, set_size / 64>;

  /// The leads by their exponents of one variable, in at most `most_levels` classes.
  struct Axis {
    std::size_t variable = 0;
    std::size_t start = 0;  ///< of its levels among those of all axes
    Exponent top = 0;       ///< the highest exponent
    unsigned shift = 0;

    [[nodiscard]] std::size_t level_of(ExponentSpan monomial) const {
      return start + (std::min(monomial[variable], top) >> shift);
    }
  };

  const Ring& ring_;
  std::vector<const MarkedPolynomial*> polynomials_;
  std::vector<Axis> axes_;
  std::size_t level_count_ = 0;
  bool is_exact_ = true;  ///< whether each level is one exponent
  /// For each `set_size` polynomials and each level, those whose leads are not above that level.
  std::vector<Set> sets_;
};

}  // namespace tacit
