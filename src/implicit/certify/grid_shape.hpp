#pragma once

#include <tacit/polynomial.hpp>

#include <numeric>
#include <span>
#include <vector>

/// G is a polynomial f after substitution, with the denominator cleared.
namespace tacit {

/// The exponents that G can have: below sides[p] in parameter p, and within each cut.
struct GridShape {
  /// The exponents a with weights . a <= bound.
  struct Cut {
    std::vector<std::size_t> weights;
    std::size_t bound = 0;

    [[nodiscard]] bool holds_for(std::span<const std::size_t> exponent) const {
      return std::inner_product(weights.begin(), weights.end(), exponent.begin(), std::size_t{0}) <=
             bound;
    }
  };
  std::vector<std::size_t> sides;
  std::vector<Cut> cuts;
  /// About how many exponents there are.
  double size = 0;

  /// Steps to the next exponent. Returns false after the last.
  bool advance(std::vector<std::size_t>& exponent) const;
};

/// By the degrees of G in each parameter and in all. `coordinates` end with the denominator.
[[nodiscard]] GridShape grid_shape(const Polynomial& f, std::span<const Polynomial> coordinates);

/// Adds the cuts of small weights that bring the shape closest to the Newton polytope of G.
void tighten(GridShape& shape, const Polynomial& f, std::span<const Polynomial> coordinates);

}  // namespace tacit
