#include "algebra/arithmetic/big_float.hpp"
#include "algebra/arithmetic/crt.hpp"
#include "algebra/arithmetic/doubles.hpp"
#include "algebra/arithmetic/multimodular.hpp"
#include "algebra/arithmetic/primes.hpp"
#include "base/parallel.hpp"
#include "support/testing.hpp"

namespace tacit::testing {
namespace {

IntegerVector long_integers(std::size_t count, mp_bitcnt_t bits) {
  gmp_randclass random(gmp_randinit_default);
  IntegerVector integers;
  for (std::size_t i = 0; i < count; ++i)
    integers.emplace_back(random.get_z_bits(bits) * (i % 3 == 1 ? -1 : 1));
  integers.emplace_back(0);
  integers.emplace_back(1);
  return integers;
}

/// What the driver makes of the images of `integers`, which `spoil` may change.
template <class Spoil>
IntegerVector recovered(const IntegerVector& integers, Spoil spoil, std::size_t likely_bits = 0) {
  const auto source = [&](LaneField& field) {
    ResidueVector image;
    for (const Integer& x : integers) image.push_back(field.reduce(x));
    field.multiply(image, image, field.inverse(image.front()));
    spoil(field, image);
    return LaneImage{image};
  };
  IntegerVector result;
  const auto accept = [&](std::vector<IntegerVector>& vectors) {
    return (result = vectors.front()) == integers;
  };
  Stopwatch stopwatch;
  return reconstruct_vectors({.image = source, .likely_bits = likely_bits}, accept, 0,
                             on_threads(2), stopwatch)
             ? IntegerVector()
             : result;
}

}  // namespace

TEST_CASE("Chinese remaindering gives the integer of least magnitude") {
  const ChineseRemainder remainder(std::array<Word, 3>{3, 5, 7});
  for (long x = -52; x <= 52; ++x) {
    const auto residue = [x](long prime) { return static_cast<Word>((x % prime + prime) % prime); };
    REQUIRE(remainder.combine(std::array{residue(3), residue(5), residue(7)}) == x);
  }
}

TEST_CASE("The driver recovers vectors of any length of entry") {
  const IntegerVector integers = long_integers(40, GENERATE(5U, 190U, 390U, 5000U));
  CHECK(recovered(integers, [](LaneField&, ResidueVector&) {}) == integers);
}

TEST_CASE("A guess at the length of the entries does not change the result") {
  const IntegerVector integers = long_integers(40, 1500);
  CHECK(recovered(
            integers, [](LaneField&, ResidueVector&) {}, GENERATE(900U, 9000U)) == integers);
}

TEST_CASE("Primes that divide the denominator cost time only") {
  IntegerVector integers = long_integers(5, 100);
  for (const Word prime : lane_primes(0).lane) integers.front() *= prime;
  integers.front() *= lane_primes(1).lane[2];
  CHECK(recovered(integers, [](LaneField&, ResidueVector&) {}) == integers);
}

TEST_CASE("A prime that gives a wrong image unnoticed is outgrown") {
  const IntegerVector integers = long_integers(5, 900);
  const auto spoil = [](LaneField& field, ResidueVector& image) {
    for (std::size_t lane = 0;
         lane < lane_count && field.primes().lane[0] == lane_primes(0).lane[0]; ++lane)
      image[2].lane[lane] /= 3;
  };
  CHECK(recovered(integers, spoil) == integers);
}

TEST_CASE("The common modulus holds no prime whose image the result does not match") {
  const IntegerVector integers = long_integers(5, 900);
  const bool is_noticed = GENERATE(false, true);
  const Word spoilt = lane_primes(0).lane[3];
  const auto source = [&](LaneField& field) {
    ResidueVector image;
    for (const Integer& x : integers) image.push_back(field.reduce(x));
    field.multiply(image, image, field.inverse(image.front()));
    if (field.primes().lane[3] == spoilt) {
      image[2].lane[3] /= 3;
      field.mark_unlucky(LaneSet().set(3, is_noticed));
    }
    return LaneImage{image};
  };
  Integer modulus;
  const auto accept = [&](std::vector<IntegerVector>& vectors) { return vectors[0] == integers; };
  Stopwatch stopwatch;
  REQUIRE_FALSE(
      reconstruct_vectors({.image = source, .common_modulus = &modulus}, accept, 0, {}, stopwatch));
  CHECK(bit_length(modulus) > 900);
  CHECK(modulus % spoilt != 0);
}

TEST_CASE("A source without lucky primes is given up") {
  CHECK(recovered({1, 2}, [](LaneField& field, ResidueVector&) {
          field.mark_unlucky(field.lucky());
        }).empty());
}

TEST_CASE("Floats are rationalized when they have the digits, and only then") {
  IntegerVector integers = long_integers(6, 100);
  std::erase(integers, 0);
  const auto guess = [&](mpfr_prec_t precision) {
    FloatVector values(integers.size(), precision);
    for (std::size_t i = 0; i < integers.size(); ++i)
      mpfr_set_q(values[i], Rational(Rational(integers[i]) / integers[0]).get_mpq_t(), MPFR_RNDN);
    return rationalize(values);
  };
  CHECK(guess(260).value() == integers);
  CHECK_FALSE(guess(120).has_value());
}

TEST_CASE("A double gives back the decimal that it was read from") {
  CHECK(shortest_decimal(-0.0008819602) == Rational(-8819602) / 10000000000);
  CHECK(shortest_decimal(1.5e22) == 15 * power_of_ten(21));
  CHECK(shortest_decimal(0) == 0);
  CHECK(nearest_double(power_of_ten(-30)) == 1e-30);
}

}  // namespace tacit::testing
