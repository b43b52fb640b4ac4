#include "algebra/engine/macaulay_matrix.hpp"

#include "base/parallel.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace tacit {
namespace {

constexpr Monomial unknown_monomial = ~Monomial{0};

}  // namespace

SharedColumns MacaulayMatrix::products(std::span<const Monomial> factors) {
  SharedColumns result(factors.size(), [&](std::span<Column> columns) {
    monomials_.insert_products(multiplier_, factors, ring_.monomials(), columns);
  });
  if (total_degree(multiplier_) == 0) {
    ring_monomials_.resize(monomials_.size(), unknown_monomial);
    for (std::size_t i = 0; i < factors.size(); ++i) ring_monomials_[result[i]] = factors[i];
  }
  return result;
}

void MacaulayMatrix::add(const MarkedPolynomial& f) {
  multiplier_.assign(ring_.variable_count(), 0);
  const auto placed = std::span(f.monomials).subspan(reduction_ == Reduction::tail ? 1 : 0);
  rows_.push_back({f.coefficients, products(placed)});
  sources_.push_back(&f);
}

Row MacaulayMatrix::multiple(const MarkedPolynomial& f, ExponentSpan lead) {
  ring_.reducer().spend(8e-9, f.size() + 60);
  entry_count_ += f.size();
  multiplier_.resize(lead.size());
  std::ranges::transform(lead, ring_.exponents(f), multiplier_.begin(), std::minus());
  return {f.coefficients, products(f.monomials)};
}

void MacaulayMatrix::add_multiple(const MarkedPolynomial& f, Monomial lead) {
  Row row = multiple(f, ring_.monomials()[lead]);
  const bool has_pivot = !given_pivots_.empty() && given_pivots_.back().lead() == row.lead();
  (has_pivot ? rows_ : given_pivots_).push_back(std::move(row));
}

Pivots::Key MacaulayMatrix::key_of(Column column) const {
  return packed_.value()(monomials_[column]);
}

bool MacaulayMatrix::is_below_in_tie(Column a, Column b) const {
  return compare_by(packed_.value().tie_breaks, monomials_[a], monomials_[b]) < 0;
}

void MacaulayMatrix::find_divisors() {
  if (!packed_ || monomials_.largest_exponent() > most_packed_) {
    most_packed_ = std::bit_ceil(monomials_.largest_exponent() + 1) - 1;
    packed_.emplace(order_, Exponents(ring_.variable_count(), most_packed_));
    renew_keys();
  }
  const std::size_t count = monomials_.size() - column_count();
  add_columns(count);
  for (auto m = static_cast<Monomial>(divisor_of_.size()); m < monomials_.size(); ++m) {
    if (divisor_of_.emplace_back((*divisors_)(monomials_[m])) != nullptr) promise_pivot(m);
  }
  ring_.reducer().spend(2e-7, count);
}

Row MacaulayMatrix::make_pivot(Column column) {
  constexpr std::size_t pivots_a_checkpoint = 256;
  if (pivots().size() % pivots_a_checkpoint == 0) checkpoint(ring_.control());
  Row pivot = multiple(*divisor_of_[column], monomials_[column]);
  find_divisors();
  return pivot;
}

void MacaulayMatrix::clear_rows() {
  rows_.clear();
  sources_.clear();
  given_pivots_.clear();
  const auto used =
      std::ranges::count(std::span(pivots()).first(kept_count_), true, &Pivot::is_used);
  const bool was_cut_short = std::exchange(divisors_, nullptr) != nullptr;
  // Short pivots are built again sooner than the columns that are left over are passed by.
  constexpr std::size_t least_kept_height = 24;
  if (!was_cut_short && entry_count_ >= least_kept_height * column_count() &&
      2 * static_cast<std::size_t>(used) >= kept_count_)
    return;
  remove_columns();
  monomials_.clear();
  ring_monomials_.clear();
  kept_count_ = entry_count_ = 0;
}

void MacaulayMatrix::back_substitute(std::vector<Row>& rows) {
  std::ranges::sort(rows, [&](const Row& a, const Row& b) { return is_below(b.lead(), a.lead()); });
  if (rows.size() < 2) return;
  // From the last row up, a few at a time, so that most pivots are already reduced when used.
  constexpr std::size_t group = 16;
  for (std::size_t end = rows.size(); end > 0;) {
    const std::size_t begin = end - std::min(end, group);
    std::vector<Row> tails;
    for (const Row& row : std::span(rows).subspan(begin, end - begin))
      tails.push_back({row.coefficients, SharedColumns(ColumnSpan(row.columns).subspan(1))});
    tails = ring_.reducer().reduce(tails, *this, Reduction::tail, tails.size(), ring_.control());
    for (std::size_t i = begin; i < end; ++i) {
      const Row& tail = tails[i - begin];
      Columns columns{rows[i].lead()};
      columns.insert(columns.end(), tail.columns.begin(), tail.columns.end());
      set(rows[i] = {tail.coefficients, SharedColumns(columns)});
    }
    end = begin;
  }
}

MarkedPolynomial MacaulayMatrix::polynomial(std::span<const Monomial> kept, const Row& row) {
  if (!row) return {};
  ring_monomials_.resize(column_count(), unknown_monomial);
  MarkedPolynomial f{std::vector<Monomial>(kept.size() + row.columns.size()), row.coefficients};
  auto term = std::ranges::copy(kept, f.monomials.begin()).out;
  for (const Column column : row.columns) {
    Monomial& monomial = ring_monomials_[column];
    if (monomial == unknown_monomial) monomial = ring_.monomials().insert(monomials_[column]);
    *term++ = monomial;
  }
  return f;
}

MarkedPolynomials MacaulayMatrix::reduce(const Divisors& divisors,
                                         std::optional<std::size_t> most_rank) {
  if (rows_.empty()) return {};
  ring_.reducer().spend(8e-6, 1);
  divisors_ = &divisors;
  divisor_of_.clear();
  find_divisors();
  keep_pivots([&](const Pivot& pivot) {
    return pivot.is_used && pivot.coefficients == divisor_of_[pivot.lead()]->coefficients;
  });
  kept_count_ = pivots().size();
  for (Row& pivot : given_pivots_) set(std::move(pivot));

  const bool is_echelon = reduction_ == Reduction::echelon;
  // Rows with small leading terms need the fewest pivots, and alike rows share a block.
  if (is_echelon) {
    std::ranges::stable_sort(
        rows_, [&](const Row& a, const Row& b) { return is_below(a.lead(), b.lead()); });
  }
  std::vector<Row> rows = ring_.reducer().reduce(rows_, *this, reduction_,
                                                 most_rank.value_or(rows_.size()), ring_.control());
  if (is_echelon) back_substitute(rows);
  divisors_ = nullptr;
  // In taller columns the pivots branch so much that a few rows reach most of them.
  constexpr std::size_t sparse_column_height = 8;
  is_sparse_ = entry_count_ < sparse_column_height * column_count();

  MarkedPolynomials results;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::span<const Monomial> source;
    if (!is_echelon) source = sources_[i]->monomials;
    results.push_back(polynomial(source.first(kept_count(reduction_, source.size())), rows[i]));
  }
  return results;
}

}  // namespace tacit
