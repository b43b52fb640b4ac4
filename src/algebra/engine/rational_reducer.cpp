#include "algebra/engine/rational_reducer.hpp"

#include <algorithm>

namespace tacit {
namespace {

using Fractions = RowReducer::Fractions;

struct RationalCoefficients final : Coefficients, Fractions {};

const Fractions& fractions_of(const Coefficients& coefficients) {
  return static_cast<const RationalCoefficients&>(coefficients);
}

/// Stores the fractions in lowest terms, with a positive denominator.
CoefficientsPtr store(std::vector<Integer> numerators, const Integer& denominator) {
  Integer divisor = abs(denominator);
  for (const Integer& numerator : numerators) {
    if (divisor == 1) break;
    if (mpz_divisible_p(numerator.get_mpz_t(), divisor.get_mpz_t()) == 0) {
      divisor = gcd(divisor, numerator);
    }
  }
  divisor *= sgn(denominator);
  if (divisor != 1) {
    for (Integer& x : numerators) mpz_divexact(x.get_mpz_t(), x.get_mpz_t(), divisor.get_mpz_t());
  }
  auto coefficients = std::make_shared<RationalCoefficients>();
  coefficients->denominator = denominator / divisor;
  coefficients->numerators = std::move(numerators);
  return coefficients;
}

}  // namespace

CoefficientsPtr RationalReducer::load(std::vector<Integer> values) {
  const Integer first = values.front();
  return store(std::move(values), first);
}

CoefficientsPtr RationalReducer::select(const CoefficientsPtr& source, Columns positions) {
  std::vector<Integer> values;
  values.reserve(positions.size());
  for (const Column position : positions)
    values.push_back(fractions_of(*source).numerators[position]);
  return load(std::move(values));
}

void RationalReducer::touch(ColumnSpan columns, std::size_t column_count) {
  row_.resize(std::max(row_.size(), column_count));
  is_touched_.resize(row_.size());
  for (const Column column : columns) {
    if (!is_touched_[column]) touched_.push_back(column);
    is_touched_[column] = true;
  }
}

void RationalReducer::put(const Row& row, std::size_t column_count) {
  for (const Column column : touched_) {
    is_touched_[column] = false;
    row_[column] = 0;
  }
  touched_.clear();
  touch(row.columns, column_count);
  auto entry = fractions_of(*row.coefficients).numerators.end() - std::ssize(row.columns);
  for (const Column column : row.columns) row_[column] = *entry++;
  scale_ = 1;
}

void RationalReducer::eliminate(const Row& pivot, std::size_t column_count) {
  const Fractions& values = fractions_of(*pivot.coefficients);
  const ColumnSpan columns = pivot.columns;
  Integer factor;
  swap(factor, row_[pivot.lead()]);
  Integer scale = 1;
  if (values.denominator != 1) {
    const Integer common = gcd(factor, values.denominator);
    mpz_divexact(factor.get_mpz_t(), factor.get_mpz_t(), common.get_mpz_t());
    mpz_divexact(scale.get_mpz_t(), values.denominator.get_mpz_t(), common.get_mpz_t());
  }
  if (scale != 1) {
    scale_ *= scale;
    for (const Column column : touched_) {
      if (row_[column] != 0) row_[column] *= scale;
    }
  }
  touch(columns, column_count);
  for (std::size_t i = 1; i < columns.size(); ++i)
    mpz_submul(row_[columns[i]].get_mpz_t(), factor.get_mpz_t(), values.numerators[i].get_mpz_t());
}

CoefficientsPtr RationalReducer::take(const Row& row, ColumnSpan remainder, Reduction reduction) {
  const Fractions& source = fractions_of(*row.coefficients);
  std::vector<Integer> values(kept_count(reduction, source.numerators.size()));
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = source.numerators[i] * scale_;
  values.reserve(values.size() + remainder.size());
  for (const Column column : remainder) {
    swap(values.emplace_back(), row_[column]);
    if (reduction == Reduction::lift) values.back() = -values.back();
  }
  if (reduction == Reduction::echelon) return load(std::move(values));
  return store(std::move(values), source.denominator * scale_);
}

RowReducer::Fractions RationalReducer::read(const Coefficients& coefficients) const {
  return fractions_of(coefficients);
}

}  // namespace tacit
