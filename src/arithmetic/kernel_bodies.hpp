#pragma once

#include "arithmetic/float_kernel.hpp"
#include "arithmetic/kernels.hpp"

namespace tacit {

// NOLINTBEGIN(modernize-avoid-c-arrays): see kernels.hpp

/// The kernels, written once over an instruction set. `Isa` must have internal linkage, and gives:
///
///   Words, width              `width` unsigned 64-bit lanes, with the usual operators
///   SignedWords               the same with signs
///   slide(a, b)               the lanes of a but the first, and then the first of b
///   small_product(a, b)       a * b, for a, b < 2^32
///   subtract_if_high(x, w)    x - w if x >= 2^63, else x
///
/// `Lanes` is made from `width` primes, and computes modulo them in the form that suits `Isa`:
///
///   Number                    a number that is only partly reduced
///   number(w), residues(x)    from and to words below their primes
///   minus(x), multiply(a, b, plus)
///   Sum, begin_sum(x)         takes `max_delayed_products` products by add(a, b), or other sums;
///                             the `low` and `high` of its plain() are all there is to store
///   sum_bits                  a plain sum stands for high * 2^sum_bits + low
///   ShortSum                  takes three products, each with a factor from `multiply` or `fold`
///   fold(sum)                 the `Number` of either kind of sum
template <class Isa, class Lanes>
class KernelBodies {
 public:
  static constexpr Kernels table(const char* name) {
    return {name,          &multiply_add,      &multiply_matrices,
            &reduce_limbs, &transform_fibres,  &resultants,
            &evaluate,     &evaluate_in_rings, &scatter_multiple,
            &gather_sums,  &scatter_block,     &FloatKernel<Isa, Lanes>::scatter};
  }

 private:
  using Words = typename Isa::Words;
  using Number = typename Lanes::Number;
  using Sum = typename Lanes::Sum;
  using ShortSum = typename Lanes::ShortSum;
  static constexpr std::size_t width = Isa::width;

  static Words load(const std::uint64_t* from) {
    Words v;
    __builtin_memcpy(&v, from, sizeof v);
    return v;
  }
  static void store(std::uint64_t* to, Words v) { __builtin_memcpy(to, &v, sizeof v); }

  /// Arithmetic in `width` of the eight lanes, from lane `first`.
  class Field : public Lanes {
   public:
    Field(const Residues& primes, std::size_t first)
        : Lanes(load(primes.lane + first)), first_(first) {}

    /// For a value below 2^49.
    [[nodiscard]] static Number constant(std::uint64_t x) { return Lanes::number(Words{} + x); }
    [[nodiscard]] Number get(const Residues& x) const {
      return Lanes::number(load(x.lane + first_));
    }
    void put(Residues& x, Number v) const { store(x.lane + first_, Lanes::residues(v)); }

    /// Scratch space holds the bits of a `Number` as they are, which saves converting them.
    void keep(Residues& x, Number v) const { store(x.lane + first_, Words(v)); }
    [[nodiscard]] Number recall(const Residues& x) const { return Number(load(x.lane + first_)); }

    /// Makes room in a sum for `max_delayed_products` more.
    void shorten(Sum& sum) const { sum = Lanes::begin_sum(Lanes::fold(sum)); }

   private:
    std::size_t first_;
  };

  static void multiply_add(const Residues& primes, Residues* out, Strided a, Strided b, Strided c,
                           bool subtract, std::size_t count) {
    for (std::size_t lane = 0; lane < lane_count; lane += width) {
      const Field field(primes, lane);
      for (std::size_t i = 0; i < count; ++i) {
        const Number left = field.get(a.data[i * a.stride]);
        field.put(out[i],
                  field.multiply(subtract ? field.minus(left) : left,
                                 field.get(b.data[i * b.stride]), field.get(c.data[i * c.stride])));
      }
    }
  }

  /// `Count` neighbouring entries of one row of a product.
  template <std::size_t Count>
  static void multiply_strip(const Field& field, Residues* out, Strided row, MatrixView b,
                             std::size_t inner) {
    Sum sums[Count];
    for (std::size_t k = 0; k < inner; ++k) {
      const Number left = field.get(row.data[k * row.stride]);
      for (std::size_t j = 0; j < Count; ++j) {
        sums[j].add(left, field.get(b.data[k * b.row_stride + j * b.column_stride]));
      }
      if (k % max_delayed_products == max_delayed_products - 1) {
        for (Sum& sum : sums) field.shorten(sum);
      }
    }
    for (std::size_t j = 0; j < Count; ++j) field.put(out[j], field.fold(sums[j]));
  }

