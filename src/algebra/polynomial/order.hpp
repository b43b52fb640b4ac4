#pragma once

#include "algebra/polynomial/weight.hpp"

#include <memory>
#include <string>
#include <vector>

namespace tacit {

/// A monomial order, given by the rows of a matrix: the first row that weighs two monomials
/// differently decides. Rows may be redundant. Copies share the rows.
class MonomialOrder {
 public:
  /// The rows must have full rank, and each column's first entry that is not zero must be positive.
  explicit MonomialOrder(std::vector<Weight> rows)
      : rows_(std::make_shared<const std::vector<Weight>>(std::move(rows))) {}

  /// The same, but throws `ArgumentError` with the cause if the rows are not of that kind.
  [[nodiscard]] static MonomialOrder checked(const std::vector<std::vector<Integer>>& rows,
                                             std::size_t variable_count);

  [[nodiscard]] static MonomialOrder lex(std::size_t variable_count);
  [[nodiscard]] static MonomialOrder grlex(std::size_t variable_count);
  [[nodiscard]] static MonomialOrder grevlex(std::size_t variable_count);
  /// Grevlex in which `ranking` lists the variables from the largest down.
  [[nodiscard]] static MonomialOrder grevlex(std::span<const std::size_t> ranking);

  /// The weights, of which the first must be positive, with their ties broken as grevlex does.
  [[nodiscard]] static MonomialOrder reverse_lex_after(std::vector<Weight> weights);

  /// By the grading, then by its part on the first `count` variables. It eliminates those from an
  /// ideal that is homogeneous for the grading.
  [[nodiscard]] static MonomialOrder graded_eliminating(ExponentSpan grading, std::size_t count);

  /// Compares by `weights` first, and breaks ties by this order.
  [[nodiscard]] MonomialOrder after(std::vector<Weight> weights) const;
  /// An elimination order for the first `count` variables: their degree, then this order.
  [[nodiscard]] MonomialOrder eliminating(std::size_t count) const;
  /// The same order as a square matrix.
  [[nodiscard]] MonomialOrder without_redundant_rows() const;

  [[nodiscard]] const std::vector<Weight>& rows() const { return *rows_; }
  [[nodiscard]] std::size_t variable_count() const { return rows().front().entries().size(); }

  /// Positive if a is the larger, negative if b is, and zero if they are equal.
  [[nodiscard]] int compare(ExponentSpan a, ExponentSpan b) const {
    return compare_by(rows(), a, b);
  }

  /// The positions in `monomials`, from that of the largest monomial down.
  [[nodiscard]] std::vector<std::uint32_t> descending(
      std::span<const ExponentSpan> monomials) const;

 private:
  std::shared_ptr<const std::vector<Weight>> rows_;
};

/// As many leading rows of an order as fit, folded into one row of weights. That sorts monomials as
/// those rows do, if they divide a given one.
struct PackedRows {
  PackedRows(const MonomialOrder& order, ExponentSpan multiple);

  /// The key of a monomial, which is below 2^126.
  [[nodiscard]] __uint128_t operator()(ExponentSpan monomial) const {
    auto key = static_cast<__uint128_t>(offset);
    for (std::size_t v = 0; v < monomial.size(); ++v)
      key += static_cast<__uint128_t>(weights[v]) * monomial[v];
    return key;
  }

  std::vector<__int128_t> weights;
  std::span<const Weight> tie_breaks;  ///< the other rows, which the order owns
  __int128_t offset = 0;               ///< the key of the monomial 1
};

/// f with its terms in descending order.
[[nodiscard]] Polynomial sorted(const Polynomial& f, const MonomialOrder& order);

}  // namespace tacit
