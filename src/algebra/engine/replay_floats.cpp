#include "algebra/arithmetic/digit_floats.hpp"
#include "algebra/engine/replay.hpp"

#include <numeric>

namespace tacit {
namespace {

FloatVector rounded(const std::vector<Integer>& values, mpfr_prec_t precision) {
  FloatVector result(values.size(), precision);
  for (std::size_t i = 0; i < values.size(); ++i)
    mpfr_set_z(result[i], values[i].get_mpz_t(), MPFR_RNDN);
  return result;
}

/// The row under reduction, in which MPFR rounds each operation to any precision.
class MpfrRow {
 public:
  using Vector = FloatVector;

  MpfrRow(std::size_t size, mpfr_prec_t precision)
      : precision_(precision), row_(size, precision), scratch_(1, precision) {}

  [[nodiscard]] Vector zeros(std::size_t size) const { return {size, precision_}; }
  [[nodiscard]] Vector load(const std::vector<Integer>& values) const {
    return rounded(values, precision_);
  }

  static void copy(Vector& target, std::size_t i, const Vector& source, std::size_t j) {
    target.copy(i, source, j);
  }

  void put(ColumnSpan columns, const Vector& source) {
    std::size_t j = source.size() - columns.size();
    for (const Column column : columns) row_.copy(column, source, j++);
  }

  void cancel(ColumnSpan columns) {
    for (const Column column : columns) mpfr_set_zero(row_[column], 1);
  }

  void take(ColumnSpan columns, bool negate, Vector& target) {
    std::size_t i = target.size() - columns.size();
    for (const Column column : columns)
      mpfr_mul_si(target[i++], row_[column], negate ? -1 : 1, MPFR_RNDN);
    cancel(columns);
  }

  void eliminate(const Vector& pivot, ColumnSpan columns) {
    for (std::size_t i = 1; i < columns.size(); ++i) {
      mpfr_mul(scratch_[0], row_[columns.front()], pivot[i], MPFR_RNDN);
      mpfr_sub(row_[columns[i]], row_[columns[i]], scratch_[0], MPFR_RNDN);
    }
    cancel(columns.first(1));
  }

  void make_monic(Vector& vector) {
    mpfr_ui_div(scratch_[0], 1, vector[0], MPFR_RNDN);
    for (std::size_t i = 1; i < vector.size(); ++i)
      mpfr_mul(vector[i], vector[i], scratch_[0], MPFR_RNDN);
    (mpfr_set_ui)(vector[0], 1, MPFR_RNDN);
  }

  [[nodiscard]] static bool has_failed() { return false; }

 private:
  mpfr_prec_t precision_;
  FloatVector row_;
  FloatVector scratch_;
};

/// The same in wide sums, with the vector kernels. Only reciprocals are left to MPFR.
class DigitRow {
 public:
  using Vector = DigitFloats;

  DigitRow(std::size_t size, std::size_t length)
      : sums_(size, length), length_(length), places_(size) {
    std::iota(places_.begin(), places_.end(), 0);
  }

  [[nodiscard]] Vector zeros(std::size_t size) const { return {size, length_}; }
  [[nodiscard]] Vector load(const std::vector<Integer>& values) const {
    return {rounded(values, static_cast<mpfr_prec_t>(length_ * lane_bits)), length_};
  }

  static void copy(Vector& target, std::size_t i, const Vector& source, std::size_t j) {
    target.copy(i, source, j);
  }

  void put(ColumnSpan columns, const Vector& source) {
    std::size_t j = source.size() - columns.size();
    for (const Column column : columns) sums_.put(column, source, j++);
  }

  void cancel(ColumnSpan columns) {
    for (const Column column : columns) sums_.clear(column);
  }

  void take(ColumnSpan columns, bool negate, Vector& target) {
    std::size_t i = target.size() - columns.size();
    for (const Column column : columns) sums_.take(column, negate, target, i++);
  }

  void eliminate(const Vector& pivot, ColumnSpan columns) {
    sums_.take(columns.front(), false, factor_, 0);
    sums_.subtract(factor_.from(0), pivot.from(1), columns.subspan(1));
  }

  [[nodiscard]] bool has_failed() const { return sums_.has_overflowed(); }

  void make_monic(Vector& vector) {
    if (vector.is_one(0)) return;
    FloatVector inverse = vector.to_mpfr(1);
    mpfr_ui_div(inverse[0], 1, inverse[0], MPFR_RNDN);
    const Vector factor(inverse, length_);
    for (std::size_t first = 1; first < vector.size(); first += places_.size()) {
      const auto places = std::span(places_).first(std::min(places_.size(), vector.size() - first));
      sums_.subtract(factor.from(0), vector.from(first), places);
      for (const Column place : places) sums_.take(place, true, vector, first + place);
    }
    vector.copy(0, one_, 0);
  }

 private:
  DigitSums sums_;
  std::size_t length_;
  Columns places_;
  Vector factor_ = zeros(1);
  Vector one_ = load({1});
};

}  // namespace

std::vector<FloatVector> replay(const Trace& trace, mpfr_prec_t precision, const Control& control) {
  return replay_on(MpfrRow(trace.column_count, precision), trace, control);
}

std::vector<FloatVector> replay_in_digits(const Trace& trace, std::size_t length,
                                          const Control& control) {
  const std::size_t size = std::max<std::size_t>(trace.column_count, 64);
  std::vector<FloatVector> results;
  for (const DigitFloats& vector : replay_on(DigitRow(size, length), trace, control))
    results.push_back(vector.to_mpfr(vector.size()));
  return results;
}

}  // namespace tacit
