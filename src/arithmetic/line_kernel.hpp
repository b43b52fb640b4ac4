#pragma once

#include "arithmetic/kernel_field.hpp"

namespace tacit {

// NOLINTBEGIN(modernize-avoid-c-arrays): see kernels.hpp

/// `Kernels::restrict_to_lines`. Euclid's algorithm gives the two resultants, and the inverse of N
/// modulo R. Shoup's baby and giant steps give the traces of the powers of w = D / N, and Newton's
/// identities turn those into coefficients.
///
/// An element g modulo R is known as a polynomial, or by its sequence: the coefficients of g / R at
/// infinity. The sequence of g h is a Hankel product of g's sequence and h's polynomial, and its
/// first term for g = R' is the trace of h. So all of the work is in dot products.
template <class Isa, class Lanes>
class LineKernel {
 public:
  static void restrict_to_lines(const Residues& primes, const LineGroup& lines, Residues* scratch,
                                Residues* out) {
    for (std::size_t lane = 0; lane < lane_count; lane += Isa::width)
      LineKernel(primes, lane, lines, scratch).run(out);
  }

 private:
  using Field = KernelField<Isa, Lanes>;
  using Number = typename Lanes::Number;
  using Sum = typename Lanes::Sum;
  using ShortSum = typename Lanes::ShortSum;
  static constexpr std::size_t group = point_group;

  /// One step of Euclid's, without a division: a becomes square a + (slope x + offset) b.
  struct Step {
    Number square[group];
    Number slope[group];
    Number offset[group];
  };

  LineKernel(const Residues& primes, std::size_t lane, const LineGroup& lines, Residues* scratch)
      : field_(primes, lane), lines_(lines), d_(lines.degree), scratch_(scratch) {}

  /// Scratch space comes in rows of d + 1 elements for each line.
  [[nodiscard]] Residues* row(std::size_t k) const { return scratch_ + k * (d_ + 1) * group; }

  template <class Entry>
  void fill(Residues* vector, std::size_t length, Entry entry) const {
    for (std::size_t i = 0; i < length; ++i) {
      for (std::size_t p = 0; p < group; ++p) field_.keep(vector[i * group + p], entry(i, p));
    }
  }
  void load(Residues* vector, const Residues* LineSection::*part) const {
    fill(vector, d_,
         [&](std::size_t i, std::size_t p) { return field_.get((lines_.sections[p].*part)[i]); });
  }
  [[nodiscard]] Number at(const Residues* vector, std::size_t i, std::size_t p) const {
    return field_.recall(vector[i * group + p]);
  }

  void run(Residues* out) const {
    fill(row(0), d_ + 1, [&](std::size_t i, std::size_t p) {
      return field_.multiply(field_.get(lines_.sections[p].roots[i]),
                             field_.minus(field_.get(lines_.inverse_leads[p])));
    });
    run_euclid(&LineSection::denominator, false, out + 2 * group);
    const Residues* const inverse = run_euclid(&LineSection::numerator, lines_.count > 0, out);
    if (lines_.count == 0) return;
    Residues* const traces = row(5);
    find_traces(inverse, traces);
    // k e_k = -(p_1 e_(k-1) + ... + p_k). The e_k are stored backwards, for the dot product.
    Residues* const last = row(1) + lines_.count * group;
    fill(last, 1, [&](std::size_t, std::size_t) { return field_.constant(1); });
    for (std::size_t k = 1; k <= lines_.count; ++k) {
      Residues* const e = last - k * group;
      dot(e, traces, e + group, k);
      for (std::size_t p = 0; p < group; ++p) {
        field_.keep(e[p], field_.multiply(field_.recall(e[p]),
                                          field_.minus(field_.get(lines_.reciprocals[k - 1]))));
        field_.put(out[(3 + k) * group + p], field_.recall(e[p]));
      }
    }
  }

  /// Writes the resultant of -R and a part as a fraction. The cofactor, which is in row 3 or 4,
  /// times that part is the numerator, modulo R.
  const Residues* run_euclid(const Residues* LineSection::*part, bool wants_cofactor,
                             Residues* fraction) const {
    fill(row(1), d_ + 1, [&](std::size_t i, std::size_t p) { return at(row(0), i, p); });
    load(row(2), part);
    if (wants_cofactor)
      fill(row(3), 2 * d_ + 2,
           [&](std::size_t i, std::size_t) { return field_.constant(i == d_ + 1 ? 1 : 0); });
    Number leads[group];
    Number scale[group];
    for (std::size_t p = 0; p < group; ++p) leads[p] = scale[p] = field_.constant(1);
    std::size_t later = 1;
    // Res(a, b) = Res(b, the new a) / lead(b)^(2k - 2), where b has the degree k.
    for (std::size_t k = d_ - 1; k >= 1; --k, later ^= 1) {
      Residues* const a = row(2 - later);
      const Residues* const b = row(1 + later);
      for (std::size_t p = 0; p < group && k >= 2; ++p) {
        leads[p] = field_.multiply(leads[p], at(b, k, p));
        scale[p] = field_.multiply(scale[p], leads[p]);
      }
      const Step step = step_for(a, b, k);
      apply(step, a, b, k);
      if (wants_cofactor) apply(step, row(4 - later), row(3 + later), d_ - k + 1);
    }
    for (std::size_t p = 0; p < group; ++p) {
      field_.put(fraction[p], at(row(1 + later), 0, p));
      field_.put(fraction[group + p], field_.multiply(scale[p], scale[p]));
    }
    return row(3 + later);
  }