  static void multiply_matrices(const Residues& primes, Residues* out, MatrixView a, MatrixView b,
                                std::size_t rows, std::size_t inner, std::size_t columns) {
    const auto from = [&b](std::size_t j) {
      return MatrixView{b.data + j * b.column_stride, b.row_stride, b.column_stride};
    };
    for (std::size_t lane = 0; lane < lane_count; lane += width) {
      const Field field(primes, lane);
      for (std::size_t i = 0; i < rows; ++i) {
        const Strided row{a.data + i * a.row_stride, a.column_stride};
        Residues* target = out + i * columns;
        std::size_t j = 0;
        for (; j + 4 <= columns; j += 4) multiply_strip<4>(field, target + j, row, from(j), inner);
        for (; j < columns; ++j) multiply_strip<1>(field, target + j, row, from(j), inner);
      }
    }
  }

  static void reduce_limbs(const Residues& primes, Residues& out, const std::uint64_t* limbs,
                           std::size_t count, const Residues* powers, bool negate) {
    constexpr std::uint64_t mask = (std::uint64_t{1} << digit_bits) - 1;
    constexpr std::size_t most_triples = max_delayed_products / 4;
    for (std::size_t lane = 0; lane < lane_count; lane += width) {
      const Field field(primes, lane);
      Number total{};
      for (std::size_t at = 0; at < count;) {
        Sum sums[2] = {field.begin_sum(total), {}};
        for (std::size_t triple = 0; triple < most_triples && at < count; ++triple, at += 3) {
          const std::uint64_t a = limbs[at];
          const std::uint64_t b = at + 1 < count ? limbs[at + 1] : 0;
          const std::uint64_t c = at + 2 < count ? limbs[at + 2] : 0;
          const std::uint64_t digits[4] = {a, a >> 48 | b << 16, b >> 32 | c << 32, c >> 16};
          for (std::size_t k = 0; k < 4; ++k)
            sums[k % 2].add(field.constant(digits[k] & mask), field.get(powers[at / 3 * 4 + k]));
        }
        sums[0].add(sums[1]);
        total = field.fold(sums[0]);
      }
      field.put(out, negate ? field.minus(total) : total);
    }
  }

  /// `Count` fibres from `first` on. Rows go in an order that reads nothing already written.
  template <std::size_t Count>
  static void transform_strip(const Field& field, const Fibres& fibres, std::size_t first,
                              MatrixView matrix, bool is_lower) {
    const std::size_t length = fibres.length;
    const std::uint32_t* const indices = fibres.indices + first * length;
    Residues* const data = fibres.data;
    for (std::size_t step = 0; step < length; ++step) {
      const std::size_t row = is_lower ? length - 1 - step : step;
      const std::size_t begin = is_lower ? 0 : row;
      Sum sums[Count];
      for (std::size_t k = begin; k < begin + length - step; ++k) {
        const Number entry =
            field.get(matrix.data[row * matrix.row_stride + k * matrix.column_stride]);
        for (std::size_t f = 0; f < Count; ++f)
          sums[f].add(entry, field.get(data[indices[f * length + k]]));
        if (k % max_delayed_products == max_delayed_products - 1) {
          for (Sum& sum : sums) field.shorten(sum);
        }
      }
      for (std::size_t f = 0; f < Count; ++f)
        field.put(data[indices[f * length + row]], field.fold(sums[f]));
    }
  }

  static void transform_fibres(const Residues& primes, const Fibres& fibres, MatrixView matrix,
                               Triangle triangle) {
    const bool is_lower = triangle == Triangle::lower;
    for (std::size_t lane = 0; lane < lane_count; lane += width) {
      const Field field(primes, lane);
      std::size_t f = 0;
      for (; f + 4 <= fibres.count; f += 4) transform_strip<4>(field, fibres, f, matrix, is_lower);
      for (; f < fibres.count; ++f) transform_strip<1>(field, fibres, f, matrix, is_lower);
    }
  }

