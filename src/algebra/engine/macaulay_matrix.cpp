#include "algebra/engine/macaulay_matrix.hpp"

#include "base/parallel.hpp"

#include <algorithm>

namespace tacit {
namespace {

constexpr Monomial unknown = ~Monomial{0};

}  // namespace

void MacaulayMatrix::add(const MarkedPolynomial& f) {
  multiplier_.assign(ring_.variable_count(), 0);
  const auto placed = std::span(f.monomials).subspan(reduction_ == Reduction::tail ? 1 : 0);
  rows_.push_back({&f, monomials_.insert_products(multiplier_, placed, ring_.monomials())});
}

MacaulayMatrix::Draft MacaulayMatrix::multiple(const MarkedPolynomial& f, ExponentSpan lead) {
  ring_.reducer().spend(8e-9, f.size() + 60);
  entry_count_ += f.size();
  multiplier_.resize(lead.size());
  std::ranges::transform(lead, ring_.exponents(f), multiplier_.begin(), std::minus());
  return {&f, monomials_.insert_products(multiplier_, f.monomials, ring_.monomials())};
}

void MacaulayMatrix::add_multiple(const MarkedPolynomial& f, Monomial lead) {
  Draft draft = multiple(f, ring_.monomials()[lead]);
  pivots_.resize(monomials_.size());
  Draft& pivot = pivots_[draft.columns.front()];
  if (pivot.source == nullptr) {
    pivot = std::move(draft);
  } else {
    rows_.push_back(std::move(draft));
  }
}

void MacaulayMatrix::find_pivots(const Divisors& divisors) {
  for (Monomial m = 0; m < monomials_.size(); ++m) {
    if (m % 1024 == 0) checkpoint(ring_.control());
    if (m == pivots_.size()) pivots_.resize(monomials_.size());
    if (pivots_[m].source != nullptr) continue;
    if (const MarkedPolynomial* divisor = divisors(monomials_[m])) {
      pivots_[m] = multiple(*divisor, monomials_[m]);
    }
  }
}

void MacaulayMatrix::number_columns(const MonomialOrder& order) {
  std::vector<ExponentSpan> all(monomials_.size());
  for (Monomial m = 0; m < all.size(); ++m) all[m] = monomials_[m];
  monomial_of_ = order.descending(all);
  // With the pivots' columns first, the dense part of the work is contiguous.
  std::stable_partition(monomial_of_.begin(), monomial_of_.end(),
                        [&](Monomial m) { return pivots_[m].source != nullptr; });
  column_of_.resize(all.size());
  for (Column column = 0; column < all.size(); ++column) column_of_[monomial_of_[column]] = column;
  ring_monomial_of_.assign(all.size(), unknown);
}

Row MacaulayMatrix::finish(Draft& draft) const {
  for (Column& column : draft.columns) column = column_of_[column];
  return {draft.source->coefficients, std::move(draft.columns)};
}

std::vector<Row> MacaulayMatrix::back_substitute(std::vector<Row> rows) const {
  if (rows.size() < 2) return rows;
  std::ranges::sort(rows, {}, [](const Row& row) { return row.columns->front(); });
  Pivots pivots(monomial_of_.size());
  for (const Row& row : rows) pivots[row.columns->front()] = row;

  // From the last row up, a few at a time, so that most pivots are already reduced when used.
  constexpr std::size_t group = 16;
  for (std::size_t end = rows.size(); end > 0;) {
    const std::size_t begin = end - std::min(end, group);
    std::vector<Row> tails;
    for (const Row& row : std::span(rows).subspan(begin, end - begin)) {
      tails.emplace_back(row.coefficients, Columns(row.columns->begin() + 1, row.columns->end()));
    }
    tails = ring_.reducer().reduce(tails, pivots, Reduction::tail, ring_.control());
    for (std::size_t i = begin; i < end; ++i) {
      const Row& tail = tails[i - begin];
      Columns columns{rows[i].columns->front()};
      columns.insert(columns.end(), tail.columns->begin(), tail.columns->end());
      rows[i] = Row(tail.coefficients, std::move(columns));
      pivots[rows[i].columns->front()] = rows[i];
    }
    end = begin;
  }
  return rows;
}

MarkedPolynomial MacaulayMatrix::polynomial(std::span<const Monomial> kept, const Row& row) {
  if (!row) return {};
  MarkedPolynomial f{{}, row.coefficients};
  f.monomials.reserve(kept.size() + row.columns->size());
  f.monomials.assign(kept.begin(), kept.end());
  for (const Column column : *row.columns) {
    Monomial& monomial = ring_monomial_of_[column];
    if (monomial == unknown) monomial = ring_.monomials().insert(monomials_[monomial_of_[column]]);
    f.monomials.push_back(monomial);
  }
  return f;
}

MarkedPolynomials MacaulayMatrix::reduce(const Divisors& divisors, const MonomialOrder& order,
                                         std::optional<std::size_t> most_rank) {
  if (rows_.empty()) return {};
  find_pivots(divisors);
  ring_.reducer().spend(2e-7, monomials_.size() + 40);
  number_columns(order);
  Pivots pivots(monomial_of_.size());
  for (Monomial m = 0; m < pivots_.size(); ++m) {
    if (pivots_[m].source != nullptr) pivots[column_of_[m]] = finish(pivots_[m]);
  }
  std::vector<Row> rows;
  rows.reserve(rows_.size());
  for (Draft& draft : rows_) rows.push_back(finish(draft));

  MarkedPolynomials results;
  if (reduction_ == Reduction::echelon) {
    // Rows with small leading terms need the fewest pivots, and alike rows share a block.
    std::ranges::stable_sort(rows, std::greater(),
                             [](const Row& row) { return row.columns->front(); });
    rows = ring_.reducer().echelon(rows, pivots, most_rank.value_or(rows.size()), ring_.control());
    for (const Row& row : back_substitute(std::move(rows))) results.push_back(polynomial({}, row));
    return results;
  }
  rows = ring_.reducer().reduce(rows, pivots, reduction_, ring_.control());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::span<const Monomial> source = rows_[i].source->monomials;
    results.push_back(polynomial(source.first(kept_count(reduction_, source.size())), rows[i]));
  }
  return results;
}

}  // namespace tacit
