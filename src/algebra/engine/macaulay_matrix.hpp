#pragma once

#include "algebra/engine/divisors.hpp"
#include "algebra/engine/ring.hpp"

#include <functional>
#include <optional>
#include <vector>

namespace tacit {

/// Division of many polynomials at once, as in F4: they become the rows of a matrix whose columns
/// are monomials. A monomial gets a multiple of a divisor as its pivot when a row first needs that,
/// so nothing is built for terms that cancel.
///
/// Add rows, then call `reduce`. The polynomials must last until then.
class MacaulayMatrix final : Pivots {
 public:
  /// The polynomial that is to reduce a monomial, or null.
  using Divisors = std::function<const MarkedPolynomial*(ExponentSpan)>;

  MacaulayMatrix(Ring& ring, MonomialOrder order, Reduction reduction)
      : ring_(ring), order_(std::move(order)), reduction_(reduction) {}

  /// Adds f as a row.
  void add(const MarkedPolynomial& f);

  /// Adds the multiple of f that leads with `lead`: as a row if the last call had the same `lead`,
  /// and else as that monomial's pivot. Two calls thus add an S-polynomial.
  void add_multiple(const MarkedPolynomial& f, Monomial lead);

  /// The result for each row. With `Reduction::echelon`, the reduced row echelon form of the
  /// remainders instead, without zero rows. A bound on their rank spares work.
  [[nodiscard]] MarkedPolynomials reduce(const Divisors& divisors,
                                         std::optional<std::size_t> most_rank = {});

  /// Prepares for other rows, and for divisors that also reduce the leads of the results. The
  /// pivots stay for as long as most are used again, as they are from one degree to the next in an
  /// ideal that is not homogeneous.
  void clear_rows();

  using Pivots::column_count;
  /// Whether the last `reduce` ended with few entries to a column.
  [[nodiscard]] bool is_sparse() const override { return is_sparse_; }

 private:
  [[nodiscard]] Key key_of(Column column) const override;
  [[nodiscard]] bool is_below_in_tie(Column a, Column b) const override;
  Row make_pivot(Column column) override;

  SharedColumns products(std::span<const Monomial> factors);
  Row multiple(const MarkedPolynomial& f, ExponentSpan lead);
  void find_divisors();
  void back_substitute(std::vector<Row>& rows);
  MarkedPolynomial polynomial(std::span<const Monomial> kept, const Row& row);

  Ring& ring_;
  MonomialOrder order_;
  Reduction reduction_;
  MonomialTable monomials_{ring_.variable_count()};  ///< by column
  std::vector<Monomial> ring_monomials_;             ///< by column, as far as they are known
  std::optional<PackedRows> packed_;
  Exponent most_packed_ = 0;  ///< the exponents that `packed_` holds for
  Exponents multiplier_;
  const Divisors* divisors_ = nullptr;               ///< during `reduce`
  std::vector<const MarkedPolynomial*> divisor_of_;  ///< by column

  std::vector<Row> rows_;
  std::vector<const MarkedPolynomial*> sources_;  ///< of the rows from `add`
  std::vector<Row> given_pivots_;
  std::size_t kept_count_ = 0;  ///< the first pivots, which are from earlier rows
  std::size_t entry_count_ = 0;
  bool is_sparse_ = false;
};

}  // namespace tacit
