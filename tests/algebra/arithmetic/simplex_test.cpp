#include "algebra/arithmetic/simplex.hpp"

#include "base/random.hpp"
#include "support/testing.hpp"

namespace tacit::testing {
namespace {

constexpr std::size_t watched_lane = 5;

/// Term by term, for the polynomial that has every `width`-th of the coefficients.
Word simplex_value(const Simplex& simplex, const Residues* coefficients, std::size_t width,
                   const std::array<Word, 3>& point, const WordField& field) {
  Word sum = 0;
  for (std::size_t t = 0; t < simplex.size(); ++t) {
    Word term = coefficients[t * width].lane[watched_lane];
    for (std::size_t v = 0; v < simplex.dimension(); ++v)
      term = field.multiply(term, field.power(point.at(v), simplex.points()[t].at(v)));
    sum = field.add(sum, term);
  }
  return sum;
}

ResidueVector random_constants(std::size_t count, Random& random) {
  ResidueVector values(count);
  for (Residues& value : values) value = LaneField::constant(random.below(Word{1} << 49));
  return values;
}

}  // namespace

TEST_CASE("The interpolant on a simplex takes the given values") {
  LaneField field(0, *GENERATE(from_range(supported_kernels())));
  const auto [dimension, degree, width] = GENERATE(table<std::size_t, Exponent, std::size_t>(
      {{1, 0, 1}, {1, 9, 6}, {2, 1, 3}, {2, 7, 5}, {2, 22, 1}, {3, 6, 2}, {3, 22, 1}}));
  const WordField words(field.primes().lane[watched_lane]);
  const Simplex simplex(dimension, degree, on_threads(2));
  Random random(5);
  const ResidueVector values = random_constants(simplex.size() * width, random);
  const std::array<Word, 3> origin{17, 1'000'003, 5};
  ResidueVector coefficients = values;
  simplex.interpolate(coefficients, std::span(origin).first(dimension), field);
  for (int trial = 0; trial < 8; ++trial) {
    const std::size_t at = random.below(values.size());
    const auto [i, j, k] = simplex.points()[at / width];
    CHECK(simplex_value(simplex, &coefficients[at % width], width,
                        {origin[0] + i, origin[1] + j, origin[2] + k},
                        words) == values[at].lane[watched_lane]);
  }
}

TEST_CASE("A shear substitutes for all variables but the last") {
  const LaneField field(0, *GENERATE(from_range(supported_kernels())));
  const std::size_t dimension = GENERATE(2U, 3U);
  const WordField words(field.primes().lane[watched_lane]);
  const Simplex simplex(dimension, 22, on_threads(2));
  Random random(6);
  const ResidueVector before = random_constants(simplex.size(), random);
  ResidueVector after = before;
  simplex.shear(after, std::array<Word, 2>{3, 5}, field);
  const std::array<Word, 3> point{1000, 100, 7};
  const std::array<Word, 3> moved =
      dimension == 2 ? std::array<Word, 3>{700, 100, 0} : std::array<Word, 3>{979, 65, 7};
  CHECK(simplex_value(simplex, after.data(), 1, point, words) ==
        simplex_value(simplex, before.data(), 1, moved, words));
}

}  // namespace tacit::testing
