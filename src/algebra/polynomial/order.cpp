#include "algebra/polynomial/order.hpp"

#include "algebra/arithmetic/integer_matrix.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <functional>
#include <numeric>

namespace tacit {
namespace {

Weight unit_weight(std::size_t count, std::size_t variable, int value) {
  std::vector<Integer> entries(count);
  entries[variable] = value;
  return Weight(std::move(entries));
}

Weight degree_weight(std::size_t count) { return Weight(std::vector<Integer>(count, 1)); }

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
  Exponents multiple(variable_count());
  for (const ExponentSpan monomial : monomials) {
    for (std::size_t v = 0; v < monomial.size(); ++v)
      multiple[v] = std::max(multiple[v], monomial[v]);
  }
  const PackedRows packed(*this, multiple);
  std::vector<__uint128_t> keys(monomials.size());
  std::ranges::transform(monomials, keys.begin(), std::cref(packed));
  std::vector<std::uint32_t> positions(keys.size());
  std::iota(positions.begin(), positions.end(), 0);
  std::ranges::stable_sort(positions, [&](std::uint32_t a, std::uint32_t b) {
    if (keys[a] != keys[b]) return keys[a] > keys[b];
    return compare_by(packed.tie_breaks, monomials[a], monomials[b]) > 0;
  });
  return positions;
}

PackedRows::PackedRows(const MonomialOrder& order, ExponentSpan multiple)
    : weights(multiple.size()), tie_breaks(order.rows()) {
  constexpr __uint128_t most_keys = __uint128_t{1} << 126;
  __uint128_t key_count = 1;
  // The place value of a row is known only once the later rows are.
  std::vector<__int128_t> bases;
  for (; !tie_breaks.empty() && tie_breaks.front().is_small(); tie_breaks = tie_breaks.subspan(1)) {
    __int128_t least = 0;
    __int128_t most = 0;
    for (const auto& [v, entry] : tie_breaks.front().leading_bits())
      (entry < 0 ? least : most) += __int128_t{entry} * multiple[v];
    const __int128_t base = most - least + 1;
    if (key_count > most_keys / static_cast<__uint128_t>(base)) break;
    offset = offset * base - least;
    key_count *= static_cast<__uint128_t>(base);
    bases.push_back(base);
  }
  __int128_t place_value = 1;
  for (std::size_t row = bases.size(); row-- > 0; place_value *= bases[row]) {
    for (const auto& [v, entry] : order.rows()[row].leading_bits()) {
      if (multiple[v] > 0) weights[v] += place_value * entry;
    }
  }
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
