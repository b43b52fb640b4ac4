#include "algebra/polynomial/measures.hpp"
#include "support/one_route.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

#include <fmt/core.h>

namespace tacit::testing {
namespace {

enum class Flaw {
  none,
  collapsed_edge,
  elevated,
  planar,
  folded,
  repeated_corner,
  zero_weight,
  extruded
};

Patch flawed_patch(Random& random, Flaw flaw) {
  const auto m = static_cast<unsigned>(2 + random.below(2));
  const unsigned n = flaw == Flaw::elevated || flaw == Flaw::folded
                         ? 2
                         : static_cast<unsigned>(1 + random.below(2));
  const bool has_weights =
      flaw != Flaw::elevated && flaw != Flaw::extruded && m * n <= 4 && random.below(2) == 1;
  std::vector<ControlPoint> points =
      random_points(random, std::size_t{m + 1} * (n + 1), has_weights);
  for (std::size_t k = 0; k < points.size(); ++k) {
    const std::size_t j = k % (n + 1);
    auto& position = points[k].position;
    if (flaw == Flaw::collapsed_edge && k <= n) position = points[0].position;
    if (flaw == Flaw::planar) position[2] = 2 * position[0] - position[1] / 3 + 1;
    if (flaw == Flaw::folded && j == 2) points[k] = points[k - 2];  // v and 1 - v give one point
    if (flaw == Flaw::extruded)
      position = {points[k - j].position[0], points[k - j].position[1], position[2]};
    for (std::size_t axis = 0; axis < 3 && flaw == Flaw::elevated && j == 2; ++axis) {
      position.at(axis) = 2 * points[k - 1].position.at(axis) - points[k - 2].position.at(axis);
    }
  }
  if (flaw == Flaw::repeated_corner) points[1] = points[n + 1] = points[0];
  if (flaw == Flaw::zero_weight) points[0].weight = points[1].weight = 0;
  return {m, n, points};
}

}  // namespace

TEST_CASE("The teapot's equations have the degrees and terms that msolve finds") {
  const std::vector<std::tuple<std::size_t, std::uint64_t, std::size_t>> groups{
      {4, 9, 106},   {12, 9, 220},  {14, 18, 305}, {16, 18, 318}, {18, 18, 901},
      {20, 18, 874}, {24, 13, 440}, {28, 9, 220},  {32, 9, 186}};
  std::size_t index = 0;
  for (const auto& [end, degree, terms] : groups) {
    for (; index < end; ++index) {
      const Implicitization result = implicitize(teapot().at(index));
      REQUIRE(result.status == Status::certified);
      CHECK(result.method == Method::direct);
      CHECK(Measures(result.equations).degree == degree);
      CHECK(Measures(result.equations).terms == terms);
      CHECK(value_of(result.equations.at(0),
                     point_on(teapot()[index], Rational(2, 7), Rational(5, 3))) == 0);
    }
  }
}

TEST_CASE("The walk gives the direct route's equations for the teapot") {
  const Patch& patch = teapot()[GENERATE(0U, 8U, 14U, 18U, 20U, 28U)];
  CHECK(equations_of(patch, by(Method::walk)) == equations_of(patch, by(Method::direct)));
}

TEST_CASE("Both routes agree on random patches, generic and degenerate") {
  const auto flaw = static_cast<Flaw>(GENERATE(range(0, 8)));
  Random random(static_cast<std::uint64_t>(flaw));
  for (int trial = 0; trial < 8; ++trial) {
    CAPTURE(flaw, trial);
    const Patch patch = flawed_patch(random, flaw);
    const Implicitization direct = implicitize(patch, by(Method::direct));
    REQUIRE(direct.status == Status::certified);
    CHECK(texts(direct.equations) == equations_of(patch, by(Method::walk)));
    CHECK(value_of(direct.equations.at(0), point_on(patch, Rational(3, 11), Rational(4, 13))) == 0);
  }
}

TEST_CASE("The primes of resultants count in the proof only if the map has no base point") {
  const Flaw flaw = GENERATE(Flaw::none, Flaw::collapsed_edge, Flaw::zero_weight, Flaw::extruded);
  Random random(17);
  const Patch patch = flawed_patch(random, flaw);
  Integer divisor = 1;
  const std::optional<Polynomial> f = equation_by(resultants_route, patch, endless, &divisor);
  REQUIRE(f);
  CHECK(verify(patch, {*f}).is_proved);
  CHECK((divisor > 1) == (flaw == Flaw::none));
}

TEST_CASE("A prime does not count in the proof if the map has a base point modulo it") {
  const Integer modulus = LaneField::quickest(0, 1).primes().lane[GENERATE(0U, 5U)];
  const Patch patch =
      formulas(fmt::format("x = (3*u - v^2 + u*v)/{0}; y = (v + 7*u*v^2)/{0}; z = (u - v)/{0}",
                           "(" + modulus.get_str() + " + u + 2*v + 5*u*v^2)"));
  Integer divisor = 1;
  const std::optional<Polynomial> f = equation_by(resultants_route, patch, endless, &divisor);
  REQUIRE(f);
  CHECK(verify(patch, {*f}).is_proved);
  CHECK(divisor > 1);
  CHECK(gcd(divisor, modulus) == 1);
}

TEST_CASE("Both routes agree on random sparse maps, which are full of base points") {
  Random random(6);
  const auto sparse = [&] {
    std::string text = "0";
    for (std::size_t k = 1 + random.below(3); k > 0; --k)
      text += fmt::format("+{}*u^{}*v^{}", 1 + random.below(5), random.below(3), random.below(3));
    return text;
  };
  int surfaces = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const std::string denominator = sparse();
    std::string text;
    for (const char name : {'x', 'y', 'z'})
      text += fmt::format("{} = ({})/({})\n", name, sparse(), denominator);
    CAPTURE(text);
    const Texts walked = equations_of(formulas(text), by(Method::walk));
    CHECK(equations_of(formulas(text)) == walked);
    if (walked.size() != 1) continue;
    ++surfaces;
    CHECK(equations_of(formulas(text), by(Method::direct)) == walked);
  }
  CHECK(surfaces > 40);
}

