#pragma once

#include "arithmetic/kernel_field.hpp"

namespace tacit {

// NOLINTBEGIN(modernize-avoid-c-arrays): see kernels.hpp

/// `Kernels::evaluate_in_rings`. It tabulates the powers of x, sums each row of the polynomial over
/// them, and takes Horner's rule in y.
///
/// The rows are most of the work, and Winograd's identity halves their products:
/// a b + a' b' = (a + b') (a' + b) - a a' - b b'. The program has the sums of the a a', and those
/// of the b b' serve all rows.
template <class Isa, class Lanes>
class RingKernel {
 public:
  static void evaluate(const Residues& primes, const BivariateProgram& program, std::size_t n,
                       Residues* slots, Residues* values) {
    for (std::size_t lane = 0; lane < lane_count; lane += Isa::width)
      RingKernel(primes, lane, program, n, slots).run(values);
  }

 private:
  using Field = KernelField<Isa, Lanes>;
  using Number = typename Lanes::Number;
  using Sum = typename Lanes::Sum;
  static constexpr std::size_t group = point_group;
  /// Two rows share their loads, where there are registers for both.
  static constexpr std::size_t rows_at_once = Isa::width == 8 ? 2 : 1;

  RingKernel(const Residues& primes, std::size_t lane, const BivariateProgram& program,
             std::size_t n, Residues* slots)
      : field_(primes, lane),
        program_(program),
        n_(n),
        element_(n * group),
        matrices_(slots),
        powers_(slots + 2 * n * element_),
        pair_sums_(powers_ + program.longest * element_),
        rows_(pair_sums_ + (program.longest + 1) * group) {}

  [[gnu::flatten]] void run(Residues* values) const {
    for (Residues* entry = matrices_; entry < powers_; ++entry)
      field_.keep(*entry, field_.get(*entry));
    tabulate_powers();
    for (std::size_t k = 0; k < n_; ++k) {
      const Residues* const powers = powers_ + k * program_.longest * group;
      sum_pairs(powers);
      const Residues* row = program_.coefficients;
      for (std::size_t r = 0; r < program_.row_count; r += rows_at_once) {
        sum_rows(row, program_.lengths[r], powers, rows_ + r * element_ + k * group);
        row += rows_at_once * (program_.lengths[r] + 1);
      }
    }
    Residues* value = rows_;
    for (std::size_t r = 1; r < program_.row_count; ++r, value += element_) {
      for (std::size_t k = 0; k < n_; ++k) {
        Residues* const row = value + element_ + k * group;
        Sum sums[group];
        for (std::size_t p = 0; p < group; ++p) sums[p] = field_.begin_sum(field_.recall(row[p]));
        field_.add_products(sums, matrices_ + (n_ + k) * element_, value, n_);
        for (std::size_t p = 0; p < group; ++p) field_.keep(row[p], field_.fold(sums[p]));
      }
    }
    for (std::size_t i = 0; i < element_; ++i) field_.put(values[i], field_.recall(value[i]));
  }

  /// All powers in one coordinate, and then in the next.
  void tabulate_powers() const {
    const std::size_t stride = program_.longest * group;
    for (std::size_t k = 0; k < n_; ++k) {
      for (std::size_t p = 0; p < group; ++p)
        field_.keep(powers_[k * stride + p], field_.summand(field_.constant(k == 0 ? 1 : 0)));
    }
    for (Residues* power = powers_ + group; power < powers_ + stride; power += group) {
      for (std::size_t k = 0; k < n_; ++k) {
        Sum sums[group];
        for (std::size_t j = 0; j < n_; ++j)
          field_.add_products(sums, matrices_ + k * element_ + j * group,
                              power - group + j * stride, 1);
        for (std::size_t p = 0; p < group; ++p)
          field_.keep(power[k * stride + p], field_.summand(field_.fold(sums[p])));
      }
    }
  }

  /// For each even length, the negative sum of the b b'.
  void sum_pairs(const Residues* powers) const {
    Sum sums[group];
    for (std::size_t i = 0; i <= program_.longest; i += 2) {
      for (std::size_t p = 0; p < group; ++p)
        field_.keep(pair_sums_[i * group + p], field_.minus(field_.fold(sums[p])));
      if (i < program_.longest)
        field_.add_products(sums, powers + i * group, powers + (i + 1) * group, 1);
    }
  }

  void sum_rows(const Residues* rows, std::size_t length, const Residues* powers,
                Residues* out) const {
    Sum sums[rows_at_once][group];
    for (std::size_t r = 0; r < rows_at_once; ++r) {
      const Number own = field_.minus(field_.get(rows[r * (length + 1) + length]));
      for (std::size_t p = 0; p < group; ++p)
        sums[r][p] = field_.begin_sum(own + field_.recall(pair_sums_[length * group + p]));
    }
    for (std::size_t i = 0; i < length; i += 2) {
      Number even[rows_at_once];
      Number odd[rows_at_once];
      for (std::size_t r = 0; r < rows_at_once; ++r) {
        even[r] = field_.get(rows[r * (length + 1) + i]);
        odd[r] = field_.get(rows[r * (length + 1) + i + 1]);
      }
      for (std::size_t p = 0; p < group; ++p) {
        const Number first = field_.recall(powers[i * group + p]);
        const Number second = field_.recall(powers[(i + 1) * group + p]);
        for (std::size_t r = 0; r < rows_at_once; ++r)
          sums[r][p].add(even[r] + second, odd[r] + first);
      }
    }
    for (std::size_t r = 0; r < rows_at_once; ++r) {
      for (std::size_t p = 0; p < group; ++p)
        field_.keep(out[r * element_ + p], field_.fold(sums[r][p]));
    }
  }

  const Field field_;
  const BivariateProgram program_;
  const std::size_t n_;
  const std::size_t element_;  ///< the slots for one element of each ring
  Residues* const matrices_;
  Residues* const powers_;
  Residues* const pair_sums_;
  Residues* const rows_;
};

// NOLINTEND(modernize-avoid-c-arrays)

}  // namespace tacit
