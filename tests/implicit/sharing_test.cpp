#include "implicit/implicitize.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

#include <algorithm>

namespace tacit::testing {
namespace {

/// The net with its axes permuted, scaled and shifted, and its points listed in another way.
Patch moved_copy(const Patch& patch, Random& random) {
  const unsigned m = patch.degrees()[0];
  const unsigned n = patch.degrees()[1];
  const std::uint64_t way = random.below(8);
  std::array<std::size_t, 3> axes{0, 1, 2};
  for (std::uint64_t k = random.below(6); k > 0; --k) std::ranges::next_permutation(axes);
  std::array<std::array<Rational, 2>, 3> changes;
  for (auto& [slope, offset] : changes) {
    slope = Rational(1 + random.below(3)) / (1 + random.below(3)) * (random.below(2) > 0 ? 1 : -1);
    offset = Rational(random.below(3)) / 7;
  }
  std::vector<ControlPoint> points(patch.control_points().size());
  for (unsigned i = 0; i <= m; ++i) {
    for (unsigned j = 0; j <= n; ++j) {
      const ControlPoint& given =
          patch.control_points()[(way % 2 > 0 ? m - i : i) * (n + 1) + (way % 4 > 1 ? n - j : j)];
      ControlPoint& own = points[way > 3 ? j * (m + 1) + i : i * (n + 1) + j];
      own.weight = 3 * given.weight;
      for (std::size_t a = 0; a < 3; ++a)
        own.position.at(axes.at(a)) = changes.at(a)[0] * given.position.at(a) + changes.at(a)[1];
    }
  }
  return way > 3 ? Patch(n, m, points) : Patch(m, n, points);
}

Implicitization beside(Shelves& shelves, const Patch& patch, ImplicitizeOptions options = {}) {
  options.keeps_stats = true;
  return implicitize(patch, options, shelves, {});
}

bool is_shared(const Implicitization& result) {
  return result.stats.value().route_name == "shared";
}

}  // namespace

TEST_CASE("A moved copy of a net takes over the equation that it would get alone") {
  Random random(GENERATE(range(0U, 24U)));
  const auto m = static_cast<unsigned>(1 + random.below(2));
  const auto n = static_cast<unsigned>(1 + random.below(2));
  std::vector<ControlPoint> points =
      random_points(random, std::size_t{m + 1} * (n + 1), random.below(2) > 0);
  if (random.below(6) == 0) {
    for (ControlPoint& point : points) point.position[1] = 5;
  }
  const Patch patch(m, n, points);
  Shelves shelves;
  CHECK_FALSE(is_shared(beside(shelves, patch)));
  const Patch copy = moved_copy(patch, random);
  const Implicitization shared = beside(shelves, copy);
  const Implicitization alone = implicitize(copy);
  CHECK(is_shared(shared));
  CHECK(texts(shared.equations) == texts(alone.equations));
  CHECK(shared.proof == alone.proof);

  // The lowest words of these numbers are the same, and so are their hashes.
  points.back().position[0] += Integer(1) << 64;
  CHECK_FALSE(is_shared(beside(shelves, Patch(m, n, points))));
  points.back().weight *= 2;
  CHECK_FALSE(is_shared(beside(shelves, Patch(m, n, points))));
}

TEST_CASE("The teapot has ten nets that are no images of each other") {
  Shelves shelves;
  const auto takes_over = [&](const Patch& patch) { return is_shared(beside(shelves, patch)); };
  CHECK(std::ranges::count_if(teapot(), takes_over) == 22);
}

TEST_CASE("No equation is taken over by a walk, without sharing, or above the size limit") {
  Shelves shelves;
  CHECK(beside(shelves, teapot()[0]).status == Status::certified);
  ImplicitizeOptions alone;
  alone.shares_traces = false;
  ImplicitizeOptions limited;
  limited.size_limit = 10;
  ImplicitizeOptions modular;
  modular.modulus = 32003;
  for (const ImplicitizeOptions& options : {by(Method::walk), alone, limited, modular})
    CHECK_FALSE(is_shared(beside(shelves, teapot()[1], options)));
  CHECK(is_shared(beside(shelves, teapot()[1])));
}

}  // namespace tacit::testing