  /// Replaces a, of degree k + 1, by lead(b)^2 (a mod b), of degree k - 1. Coefficients are
  /// in scratch form, `point_group` apart. Then Res(a, b) = Res(b, remainder) / lead(b)^(2k - 2).
  static void pseudo_remainders(const Field& field, Residues* a, const Residues* b, std::size_t k) {
    constexpr std::size_t n = point_group;
    Number square[n];
    Number slope[n];
    Number offset[n];
    for (std::size_t p = 0; p < n; ++p) {
      const Number lead_a = field.recall(a[(k + 1) * n + p]);
      const Number lead_b = field.recall(b[k * n + p]);
      square[p] = field.multiply(lead_b, lead_b);
      slope[p] = field.minus(field.multiply(lead_a, lead_b));
      ShortSum sum;
      sum.add(lead_a, field.recall(b[(k - 1) * n + p]));
      sum.add(field.minus(lead_b), field.recall(a[k * n + p]));
      offset[p] = field.fold(sum);
    }
    Number previous[n] = {};
    for (std::size_t i = 0; i < k; ++i) {
      for (std::size_t p = 0; p < n; ++p) {
        const Number current = field.recall(b[i * n + p]);
        ShortSum sum;
        sum.add(square[p], field.recall(a[i * n + p]));
        sum.add(slope[p], previous[p]);
        sum.add(offset[p], current);
        field.keep(a[i * n + p], field.fold(sum));
        previous[p] = current;
      }
    }
  }

  static void resultants(const Residues& primes, const PolynomialPair* pairs, std::size_t degree,
                         Residues* scratch, Residues* numerators, Residues* denominators) {
    constexpr std::size_t n = point_group;
    for (std::size_t lane = 0; lane < lane_count; lane += width) {
      const Field field(primes, lane);
      Residues* a = scratch;
      Residues* b = scratch + (degree + 1) * n;
      Number leads[n];
      Number scale[n];
      for (std::size_t p = 0; p < n; ++p) {
        const PolynomialPair& pair = pairs[p];
        const Number weight = field.get(*pair.weight);
        for (std::size_t i = 0; i <= degree; ++i)
          field.keep(a[i * n + p], field.get(pair.first[i]));
        for (std::size_t i = 0; i < degree; ++i) {
          field.keep(b[i * n + p], field.multiply(weight, field.get(pair.second[i]),
                                                  field.minus(field.get(pair.third[i]))));
        }
        leads[p] = scale[p] = field.constant(1);
      }
      for (std::size_t k = degree - 1; k >= 1; --k) {
        for (std::size_t p = 0; p < n && k >= 2; ++p) {
          leads[p] = field.multiply(leads[p], field.recall(b[k * n + p]));
          scale[p] = field.multiply(scale[p], leads[p]);
        }
        pseudo_remainders(field, a, b, k);
        Residues* const remainder = a;
        a = b;
        b = remainder;
      }
      for (std::size_t p = 0; p < n; ++p) {
        field.put(numerators[p], field.recall(b[p]));
        field.put(denominators[p], field.multiply(scale[p], scale[p]));
      }
    }
  }

  static void evaluate(const Residues& primes, const EvaluationProgram& program, Residues* slots,
                       Residues* values) {
    constexpr std::size_t n = point_group;
    for (std::size_t lane = 0; lane < lane_count; lane += width) {
      const Field field(primes, lane);
      for (std::size_t i = 0; i < program.product_count; ++i) {
        const Residues* left = slots + program.products[i].left * n;
        const Residues* right = slots + program.products[i].right * n;
        Residues* out = slots + (program.given_slots + i) * n;
        for (std::size_t p = 0; p < n; ++p) {
          field.put(out[p], field.multiply(field.get(left[p]), field.get(right[p])));
        }
      }
      Sum totals[n];
      std::size_t term = 0;
      for (std::size_t r = 0; r < program.run_count; ++r) {
        Sum sums[n];
        for (const std::size_t end = term + program.runs[r].length; term < end; ++term) {
          const Number coefficient = field.get(program.coefficients[term]);
          const Residues* monomial = slots + program.term_slots[term] * n;
          for (std::size_t p = 0; p < n; ++p) sums[p].add(coefficient, field.get(monomial[p]));
        }
        const Residues* factor = slots + program.runs[r].slot * n;
        for (std::size_t p = 0; p < n; ++p) {
          totals[p].add(field.fold(sums[p]), field.get(factor[p]));
        }
        if (r % max_delayed_products == max_delayed_products - 1) {
          for (Sum& total : totals) field.shorten(total);
        }
      }
      for (std::size_t p = 0; p < n; ++p) field.put(values[p], field.fold(totals[p]));
    }
  }

  /// Adds to each sum the dot product of a matrix row and a vector, interleaved in scratch form.
  static void add_row_products(const Field& field, Sum (&sums)[point_group], const Residues* row,
                               const Residues* vector, std::size_t length) {
    for (std::size_t i = 0; i < length * point_group; i += point_group) {
      for (std::size_t p = 0; p < point_group; ++p) {
        sums[p].add(field.recall(row[i + p]), field.recall(vector[i + p]));
      }
    }
  }