TEST_CASE("Multiple covers and base points give the equation once, and nothing else") {
  const auto [text, equation] = GENERATE(table<const char*, const char*>({
      {"x = u*v; y = u^2; z = v^2", "x^2-y*z"},
      {"x = u^2; y = v^2; z = u^2*v^2", "x*y-z"},
      {"x = u + v; y = u*v; z = u^3 + v^3", "x^3-3*x*y-z"},
      {"x = u^2/v; y = v^2/u; z = u", "x^2*y-z^3"},
      {"x = t^2; y = t^6 + 1", "x^3-y+1"},
      {"x = (1 - t^4)/(1 + t^4); y = 2t^2/(1 + t^4)", "x^2+y^2-1"},
      {"x = 1/t; y = t", "x*y-1"},
      {"x = 3; y = t^3 - t", "x-3"},
  }));
  CHECK(equations_of(formulas(text), by(Method::direct)) == Texts{equation});
  CHECK(equations_of(formulas(text), by(Method::walk)) == Texts{equation});
}

TEST_CASE("Every arithmetic and path gives the same equation") {
  const Patch patch = read_patches(example("enneper.param")).at(0);
  ImplicitizeOptions options;
  options.arithmetic = GENERATE(Arithmetic::modular, Arithmetic::floating, Arithmetic::rational);
  options.path = GENERATE(Path::standard, Path::perturbed, Path::deterministic, Path::generic);
  CHECK(implicitize(patch, options).method == Method::walk);
  CHECK(equations_of(patch, options) == equations_of(patch));
}

TEST_CASE("Too few digits give a failure, never a wrong equation") {
  ImplicitizeOptions options;
  options.arithmetic = Arithmetic::floating;
  const Texts right = equations_of(teapot()[4]);
  std::vector<Status> statuses;
  for (options.digits = 5; options.digits < 130; options.digits += 12) {
    const Implicitization result = implicitize(teapot()[4], options);
    statuses.push_back(result.status);
    CHECK((result.status == Status::certified
               ? texts(result.equations) == right
               : has(result.reason, "too few") && result.equations.empty()));
  }
  CHECK(statuses.front() == Status::failed);
  CHECK(statuses.back() == Status::certified);
}

TEST_CASE("Modulo a prime the equation is monic, and is not called certified") {
  ImplicitizeOptions options = by(GENERATE(Method::walk, Method::direct));
  options.modulus = 7;
  const Implicitization result = implicitize(formulas("x = t^2/3; y = t^3"), options);
  CHECK(result.status == Status::modular);
  CHECK(result.proof.empty());
  CHECK(texts(result.equations) == Texts{"x^3+y^2"});
  options.modulus = 3;
  CHECK_HAS(implicitize(formulas("x = t^2/3; y = t^3"), options).reason, "divides a denominator");
  options.modulus = 9;
  CHECK_THROWS_AS(implicitize(teapot()[0], options), ArgumentError);
}

TEST_CASE("An answer past the size limit is skipped, with the estimate") {
  Random random(7);
  std::vector<ControlPoint> points(77);
  for (ControlPoint& point : points) {
    for (Rational* x : {&point.position[0], &point.position[1], &point.position[2], &point.weight})
      *x = Rational(1 + random.below(1'000'000'000'000'000)) / 1'000'000'000'000'000;
  }
  const Implicitization result = implicitize(Patch(6, 10, points));
  CHECK(result.status == Status::skipped);
  CHECK_HAS(result.reason, "degree 120");
  ImplicitizeOptions options;
  options.size_limit = 100;
  CHECK(implicitize(teapot()[0], options).status == Status::skipped);
}

TEST_CASE("A deadline gives a timeout, and a stop request an exception") {
  Control control;
  control.deadline = std::chrono::steady_clock::now();
  CHECK(implicitize(teapot()[16], by(GENERATE(Method::walk, Method::direct)), control).status ==
        Status::timeout);
  std::stop_source source;
  source.request_stop();
  control.stop = source.get_token();
  CHECK_THROWS_AS(implicitize(teapot()[16], {}, control), Interrupted);
}

}  // namespace tacit::testing
