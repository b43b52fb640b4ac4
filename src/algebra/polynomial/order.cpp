#include "algebra/polynomial/order.hpp"

#include "algebra/arithmetic/integer_matrix.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <bit>
#include <numeric>

namespace tacit {
namespace {

Weight unit_weight(std::size_t count, std::size_t variable, int value) {
  std::vector<Integer> entries(count);
  entries[variable] = value;
  return Weight(std::move(entries));
}

Weight degree_weight(std::size_t count) { return Weight(std::vector<Integer>(count, 1)); }

/// As many leading rows of an order as fit, folded into one row of 128-bit weights that sorts
/// monomials up to a given degree as those rows do.
struct PackedRows {
  std::vector<__int128_t> weights;
  std::size_t row_count = 0;

  PackedRows(const MonomialOrder& order, std::uint64_t degree) : weights(order.variable_count()) {
    std::size_t used_bits = 0;
    for (const Weight& row : order.rows()) {
      std::size_t entry_bits = 0;
      for (const Integer& entry : row.entries())
        entry_bits = std::max(entry_bits, bit_length(entry));
      // Two monomials differ in this row by less than 2^bits.
      const std::size_t bits = entry_bits + std::bit_width(degree) + 1;
      if (entry_bits > 62 || (used_bits += bits) > 126) break;
      for (std::size_t v = 0; v < weights.size(); ++v) {
        weights[v] = weights[v] * (__int128_t{1} << bits) + row.entries()[v].get_si();
      }
      ++row_count;
    }
  }

  [[nodiscard]] __int128_t key(ExponentSpan monomial) const {
    __int128_t sum = 0;
    for (std::size_t v = 0; v < weights.size(); ++v) sum += weights[v] * monomial[v];
    return sum;
  }
};

}  // namespace

MonomialOrder MonomialOrder::checked(const std::vector<std::vector<Integer>>& rows,
                                     std::size_t variable_count) {
  std::vector<Weight> weights;
  for (const std::vector<Integer>& row : rows) {
    if (row.size() != variable_count) {
      throw ArgumentError("a row of the order has " + std::to_string(row.size()) +
                          " entries, but there are " + std::to_string(variable_count) +
                          " variables");
    }
    weights.emplace_back(row);
  }
  MonomialOrder order(std::move(weights));
  if (order.without_redundant_rows().rows().size() < variable_count) {
    throw ArgumentError("the order's matrix is singular, so it leaves some monomials tied");
  }
  const Exponents one(variable_count);
  for (std::size_t v = 0; v < variable_count; ++v) {
    if (order.compare(variable_polynomial(variable_count, v).exponents(0), one) < 0) {
      throw ArgumentError("column " + std::to_string(v + 1) +
                          " of the order starts with a negative entry, so it is no well-order");
    }
  }
  return order;
}

MonomialOrder MonomialOrder::lex(std::size_t variable_count) {
  std::vector<Weight> rows;
  for (std::size_t v = 0; v < variable_count; ++v)
    rows.push_back(unit_weight(variable_count, v, 1));
  return MonomialOrder(std::move(rows));
}

MonomialOrder MonomialOrder::grlex(std::size_t variable_count) {
  return lex(variable_count).after({degree_weight(variable_count)});
}

MonomialOrder MonomialOrder::grevlex(std::size_t variable_count) {
  std::vector<std::size_t> ranking(variable_count);
  std::iota(ranking.begin(), ranking.end(), 0);
  return grevlex(ranking);
}

MonomialOrder MonomialOrder::grevlex(std::span<const std::size_t> ranking) {
  std::vector<Weight> rows{degree_weight(ranking.size())};
  for (std::size_t i = ranking.size(); i-- > 1;) {
    rows.push_back(unit_weight(ranking.size(), ranking[i], -1));
  }
  return MonomialOrder(std::move(rows));
}

MonomialOrder MonomialOrder::reverse_lex_after(std::vector<Weight> weights) {
  const std::size_t count = weights.front().entries().size();
  for (std::size_t v = count; v-- > 1;) weights.push_back(unit_weight(count, v, -1));
  return MonomialOrder(std::move(weights));
}

MonomialOrder MonomialOrder::graded_eliminating(ExponentSpan grading, std::size_t count) {
  std::vector<Integer> block(grading.size());
  std::ranges::copy(grading.first(count), block.begin());
  return reverse_lex_after({Weight({grading.begin(), grading.end()}), Weight(std::move(block))});
}

MonomialOrder MonomialOrder::after(std::vector<Weight> weights) const {
  weights.insert(weights.end(), rows().begin(), rows().end());
  return MonomialOrder(std::move(weights));
}

MonomialOrder MonomialOrder::eliminating(std::size_t count) const {
  if (count == 0) return *this;
  std::vector<Integer> block(variable_count());
  std::fill_n(block.begin(), count, 1);
  return after({Weight(std::move(block))});
}

MonomialOrder MonomialOrder::without_redundant_rows() const {
  IntegerMatrix matrix;
  for (const Weight& row : rows()) matrix.push_back(row.entries());
  std::vector<Weight> kept;
  for (const std::size_t i : independent_rows(matrix)) kept.push_back(rows()[i]);
  return MonomialOrder(std::move(kept));
}

std::vector<std::uint32_t> MonomialOrder::descending(
    std::span<const ExponentSpan> monomials) const {
  std::uint64_t degree = 1;
  for (const ExponentSpan monomial : monomials) degree = std::max(degree, total_degree(monomial));
  const PackedRows packed(*this, degree);
  const std::span<const Weight> tie_breaks = std::span(rows()).subspan(packed.row_count);

  std::vector<std::pair<__int128_t, std::uint32_t>> keyed(monomials.size());
  for (std::uint32_t i = 0; i < keyed.size(); ++i) keyed[i] = {packed.key(monomials[i]), i};
  // Monomials arrive in runs that descend, which a merge sort makes use of.
  std::ranges::stable_sort(keyed, [&](const auto& a, const auto& b) {
    if (a.first != b.first) return a.first > b.first;
    return compare_by(tie_breaks, monomials[a.second], monomials[b.second]) > 0;
  });
  std::vector<std::uint32_t> positions(keyed.size());
  for (std::size_t i = 0; i < keyed.size(); ++i) positions[i] = keyed[i].second;
  return positions;
}

Polynomial sorted(const Polynomial& f, const MonomialOrder& order) {
  std::vector<ExponentSpan> monomials(f.size());
  for (std::size_t t = 0; t < f.size(); ++t) monomials[t] = f.exponents(t);
  Polynomial result(f.variable_count());
  for (const std::uint32_t t : order.descending(monomials))
    result.append(monomials[t], f.coefficient(t));
  return result;
}

}  // namespace tacit