  /// Tabulates the powers of x, then takes Horner's rule in y.
  static void evaluate_in_rings(const Residues& primes, const BivariateProgram& program,
                                std::size_t n, Residues* slots, Residues* values) {
    const std::size_t element = n * point_group;
    const Residues* const times_x = slots;
    const Residues* const times_y = slots + n * element;
    Residues* const powers = slots + (2 * n + 2) * element;
    for (std::size_t lane = 0; lane < lane_count; lane += width) {
      const Field field(primes, lane);
      Residues* value = powers - 2 * element;
      Residues* next = powers - element;
      for (std::size_t i = 0; i < 2 * n * element; ++i) field.keep(slots[i], field.get(slots[i]));
      for (std::size_t i = 0; i < element; ++i) {
        field.keep(powers[i], field.constant(i < point_group ? 1 : 0));
        field.keep(value[i], Number{});
      }
      for (Residues* power = powers + element; power < powers + program.longest * element;
           power += element) {
        for (std::size_t k = 0; k < n; ++k) {
          Sum sums[point_group];
          add_row_products(field, sums, times_x + k * element, power - element, n);
          for (std::size_t p = 0; p < point_group; ++p)
            field.keep(power[k * point_group + p], field.fold(sums[p]));
        }
      }
      Strided row = program.coefficients;
      for (std::size_t r = 0; r < program.row_count;
           row.data += program.lengths[r++] * row.stride) {
        const std::size_t length = program.lengths[r];
        for (std::size_t k = 0; k < n; ++k) {
          Sum sums[point_group];
          for (std::size_t i = 0; i < length; ++i) {
            const Number coefficient = field.get(row.data[i * row.stride]);
            const Residues* power = powers + i * element + k * point_group;
            for (std::size_t p = 0; p < point_group; ++p)
              sums[p].add(coefficient, field.recall(power[p]));
          }
          add_row_products(field, sums, times_y + k * element, value, n);
          for (std::size_t p = 0; p < point_group; ++p)
            field.keep(next[k * point_group + p], field.fold(sums[p]));
        }
        Residues* const spent = value;
        value = next;
        next = spent;
      }
      for (std::size_t i = 0; i < element; ++i) field.put(values[i], field.recall(value[i]));
    }
  }

  static void scatter_multiple(DelayedSum* sums, const Residues& factor, const Residues* row,
                               const std::uint32_t* columns, std::size_t count) {
    const Residues multiplier = factor;
    for (std::size_t i = 0; i < count; ++i) {
      DelayedSum& target = sums[columns[i]];
      for (std::size_t lane = 0; lane < lane_count; lane += width) {
        Sum sum{load(target.low.lane + lane), load(target.high.lane + lane)};
        sum.add(Lanes::number(load(multiplier.lane + lane)),
                Lanes::number(load(row[i].lane + lane)));
        sum = sum.plain();
        store(target.low.lane + lane, sum.low);
        store(target.high.lane + lane, sum.high);
      }
    }
  }

  static void gather_sums(const Residues& primes, Residues* out, DelayedSum* sums,
                          const std::uint32_t* columns, bool negate, std::size_t count) {
    for (std::size_t lane = 0; lane < lane_count; lane += width) {
      const Field field(primes, lane);
      for (std::size_t i = 0; i < count; ++i) {
        DelayedSum& sum = sums[columns[i]];
        const Number value = field.fold(Sum{load(sum.low.lane + lane), load(sum.high.lane + lane)});
        field.put(out[i], negate ? field.minus(value) : value);
        store(sum.low.lane + lane, Words{});
        store(sum.high.lane + lane, Words{});
      }
    }
  }

  static void scatter_block(BlockColumn* block, const BlockColumn& factors,
                            const std::uint64_t* row, const std::uint32_t* columns,
                            std::size_t count, std::uint64_t wrap) {
    Words multipliers[block_rows / width];
    for (std::size_t k = 0; k < block_rows / width; ++k)
      multipliers[k] = load(factors.row + k * width);
    const Words wraps = Words{} + wrap;
    for (std::size_t i = 0; i < count; ++i) {
      const Words entry = Words{} + row[i];
      std::uint64_t* target = block[columns[i]].row;
      for (std::size_t k = 0; k < block_rows / width; ++k) {
        const Words sum = load(target + k * width) + Isa::small_product(multipliers[k], entry);
        store(target + k * width, Isa::subtract_if_high(sum, wraps));
      }
    }
  }
};

// NOLINTEND(modernize-avoid-c-arrays)

}  // namespace tacit
