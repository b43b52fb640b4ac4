#pragma once

#include "arithmetic/kernels.hpp"

namespace tacit {

// NOLINTBEGIN(modernize-avoid-c-arrays): see kernels.hpp

/// The kernels, written once over an instruction set. `Isa` must have internal linkage, and gives:
///
///   Vector, width             `width` unsigned 64-bit lanes, with the usual operators
///   add_product(low, high, a, b)   adds bits 0..51 and 52..103 of a * b, for a, b < 2^52
///   small_product(a, b)       a * b, for a, b < 2^32
///   add_small_product(c, a, b)     c + a * b, for a, b < 2^32 and a * b < 2^52
///   subtract_once(x, p)       x - p if x >= p, else x, for x < 2^63
///   subtract_if_high(x, w)    x - w if x >= 2^63, else x
template <class Isa>
class KernelBodies {
 public:
  static constexpr Kernels table(const char* name) {
    return {name,          &multiply_add, &multiply_matrices, &reduce_limbs,     &transform_fibres,
            &resultants,   &evaluate,     &evaluate_in_rings, &scatter_multiple, &gather_sums,
            &scatter_block};
  }

 private:
  using Vector = typename Isa::Vector;
  static constexpr std::size_t width = Isa::width;

  static Vector load(const std::uint64_t* from) {
    Vector v;
    __builtin_memcpy(&v, from, sizeof v);
    return v;
  }
  static void store(std::uint64_t* to, Vector v) { __builtin_memcpy(to, &v, sizeof v); }

  struct Sum {
    Vector low{};
    Vector high{};
    void add(Vector a, Vector b) { Isa::add_product(low, high, a, b); }
  };

  /// Arithmetic in `width` of the eight lanes, from lane `first`.
  class Field {
   public:
    Field(const Residues& primes, std::size_t first)
        : first_(first), prime_(get(primes)), gap_((mask + 1) - prime_) {}

    [[nodiscard]] Vector get(const Residues& x) const { return load(x.lane + first_); }
    void put(Residues& x, Vector v) const { store(x.lane + first_, v); }

    /// A number congruent to -x, from 1 to the prime: fit to be a factor, but not a result.
    [[nodiscard]] Vector minus(Vector x) const { return prime_ - x; }
    [[nodiscard]] Vector negate(Vector x) const { return Isa::subtract_once(minus(x), prime_); }

    /// A congruent number below twice the prime, for high < 2^52: fit to be a factor. Since
    /// 2^52 = 4 gap, the first fold leaves high < 2^24, and the second less than 2^50 + 2^49.
    [[nodiscard]] Vector fold(Sum sum) const {
      Sum folded{sum.low, Vector{}};
      folded.add(sum.high, gap_ << 2);
      const Vector top = (folded.low >> lane_bits) + (folded.high << 2);
      return Isa::add_small_product(folded.low & mask, top, gap_);
    }
    /// The same for any sum.
    [[nodiscard]] Vector fold_long(Sum sum) const {
      return fold({sum.low, Isa::add_small_product(sum.high & mask, sum.high >> lane_bits, gap_)});
    }
    /// The residue of a folded number.
    [[nodiscard]] Vector settle(Vector x) const { return Isa::subtract_once(x, prime_); }
    [[nodiscard]] Vector reduce(Sum sum) const { return settle(fold_long(sum)); }

    [[nodiscard]] Vector multiply(Vector a, Vector b, Vector plus = Vector{}) const {
      Sum sum{plus, Vector{}};
      sum.add(a, b);
      return settle(fold(sum));
    }

   private:
    static constexpr std::uint64_t mask = (std::uint64_t{1} << lane_bits) - 1;
    std::size_t first_;
    Vector prime_;
    Vector gap_;
  };

