#include "certify/vanishing.hpp"

#include "arithmetic/crt.hpp"
#include "certify/evaluator.hpp"
#include "polynomial/algebra.hpp"
#include "runtime/parallel.hpp"
#include "runtime/random.hpp"

#include <algorithm>
#include <atomic>
#include <bit>

namespace tacit {
namespace {

/// Logarithms to base 2 are integers in units of 1/16, and are rounded up.
using Logarithm = __uint128_t;
constexpr unsigned units_per_bit = 16;

Logarithm logarithm_above(const Integer& x) {
  constexpr std::size_t leading_bits = 32;
  const std::size_t dropped = std::max(bit_length(x), leading_bits) - leading_bits;
  Integer leading = (x >> dropped) + (dropped > 0 ? 1 : 0);
  mpz_pow_ui(leading.get_mpz_t(), leading.get_mpz_t(), units_per_bit);
  return Logarithm{dropped} * units_per_bit + bit_length(leading);
}

/// The largest, over the terms c x^a of f, of own(c) + sum a_i cost_i + (deg f - |a|) cost_last.
template <class Own>
Logarithm heaviest_term(const Polynomial& f, std::span<const Logarithm> costs, Own own) {
  const std::uint64_t degree = f.degree();
  Logarithm heaviest = 0;
  for (std::size_t t = 0; t < f.size(); ++t) {
    const ExponentSpan exponents = f.exponents(t);
    Logarithm sum = own(f.coefficient(t)) + (degree - total_degree(exponents)) * costs.back();
    for (std::size_t v = 0; v < exponents.size(); ++v) sum += exponents[v] * costs[v];
    heaviest = std::max(heaviest, sum);
  }
  return heaviest;
}

/// A bound on the coefficients of G: the 1-norm is subadditive and submultiplicative.
Logarithm height_bound(const Polynomial& f, std::span<const Polynomial> coordinates) {
  std::vector<Logarithm> norms;
  for (const Polynomial& g : coordinates) norms.push_back(logarithm_above(one_norm(g)));
  const auto size = [](const Integer& c) { return Logarithm{bit_length(c)} * units_per_bit; };
  return heaviest_term(f, norms, size) + logarithm_above(f.size());
}

/// For each parameter, one more than a bound on the degree of G.
std::vector<std::size_t> grid_sides(const Polynomial& f, std::span<const Polynomial> coordinates) {
  std::vector<std::size_t> sides;
  for (std::size_t parameter = 0; parameter < coordinates.front().variable_count(); ++parameter) {
    std::vector<Logarithm> degrees;
    for (const Polynomial& g : coordinates) degrees.push_back(degree_in(g, parameter));
    // Both degrees are below 2^31, so their product fits.
    sides.push_back(static_cast<std::size_t>(heaviest_term(f, degrees, [](auto&) { return 0U; })) +
                    1);
  }
  return sides;
}

/// Whether expanding G is the better proof: for monomial maps and for many parameters.
bool is_grid_wasteful(std::span<const std::size_t> sides, std::span<const Polynomial> coordinates) {
  double points = 1;
  for (const std::size_t side : sides) points *= static_cast<double>(side);
  const bool is_sparse =
      std::ranges::all_of(coordinates, [](const auto& g) { return g.size() <= 2; });
  return points > (is_sparse ? 1e4 : 1e8);
}

/// The image of a grid of parameters modulo one batch of primes. Parameter p takes the values
/// offsets[p] + i for i below sides[p]; these are distinct modulo every lane prime.
class Grid {
 public:
  Grid(std::span<const Polynomial> coordinates, std::span<const std::size_t> sides,
       LaneField& field, Random& random)
      : coordinates_(coordinates), sides_(sides), is_rational_(!is_constant(coordinates.back())) {
    for (const std::size_t side : sides) {
      size_ *= side;
      offsets_.push_back(random.below(Word{1} << 48));
    }
    const Residues scale = is_rational_
                               ? LaneField::one
                               : field.inverse(field.reduce(coordinates.back().coefficient(0)));
    for (const Polynomial& g : coordinates) {
      ResidueVector& residues = coefficients_.emplace_back(g.size());
      for (std::size_t t = 0; t < g.size(); ++t) residues[t] = field.reduce(g.coefficient(t));
      field.multiply(residues, residues, scale);
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// The coordinates at the points from `begin` to `end`, and at the last again until their number
  /// is a multiple of `point_group`. A lane in which the denominator vanishes becomes unlucky.
  std::vector<ResidueVector> points(std::size_t begin, std::size_t end, LaneField& field) const {
    const std::size_t width = sides_.back();
    const std::size_t first_row = begin / width;
    const std::size_t row_count = (end - 1) / width + 1 - first_row;
    const std::size_t padded = (end - begin + point_group - 1) / point_group * point_group;
    ResidueVector last(end - begin);
    for (std::size_t i = begin; i < end; ++i) {
      last[i - begin] = LaneField::constant(offsets_.back() + i % width);
    }

    std::vector<ResidueVector> values(coordinates_.size() - (is_rational_ ? 0 : 1));
    for (std::size_t c = 0; c < values.size(); ++c) {
      const std::vector<ResidueVector> on_rows = restrict_to_rows(c, first_row, row_count, field);
      values[c].resize(end - begin);
      for (std::size_t row = 0; row < row_count; ++row) {
        const std::size_t from = std::max(begin, (first_row + row) * width) - begin;
        const std::size_t to = std::min(end, (first_row + row + 1) * width) - begin;
        const std::span<Residues> part = std::span(values[c]).subspan(from, to - from);
        std::ranges::fill(part, on_rows.back()[row]);
        for (std::size_t k = on_rows.size() - 1; k-- > 0;) {
          field.multiply_add(part, part.data(), &last[from], on_rows[k][row]);
        }
      }
      values[c].resize(padded, Residues(values[c].back()));
    }
    if (is_rational_) {
      ResidueVector reciprocal = std::move(values.back());
      values.pop_back();
      field.invert(reciprocal);
      for (ResidueVector& value : values) field.multiply(value, value, reciprocal);
    }
    return values;
  }

 private:
  /// Coordinate c as a polynomial in the last parameter: for each power, its coefficient on each
  /// row.
  [[nodiscard]] std::vector<ResidueVector> restrict_to_rows(std::size_t c, std::size_t first_row,
                                                            std::size_t row_count,
                                                            const LaneField& field) const {
    const Polynomial& g = coordinates_[c];
    const std::size_t last = sides_.size() - 1;
    std::vector<std::vector<ResidueVector>> powers(last);
    for (std::size_t p = 0, period = 1; p < last; period *= sides_[p++]) {
      ResidueVector nodes(row_count);
      for (std::size_t row = 0; row < row_count; ++row) {
        nodes[row] = LaneField::constant(offsets_[p] + (first_row + row) / period % sides_[p]);
      }
      powers[p].assign(degree_in(g, p), nodes);
      for (std::size_t k = 1; k < powers[p].size(); ++k)
        field.multiply(powers[p][k], powers[p][k - 1], nodes);
    }
    std::vector<ResidueVector> result(degree_in(g, last) + 1, ResidueVector(row_count));
    ResidueVector term(row_count);
    for (std::size_t t = 0; t < g.size(); ++t) {
      std::ranges::fill(term, coefficients_[c][t]);
      for (std::size_t p = 0; p < last; ++p) {
        if (g.exponents(t)[p] > 0) field.multiply(term, term, powers[p][g.exponents(t)[p] - 1]);
      }
      ResidueVector& sum = result[g.exponents(t)[last]];
      field.multiply_add(sum, term, LaneField::one, sum);
    }
    return result;
  }

  std::span<const Polynomial> coordinates_;
  std::span<const std::size_t> sides_;
  bool is_rational_;
  std::size_t size_ = 1;
  std::vector<Word> offsets_;
  std::vector<ResidueVector> coefficients_;
};

/// The number of the batch's primes modulo which G is shown to be zero.
/// Nothing, if it is shown not to be zero modulo one of them.
std::optional<std::size_t> count_vanishing(const Evaluator& evaluator, const Grid& grid,
                                           const LaneField& field, const Control& control) {
  const ResidueVector coefficients = evaluator.coefficients(field, control);
  std::atomic<unsigned long> lucky = field.lucky().to_ulong();
  std::atomic<bool> is_refuted = false;
  parallel_ranges(grid.size(), 256, control, [&](std::size_t begin, std::size_t end) {
    if (is_refuted) return;
    LaneField own = field;
    LaneSet nonzero;
    for (const Residues& value :
         evaluator.evaluate(own, coefficients, grid.points(begin, end, own))) {
      nonzero |= nonzero_lanes(value);
    }
    if ((nonzero & own.lucky()).any()) is_refuted = true;
    lucky &= own.lucky().to_ulong();
  });
  if (is_refuted) return std::nullopt;
  return LaneSet(lucky).count();
}

}  // namespace

bool vanishes_on(const Polynomial& f, const Parametrization& parametrization,
                 const Control& control) {
  if (is_constant(f)) return f.is_zero();
  const std::vector<Polynomial> coordinates = parametrization.homogeneous_coordinates();
  const std::vector<std::size_t> sides = grid_sides(f, coordinates);
  if (is_grid_wasteful(sides, coordinates))
    return substitute(homogenized(f), coordinates).is_zero();

  constexpr Logarithm per_prime = lane_bits * units_per_bit - 1;  // rounded down
  const Logarithm needed = height_bound(f, coordinates);
  const Evaluator evaluator(f);
  Random random(f.size());
  Logarithm covered = 0;
  for (std::size_t batch = 0; covered <= needed; ++batch) {
    LaneField field(batch);
    const Grid grid(coordinates, sides, field, random);
    const std::optional<std::size_t> primes = count_vanishing(evaluator, grid, field, control);
    if (!primes) return false;
    covered += *primes * per_prime;
  }
  return true;
}

}  // namespace tacit