  /// For a of degree k + 1, and b of degree k.
  [[nodiscard]] Step step_for(const Residues* a, const Residues* b, std::size_t k) const {
    Step step;
    for (std::size_t p = 0; p < group; ++p) {
      const Number lead_a = at(a, k + 1, p);
      const Number lead_b = at(b, k, p);
      step.square[p] = field_.multiply(lead_b, lead_b);
      step.slope[p] = field_.minus(field_.multiply(lead_a, lead_b));
      ShortSum sum;
      sum.add(lead_a, at(b, k - 1, p));
      sum.add(field_.minus(lead_b), at(a, k, p));
      step.offset[p] = field_.fold(sum);
    }
    return step;
  }

  void apply(const Step step, Residues* a, const Residues* b, std::size_t length) const {
    Number previous[group] = {};
    for (std::size_t i = 0; i < length * group; i += group) {
      for (std::size_t p = 0; p < group; ++p) {
        const Number current = field_.recall(b[i + p]);
        ShortSum sum;
        sum.add(step.square[p], field_.recall(a[i + p]));
        sum.add(step.slope[p], previous[p]);
        sum.add(step.offset[p], current);
        field_.keep(a[i + p], field_.fold(sum));
        previous[p] = current;
      }
    }
  }

  /// out = start + a . b, or start - a . b.
  [[gnu::always_inline]] void dot(Residues* out, const Residues* a, const Residues* b,
                                  std::size_t length, const Residues* start = nullptr,
                                  bool subtract = false) const {
    const auto signed_as_asked = [&](Number x) { return subtract ? field_.minus(x) : x; };
    Sum sums[group];
    for (std::size_t p = 0; p < group && start != nullptr; ++p)
      sums[p] = field_.begin_sum(signed_as_asked(field_.recall(start[p])));
    for (constexpr std::size_t most = max_delayed_products; length > most;
         length -= most, a += most * group, b += most * group) {
      field_.add_products(sums, a, b, most);
      for (Sum& sum : sums) field_.shorten(sum);
    }
    field_.add_products(sums, a, b, length);
    for (std::size_t p = 0; p < group; ++p)
      field_.keep(out[p], signed_as_asked(field_.fold(sums[p])));
  }

  /// The first d terms of a polynomial's sequence. R's recurrence, from row 0, gives each.
  void begin_sequence(Residues* sequence, const Residues* polynomial) const {
    for (std::size_t i = 0; i < d_; ++i)
      dot(sequence + i * group, row(0) + (d_ - i) * group, sequence, i,
          polynomial + (d_ - 1 - i) * group);
  }
  /// The next d - 1 terms.
  void extend_sequence(Residues* sequence) const {
    for (std::size_t i = 0; i + 1 < d_; ++i)
      dot(sequence + (d_ + i) * group, row(0), sequence + i * group, d_);
  }
  void to_polynomial(Residues* polynomial, const Residues* sequence) const {
    for (std::size_t i = 0; i < d_; ++i)
      dot(polynomial + (d_ - 1 - i) * group, row(0) + (d_ - i) * group, sequence, i,
          sequence + i * group, true);
  }
  void multiply(Residues* sequence, const Residues* extended, const Residues* polynomial) const {
    for (std::size_t i = 0; i < d_; ++i)
      dot(sequence + i * group, extended + i * group, polynomial, d_);
  }

  /// Of the powers 1 to `count` of `inverse` times D.
  void find_traces(const Residues* inverse, Residues* traces) const {
    const std::size_t count = lines_.count;
    const std::size_t babies = lines_.baby_steps;
    Residues* factor = row(1);
    Residues* product = row(6);
    const auto take_product_as_factor = [&] {
      Residues* const spent = factor;
      factor = product;
      product = spent;
      extend_sequence(factor);
    };
    load(row(8), &LineSection::denominator);
    begin_sequence(factor, row(8));
    extend_sequence(factor);
    for (std::size_t j = 0; j < babies; ++j) {
      if (j == 1) take_product_as_factor();
      multiply(product, factor, j == 0 ? inverse : row(7 + j));
      to_polynomial(row(8 + j), product);
    }
    if (count > babies) take_product_as_factor();

    Residues* const giant = row(3);
    fill(giant, d_, [&](std::size_t i, std::size_t p) {
      return field_.multiply(field_.minus(at(row(0), i + 1, p)), field_.constant(i + 1));
    });
    begin_sequence(product, giant);
    for (std::size_t k = 0; k < count; ++k) {
      if (k > babies && k % babies == 0) to_polynomial(giant, product);
      if (k > 0 && k % babies == 0) multiply(product, factor, giant);
      dot(traces + k * group, product, row(8 + k % babies), d_);
    }
  }

  const Field field_;
  const LineGroup lines_;
  const std::size_t d_;
  Residues* const scratch_;
};

// NOLINTEND(modernize-avoid-c-arrays)

}  // namespace tacit
