#include "solid/polynomial/trivariate.hpp"

#include "solid/query/rule_walk.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

#include <algorithm>

namespace tacit::testing {
namespace {

/// With so few bits that products of four are exact.
Vector3 coarse_vector(Random& random) {
  return mapped(Vector3{}, [&](double) { return static_cast<double>(random.below(65)) / 32 - 1; });
}

Vector3 fine_vector(Random& random) {
  return mapped(Vector3{}, [&](double) { return 2 * random.uniform() - 1; });
}

VectorOf<Rational> in_rationals(const Vector3& v) {
  return mapped(v, [](double x) { return Rational(x); });
}

/// A product of planes, whose values, slopes and roots have formulas in rationals.
struct PlaneProduct {
  PlaneProduct(unsigned degree, Random& random) : f{0, coarse_vector(random), {1}} {
    for (unsigned k = 0; k < degree; ++k) {
      const Vector3 normal = coarse_vector(random) + Vector3{1.0 / 64, 0, 0};
      const double level = coarse_vector(random)[0];
      f = f * solid::Trivariate{1, f.origin, {level, normal[0], normal[1], normal[2]}};
      planes.emplace_back(in_rationals(normal), level - dot(normal, f.origin));
    }
  }

  /// The value, and the derivative along a direction.
  [[nodiscard]] std::pair<Rational, Rational> at(const Vector3& point,
                                                 const Vector3& direction = {}) const {
    Rational value = 1;
    Rational slope = 0;
    for (const auto& [normal, level] : planes) {
      const Rational factor = dot(normal, in_rationals(point)) + level;
      slope = slope * factor + value * dot(normal, in_rationals(direction));
      value *= factor;
    }
    return {value, slope};
  }

  [[nodiscard]] std::vector<double> roots(const Vector3& start, const Vector3& direction,
                                          double from, double to) const {
    std::vector<double> all;
    for (const auto& [normal, level] : planes) {
      const Rational t =
          -(dot(normal, in_rationals(start)) + level) / dot(normal, in_rationals(direction));
      if (t > from && t < to) all.push_back(t.get_d());
    }
    std::ranges::sort(all);
    return all;
  }

  solid::Trivariate f;
  std::vector<std::pair<VectorOf<Rational>, Rational>> planes;
};

}  // namespace

TEST_CASE("A product of planes has its exact value and gradient, in any frame") {
  Random random(1);
  double worst = 0;
  for (unsigned trial = 0; trial < 200; ++trial) {
    const PlaneProduct product(1 + trial % 4, random);
    const solid::Trivariate& f = product.f;
    const Vector3 point = fine_vector(random);
    const Vector3 direction = fine_vector(random);
    const auto [value, slope] = product.at(point, direction);
    const Matrix3 rows{coarse_vector(random), coarse_vector(random), coarse_vector(random)};
    const Vector3 origin = coarse_vector(random);
    const Rational turned = product.at(f.origin + times(rows, point - origin)).first;
    Vector3 gradient;
    for (const double error :
         {f.at(point) - value.get_d(), f.at(point, gradient) - value.get_d(),
          dot(gradient, direction) - slope.get_d(), f.about(origin).at(point) - value.get_d(),
          composed(f, rows, origin).at(point) - turned.get_d()})
      worst = std::max(worst, std::abs(error));
  }
  CHECK(worst < 1e-12);
}

TEST_CASE("On a line, a product of planes changes its sign at the exact roots") {
  Random random(2);
  std::array<int, 5> by_count{};
  for (unsigned trial = 0; trial < 1000; ++trial) {
    const PlaneProduct product(1 + trial % 4, random);
    const Vector3 start = fine_vector(random);
    const Vector3 direction = fine_vector(random);
    const double from = -3 * random.uniform();
    const std::vector<double> exact = product.roots(start, direction, from, 2);
    const solid::Roots roots = product.f.roots(start, direction, from, 2);
    REQUIRE(roots.count == exact.size());
    CHECK(roots.starts_positive == (product.at(start + from * direction).first > 0));
    for (unsigned k = 0; k < roots.count; ++k) CHECK(std::abs(roots.at.at(k) - exact[k]) < 1e-9);
    ++by_count.at(roots.count);
  }
  CHECK(std::ranges::min(by_count) > 10);
}

TEST_CASE("The walk of a rule covers a line, and each stretch has the side of the exact signs") {
  Random random(3);
  std::size_t stretch_count = 0;
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<PlaneProduct> all;
    std::vector<solid::Test> tests;
    std::vector rules{solid::Rule::answer(0), solid::Rule::answer(1)};
    for (std::uint32_t k = 0; k < 6; ++k) {
      all.emplace_back(1 + k % 4, random);
      tests.push_back({k, {rules.back(), rules[random.below(rules.size() - 1)]}});
      rules.push_back({2 * k});
    }
    const Vector3 start = fine_vector(random);
    const Vector3 direction = fine_vector(random);
    double reached = -1;
    const auto check = [&](bool is_inside, const solid::Stretch& own) {
      const Vector3 middle = start + (own.from + own.to) / 2 * direction;
      solid::Rule rule = rules.back();
      while (!rule.is_answer())
        rule = tests[rule.number()].next.at(all[rule.number()].at(middle).first > 0 ? 1 : 0);
      CHECK(is_inside == (rule.number() == 1));
      CHECK(own.from == reached);
      if (own.from > -1)
        CHECK(abs(all.at(own.polynomial).at(start + own.from * direction).first) < 1e-10);
      reached = own.to;
      ++stretch_count;
      return true;
    };
    const auto roots_of = [&](std::uint32_t k, double from, double to) {
      return all[k].f.roots(start, direction, from, to);
    };
    CHECK(solid::follow_rule(tests, rules.back(), {-1, 1}, roots_of, check));
    CHECK(reached == 1);
  }
  CHECK(stretch_count > 300);
}

}  // namespace tacit::testing
