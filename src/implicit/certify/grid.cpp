#include "implicit/certify/grid.hpp"

#include "algebra/polynomial/terms.hpp"

#include <algorithm>
#include <cmath>

namespace tacit {
GridTest::GridTest(const Polynomial& f, std::span<const Polynomial> coordinates,
                   const GridShape& shape)
    : evaluators_(coordinates.begin(), coordinates.end()),
      is_polynomial_(is_constant(coordinates.back())),
      shape_(shape) {
  evaluators_.emplace_back(f);
}

double GridTest::cost(const Polynomial& f, std::span<const Polynomial> coordinates,
                      const GridShape& shape) {
  const auto products = [](const Polynomial& g) {
    const auto terms = static_cast<double>(g.size());
    return terms + 16 * std::sqrt(terms) + 10;  // the terms, their steps, the point
  };
  double sum = products(f);
  for (const Polynomial& g : coordinates) sum += products(g);
  return sum * shape.size * (active_kernels().prefers_split_moduli ? 0.5 : 1);
}

LaneField GridTest::field(std::size_t batch) const {
  // The nodes along a side must be distinct modulo each factor of a modulus, as if they were
  // divided by.
  const auto longest = static_cast<double>(std::ranges::max(shape_.sides));
  return LaneField::quickest(batch, std::max(longest, is_polynomial_ ? 0 : shape_.size));
}

ResidueVector GridTest::values_at(std::span<const ResidueVector> parameters,
                                  const Coefficients& coefficients, LaneField& field) const {
  std::vector<ResidueVector> point;
  for (std::size_t c = 0; c + 1 < evaluators_.size(); ++c)
    point.push_back(evaluators_[c].evaluate(field, coefficients[c], parameters));
  ResidueVector reciprocal = std::move(point.back());
  point.pop_back();
  if (is_polynomial_) {
    std::ranges::fill(reciprocal, field.inverse(reciprocal.front()));
  } else {
    field.invert(reciprocal);
  }
  for (ResidueVector& coordinate : point) field.multiply(coordinate, coordinate, reciprocal);
  return evaluators_.back().evaluate(field, coefficients.back(), point);
}

bool GridTest::passes_one_prime(LaneField& field, const Coefficients& coefficients, Random& random,
                                const Control& control) const {
  constexpr std::size_t grain = 16 * point_group;
  constexpr std::size_t most_at_once = 32 * grain * lane_count;
  const std::size_t n = shape_.sides.size();
  std::vector<Word> offsets(n);
  for (Word& offset : offsets) offset = random.below(Word{1} << 48);
  std::vector<std::size_t> exponent(n);
  for (bool has_more = true; has_more;) {
    std::vector<ResidueVector> parameters(n);
    for (std::size_t k = 0; has_more && k < most_at_once; ++k) {
      for (std::size_t p = 0; p < n; ++p) {
        // The lanes after the last point repeat an earlier one.
        if (k % (point_group * lane_count) == 0)
          parameters[p].resize(k / lane_count + point_group,
                               LaneField::constant(offsets[p] + exponent[p]));
        parameters[p][k / lane_count].lane[k % lane_count] = offsets[p] + exponent[p];
      }
      has_more = shape_.advance(exponent);
    }
    const auto values = [&](std::size_t begin, std::size_t end, LaneField& own) {
      std::vector<ResidueVector> part;
      part.reserve(n);
      for (const ResidueVector& all : parameters)
        part.emplace_back(all.data() + begin, all.data() + end);
      return values_at(part, coefficients, own);
    };
    if (!are_all_zero(parameters[0].size(), grain, field, control, values)) return false;
  }
  return true;
}

bool GridTest::passes(LaneField& field, Random& random, const Control& control) const {
  Coefficients all;
  for (const Evaluator& evaluator : evaluators_)
    all.push_back(evaluator.coefficients(field, control));
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    if (!field.lucky()[lane]) continue;
    Coefficients own = all;
    for (ResidueVector& vector : own) {
      for (Residues& x : vector) x = LaneField::constant(x.lane[lane]);
    }
    LaneField points = field.of_lane(lane);
    if (!passes_one_prime(points, own, random, control)) return false;
    // The denominator has vanished at a point.
    if (!points.lucky().all()) field.mark_unlucky(LaneSet().set(lane));
  }
  return true;
}

}  // namespace tacit
