#pragma once

#include "algebra/engine/macaulay_matrix.hpp"
#include "algebra/engine/ring.hpp"

#include <optional>
#include <vector>

namespace tacit {

struct CriticalPair {
  std::uint32_t first = 0;
  std::uint32_t second = 0;
  Monomial lcm = 0;
};

/// A basis under construction, with the pairs that Gebauer and Möller's criteria leave to treat.
class PairedBasis {
 public:
  /// What is reduced in one matrix.
  struct Batch {
    MarkedPolynomials generators{};
    std::vector<CriticalPair> pairs{};
  };

  explicit PairedBasis(Ring& ring) : ring_(ring) {}

  void insert(MarkedPolynomial f);

  [[nodiscard]] const MarkedPolynomials& polynomials() const { return polynomials_; }
  /// Those whose leading monomial no later one divides.
  [[nodiscard]] std::vector<const MarkedPolynomial*> active() const;
  /// A minimal basis among the polynomials, whose marks must agree with `order`.
  [[nodiscard]] MarkedBasis minimal(const MonomialOrder& order) const;
  /// The caller removes the pairs that it treats.
  [[nodiscard]] std::vector<CriticalPair>& pairs() { return pairs_; }

  /// Removes the pair with the least lcm among those of at most this degree, the latest of equals.
  [[nodiscard]] std::optional<CriticalPair> take_least(const MonomialOrder& order,
                                                       std::uint64_t most_degree = max_degree);

  /// The reduced echelon form of the remainders of polynomials and S-polynomials, without zero
  /// rows. A bound on its rank spares work.
  [[nodiscard]] MarkedPolynomials remainders(const Batch& batch, const MonomialOrder& order,
                                             std::optional<std::size_t> most_rank = {}) const;
  /// The same in a matrix for `Reduction::echelon` that has no rows.
  [[nodiscard]] MarkedPolynomials remainders(const Batch& batch, MacaulayMatrix& matrix,
                                             std::optional<std::size_t> most_rank) const;

 private:
  void drop_chained_pairs(ExponentSpan lead, std::uint64_t mask);
  void pair_newest(const Exponents& lead);

  Ring& ring_;
  MarkedPolynomials polynomials_;
  std::vector<std::uint64_t> masks_;  ///< of the leading monomials
  std::vector<std::uint32_t> active_;
  std::vector<CriticalPair> pairs_;
};

}  // namespace tacit
