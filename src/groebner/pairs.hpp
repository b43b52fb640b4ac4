#pragma once

#include "groebner/macaulay_matrix.hpp"
#include "groebner/ring.hpp"

#include <vector>

namespace tacit {

struct CriticalPair {
  std::uint32_t first = 0;
  std::uint32_t second = 0;
  Monomial lcm = 0;
  /// The degree that the S-polynomial would have if the input were made homogeneous.
  std::uint64_t sugar = 0;
};

/// A basis under construction, with the pairs that Gebauer and Möller's criteria leave to treat.
class PairedBasis {
 public:
  explicit PairedBasis(Ring& ring) : ring_(ring) {}

  /// A sugar below the degree of the leading monomial stands for that degree.
  void insert(MarkedPolynomial f, std::uint64_t sugar = 0);

  [[nodiscard]] const MarkedPolynomials& polynomials() const { return polynomials_; }
  /// Those whose leading monomial no later one divides.
  [[nodiscard]] std::vector<const MarkedPolynomial*> active() const;
  /// The caller removes the pairs that it treats.
  [[nodiscard]] std::vector<CriticalPair>& pairs() { return pairs_; }

 private:
  struct Entry {
    std::uint64_t mask = 0;
    std::uint64_t sugar_excess = 0;  ///< the sugar less the degree of the leading monomial
  };

  void drop_chained_pairs(ExponentSpan lead, std::uint64_t mask);
  void pair_newest(const Exponents& lead);

  Ring& ring_;
  MarkedPolynomials polynomials_;
  std::vector<Entry> entries_;
  std::vector<std::uint32_t> active_;
  std::vector<CriticalPair> pairs_;
};

/// Adds the S-polynomials of `pairs` to a matrix. Pairs with one lcm share their rows.
void add_pairs(MacaulayMatrix& matrix, std::span<const CriticalPair> pairs,
               const MarkedPolynomials& polynomials);

}  // namespace tacit
