#pragma once

#include "algebra/engine/divisors.hpp"
#include "algebra/engine/ring.hpp"

#include <functional>
#include <optional>
#include <vector>

namespace tacit {

/// Division of many polynomials at once, as in F4: they become the rows of a matrix, and every
/// monomial that can be reduced gets a multiple of a divisor as its pivot.
/// Add rows, then call `reduce` once. The polynomials must outlive the matrix.
class MacaulayMatrix {
 public:
  /// The polynomial that is to reduce a monomial, or null.
  using Divisors = std::function<const MarkedPolynomial*(ExponentSpan)>;

  MacaulayMatrix(Ring& ring, Reduction reduction)
      : ring_(ring), reduction_(reduction), monomials_(ring.variable_count()) {}

  /// Adds f as a row.
  void add(const MarkedPolynomial& f);

  /// Adds the multiple of f that leads with `lead`: as that monomial's pivot if it has none yet,
  /// and else as a row. Two calls with one `lead` thus add an S-polynomial.
  void add_multiple(const MarkedPolynomial& f, Monomial lead);

  /// The result for each row. With `Reduction::echelon`, the reduced row echelon form of the
  /// remainders instead, without zero rows. A bound on their rank spares work.
  [[nodiscard]] MarkedPolynomials reduce(const Divisors& divisors, const MonomialOrder& order,
                                         std::optional<std::size_t> most_rank = {});

  /// These are known after `reduce`.
  [[nodiscard]] std::size_t column_count() const { return monomials_.size(); }
  [[nodiscard]] std::size_t entry_count() const { return entry_count_; }

 private:
  /// A row whose columns are still numbers in `monomials_`.
  struct Draft {
    const MarkedPolynomial* source = nullptr;
    Columns columns;
  };

  Draft multiple(const MarkedPolynomial& f, ExponentSpan lead);
  void find_pivots(const Divisors& divisors);
  void number_columns(const MonomialOrder& order);
  [[nodiscard]] Row finish(Draft& draft) const;
  [[nodiscard]] std::vector<Row> back_substitute(std::vector<Row> rows) const;
  MarkedPolynomial polynomial(std::span<const Monomial> kept, const Row& row);

  Ring& ring_;
  Reduction reduction_;
  MonomialTable monomials_;
  Exponents multiplier_;
  std::size_t entry_count_ = 0;
  std::vector<Draft> rows_;
  std::vector<Draft> pivots_;  ///< by monomial
  Columns column_of_;
  std::vector<Monomial> monomial_of_;
  std::vector<Monomial> ring_monomial_of_;
};

}  // namespace tacit
