#include "certify/grid.hpp"

#include "polynomial/terms.hpp"

#include <algorithm>
#include <cmath>

namespace tacit {
namespace {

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

}  // namespace

double GridTest::cost(const Polynomial& f, std::span<const std::size_t> sides) {
  const auto terms = static_cast<double>(f.size());
  double products = terms + 16 * std::sqrt(terms) + 50;  // the terms, their steps, the point
  for (const std::size_t side : sides) products *= static_cast<double>(side);
  return products;
}

bool GridTest::passes(LaneField& field, Random& random, const Control& control) const {
  const Grid grid(coordinates_, sides_, field, random);
  const ResidueVector coefficients = evaluator_.coefficients(field, control);
  return are_all_zero(grid.size(), 256, field, control,
                      [&](std::size_t begin, std::size_t end, LaneField& own) {
                        return evaluator_.evaluate(own, coefficients, grid.points(begin, end, own));
                      });
}

}  // namespace tacit