  static void multiply_add(const Residues& primes, Residues* out, Strided a, Strided b, Strided c,
                           bool subtract, std::size_t count) {
    for (std::size_t lane = 0; lane < lane_count; lane += width) {
      const Field field(primes, lane);
      for (std::size_t i = 0; i < count; ++i) {
        const Vector left = field.get(a.data[i * a.stride]);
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
      const Vector left = field.get(row.data[k * row.stride]);
      for (std::size_t j = 0; j < Count; ++j) {
        sums[j].add(left, field.get(b.data[k * b.row_stride + j * b.column_stride]));
      }
      if (k % max_delayed_products == max_delayed_products - 1) {
        for (Sum& sum : sums) sum = {field.reduce(sum), Vector{}};
      }
    }
    for (std::size_t j = 0; j < Count; ++j) field.put(out[j], field.reduce(sums[j]));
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
      Vector total{};
      for (std::size_t at = 0; at < count;) {
        Sum sums[2] = {{total, Vector{}}, {}};
        for (std::size_t triple = 0; triple < most_triples && at < count; ++triple, at += 3) {
          const std::uint64_t a = limbs[at];
          const std::uint64_t b = at + 1 < count ? limbs[at + 1] : 0;
          const std::uint64_t c = at + 2 < count ? limbs[at + 2] : 0;
          const std::uint64_t digits[4] = {a, a >> 48 | b << 16, b >> 32 | c << 32, c >> 16};
          for (std::size_t k = 0; k < 4; ++k)
            sums[k % 2].add(Vector{} + (digits[k] & mask), field.get(powers[at / 3 * 4 + k]));
        }
        total = field.reduce({sums[0].low + sums[1].low, sums[0].high + sums[1].high});
      }
      field.put(out, negate ? field.negate(total) : total);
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
        const Vector entry =
            field.get(matrix.data[row * matrix.row_stride + k * matrix.column_stride]);
        for (std::size_t f = 0; f < Count; ++f)
          sums[f].add(entry, field.get(data[indices[f * length + k]]));
        if (k % max_delayed_products == max_delayed_products - 1) {
          for (Sum& sum : sums) sum = {field.reduce(sum), Vector{}};
        }
      }
      for (std::size_t f = 0; f < Count; ++f)
        field.put(data[indices[f * length + row]], field.reduce(sums[f]));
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
  /// only folded, and `point_group` apart. Then Res(a, b) = Res(b, remainder) / lead(b)^(2k - 2).
  static void pseudo_remainders(const Field& field, Residues* a, const Residues* b, std::size_t k) {
    constexpr std::size_t n = point_group;
    Vector square[n];
    Vector slope[n];
    Vector offset[n];
    for (std::size_t p = 0; p < n; ++p) {
      const Vector lead_a = field.get(a[(k + 1) * n + p]);
      const Vector lead_b = field.settle(field.get(b[k * n + p]));
      square[p] = field.multiply(lead_b, lead_b);
      slope[p] = field.minus(field.multiply(lead_a, lead_b));
      Sum sum;
      sum.add(lead_a, field.get(b[(k - 1) * n + p]));
      sum.add(field.minus(lead_b), field.get(a[k * n + p]));
      offset[p] = field.fold(sum);
    }
    Vector previous[n] = {};
    for (std::size_t i = 0; i < k; ++i) {
      for (std::size_t p = 0; p < n; ++p) {
        const Vector current = field.get(b[i * n + p]);
        Sum sum;
        sum.add(square[p], field.get(a[i * n + p]));
        sum.add(slope[p], previous[p]);
        sum.add(offset[p], current);
        field.put(a[i * n + p], field.fold(sum));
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
      Vector leads[n];
      Vector scale[n];
      for (std::size_t p = 0; p < n; ++p) {
        const PolynomialPair& pair = pairs[p];
        const Vector weight = field.get(*pair.weight);
        for (std::size_t i = 0; i <= degree; ++i) field.put(a[i * n + p], field.get(pair.first[i]));
        for (std::size_t i = 0; i < degree; ++i) {
          field.put(b[i * n + p], field.multiply(weight, field.get(pair.second[i]),
                                                 field.minus(field.get(pair.third[i]))));
        }
        leads[p] = scale[p] = Vector{} + 1;
      }
      for (std::size_t k = degree - 1; k >= 1; --k) {
        for (std::size_t p = 0; p < n && k >= 2; ++p) {
          leads[p] = field.multiply(leads[p], field.get(b[k * n + p]));
          scale[p] = field.multiply(scale[p], leads[p]);
        }
        pseudo_remainders(field, a, b, k);
        Residues* const remainder = a;
        a = b;
        b = remainder;
      }
      for (std::size_t p = 0; p < n; ++p) {
        field.put(numerators[p], field.settle(field.get(b[p])));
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
          const Vector coefficient = field.get(program.coefficients[term]);
          const Residues* monomial = slots + program.term_slots[term] * n;
          for (std::size_t p = 0; p < n; ++p) sums[p].add(coefficient, field.get(monomial[p]));
        }
        const Residues* factor = slots + program.runs[r].slot * n;
        for (std::size_t p = 0; p < n; ++p) {
          totals[p].add(field.reduce(sums[p]), field.get(factor[p]));
        }
        if (r % max_delayed_products == max_delayed_products - 1) {
          for (Sum& total : totals) total = {field.reduce(total), Vector{}};
        }
      }
      for (std::size_t p = 0; p < n; ++p) field.put(values[p], field.reduce(totals[p]));
    }
  }

  /// Adds to each sum the dot product of a matrix row and a vector, both interleaved.
  static void add_row_products(const Field& field, Sum (&sums)[point_group], const Residues* row,
                               const Residues* vector, std::size_t length) {
    for (std::size_t i = 0; i < length * point_group; i += point_group) {
      for (std::size_t p = 0; p < point_group; ++p) {
        sums[p].add(field.get(row[i + p]), field.get(vector[i + p]));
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
      for (std::size_t i = 0; i < element; ++i) {
        field.put(powers[i], Vector{} + (i < point_group ? 1 : 0));
        field.put(value[i], Vector{});
      }
      for (Residues* power = powers + element; power < powers + program.longest * element;
           power += element) {
        for (std::size_t k = 0; k < n; ++k) {
          Sum sums[point_group];
          add_row_products(field, sums, times_x + k * element, power - element, n);
          for (std::size_t p = 0; p < point_group; ++p)
            field.put(power[k * point_group + p], field.fold_long(sums[p]));
        }
      }
      Strided row = program.coefficients;
      for (std::size_t r = 0; r < program.row_count;
           row.data += program.lengths[r++] * row.stride) {
        const std::size_t length = program.lengths[r];
        for (std::size_t k = 0; k < n; ++k) {
          Sum sums[point_group];
          for (std::size_t i = 0; i < length; ++i) {
            const Vector coefficient = field.get(row.data[i * row.stride]);
            const Residues* power = powers + i * element + k * point_group;
            for (std::size_t p = 0; p < point_group; ++p)
              sums[p].add(coefficient, field.get(power[p]));
          }
          add_row_products(field, sums, times_y + k * element, value, n);
          for (std::size_t p = 0; p < point_group; ++p)
            field.put(next[k * point_group + p], field.fold_long(sums[p]));
        }
        Residues* const spent = value;
        value = next;
        next = spent;
      }
      for (std::size_t i = 0; i < element; ++i)
        field.put(values[i], field.settle(field.get(value[i])));
    }
  }

  static void scatter_multiple(DelayedSum* sums, const Residues& factor, const Residues* row,
                               const std::uint32_t* columns, std::size_t count) {
    const Residues multiplier = factor;
    for (std::size_t i = 0; i < count; ++i) {
      DelayedSum& target = sums[columns[i]];
      for (std::size_t lane = 0; lane < lane_count; lane += width) {
        Sum sum{load(target.low.lane + lane), load(target.high.lane + lane)};
        sum.add(load(multiplier.lane + lane), load(row[i].lane + lane));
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
        const Vector value = field.reduce({field.get(sum.low), field.get(sum.high)});
        field.put(out[i], negate ? field.negate(value) : value);
        field.put(sum.low, Vector{});
        field.put(sum.high, Vector{});
      }
    }
  }

  static void scatter_block(BlockColumn* block, const BlockColumn& factors,
                            const std::uint64_t* row, const std::uint32_t* columns,
                            std::size_t count, std::uint64_t wrap) {
    Vector multipliers[block_rows / width];
    for (std::size_t k = 0; k < block_rows / width; ++k)
      multipliers[k] = load(factors.row + k * width);
    const Vector wraps = Vector{} + wrap;
    for (std::size_t i = 0; i < count; ++i) {
      const Vector entry = Vector{} + row[i];
      std::uint64_t* target = block[columns[i]].row;
      for (std::size_t k = 0; k < block_rows / width; ++k) {
        const Vector sum = load(target + k * width) + Isa::small_product(multipliers[k], entry);
        store(target + k * width, Isa::subtract_if_high(sum, wraps));
      }
    }
  }
};

// NOLINTEND(modernize-avoid-c-arrays)

}  // namespace tacit
