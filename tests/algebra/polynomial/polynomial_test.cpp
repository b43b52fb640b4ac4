#include "algebra/polynomial/boxed.hpp"
#include "algebra/polynomial/monomial_table.hpp"
#include "algebra/polynomial/operations.hpp"
#include "algebra/polynomial/order_syntax.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

namespace tacit::testing {

TEST_CASE("Polynomials print expanded, in descending grevlex") {
  CHECK(poly("(x - y)(x + y) + z*x - 1").to_string() == "x^2-y^2+x*z-1");
  CHECK(poly("-x + 0y").to_string() == "-x");
  CHECK(poly("x - x").to_string() == "0");
  const Polynomial long_one = poly("(x + y - z + 2)^20");
  CHECK(long_one.to_string(3) == long_one.to_string(1));
  CHECK(poly(long_one.to_string()) == long_one);
}

TEST_CASE("The longest exponents and unnamed variables print in full") {
  constexpr Exponent most = std::numeric_limits<Exponent>::max();
  Polynomial f(2);
  f.append(std::array{most, most}, -999);
  f.append(std::array{0U, 1U}, -1);
  f.append(std::array{0U, 0U}, 1);
  CHECK(f.to_string() == "-999*x1^4294967295*x2^4294967295-x2+1");
}

TEST_CASE("An equation of megabytes prints the same on any number of threads") {
  Polynomial f(1);
  std::string expected;
  for (Exponent k = 3000; k > 1; --k) {
    const Integer coefficient = -(Integer(1) << k);
    f.append(std::array{k}, coefficient);
    expected += coefficient.get_str() + "*x1^" + std::to_string(k);
  }
  CHECK((f.to_string(GENERATE(1U, 3U)) == expected));
}

TEST_CASE("The named orders sort as Cox, Little and O'Shea's example") {
  const auto in = [](const char* order) {
    Polynomial f = sorted(poly("4x*y^2*z + 4z^2 - 5x^3 + 7x^2*z^2"), parse_order(order, 3));
    f.name_variables({"x", "y", "z"});
    return f.to_string();
  };
  CHECK(in("lex") == "-5*x^3+7*x^2*z^2+4*x*y^2*z+4*z^2");
  CHECK(in("grlex") == "7*x^2*z^2+4*x*y^2*z-5*x^3+4*z^2");
  CHECK(in("grevlex") == "4*x*y^2*z+7*x^2*z^2-5*x^3+4*z^2");
  CHECK(in("weight:100000000000000000000001,0,100000000000000000000000") ==
        "7*x^2*z^2-5*x^3+4*x*y^2*z+4*z^2");
}

TEST_CASE("Sorting many monomials agrees with comparing them, whatever the size of the keys") {
  const char* const name =
      GENERATE("lex", "grevlex", "weight:3,0,1,0,7", "weight:9000000000000000000,1,2,3,4",
               "weight:100000000000000000000001,0,100000000000000000000000,1,1");
  const MonomialOrder order = parse_order(name, 5);
  const std::uint64_t bound = GENERATE(1U, 4U, 7000U, 400'000'000U);
  Random random(bound);
  std::vector<Exponents> monomials(GENERATE(9U, 300U), Exponents(5));
  for (Exponents& monomial : monomials) {
    for (const std::size_t v : {0U, 1U, 2U, 4U})
      monomial[v] = static_cast<Exponent>(random.below(2) * random.below(bound));
  }
  std::vector<std::uint32_t> expected(monomials.size());
  std::iota(expected.begin(), expected.end(), 0);
  std::ranges::stable_sort(expected, [&](std::uint32_t a, std::uint32_t b) {
    return order.compare(monomials[a], monomials[b]) > 0;
  });
  CHECK(order.descending(std::vector<ExponentSpan>(monomials.begin(), monomials.end())) ==
        expected);
}

TEST_CASE("A matrix that is no monomial order is refused with the cause") {
  const auto refusal = [](const char* order) {
    return message_of<ArgumentError>([&] { return parse_order(order, 2); });
  };
  CHECK_HAS(refusal("matrix:1,1;2,2"), "singular");
  CHECK_HAS(refusal("matrix:1,0"), "singular");
  CHECK_HAS(refusal("matrix:1,0;0,-1"), "column 2");
  CHECK_HAS(refusal("weight:1,-1"), "negative");
  CHECK_HAS(refusal("weight:1,2,3"), "3 entries");
  CHECK_HAS(refusal("weight:1,x"), "not an integer");
  CHECK_HAS(refusal("revlex"), "not an order");
}

TEST_CASE("Monomials whose packed keys collide stay distinct") {
  MonomialTable source(8);  // eight bits for each exponent
  MonomialTable products(8);
  const Monomial high = source.insert(Exponents{200, 0, 0, 0, 0, 0, 0, 0});
  const Monomial y = products.insert(Exponents{0, 1, 0, 0, 0, 0, 0, 0});
  Monomial product = y;
  products.insert_products(Exponents{56, 0, 0, 0, 0, 0, 0, 0}, {&high, 1}, source, {&product, 1});
  CHECK(product != y);
  CHECK(products[product][0] == 256);
}

TEST_CASE("A degree that would wrap is an error") {
  const Polynomial high = poly("x^1000000000*y^1000000000");
  CHECK_THROWS_AS(high * high, LimitError);
  CHECK_THROWS_AS(power(high, 3), LimitError);
  CHECK_THROWS_AS(MonomialTable(1).insert(Exponents{1U << 31}), LimitError);
}

TEST_CASE("Factors come with their multiplicities") {
  const std::vector<Factor> factors = factor(poly("-6(x - y)^2 (x^2 + z)"));
  REQUIRE(factors.size() == 2);
  for (const auto& [polynomial, multiplicity] : factors)
    CHECK(polynomial == poly(multiplicity == 2 ? "x - y" : "x^2 + z"));
  CHECK(squarefree_part(poly("4x^3 (y + 1)^2")) == poly("x*y + x"));
}

TEST_CASE("On its box, an equation far from the origin keeps full precision") {
  const Polynomial f = poly("((x - 1000000)^2 + (y + 5000)^2 - z)^5 - (x - 1000000)");
  const BoxedPolynomial boxed(f, std::array<double, 6>{999999, -5001, 0, 1000001, -4999, 1},
                              BoxedPolynomial::Basis::chebyshev);
  std::array<double, 3> gradient{};
  std::vector<double> scratch;
  const auto value =
      boxed.evaluate<double>(std::array{1000000.5, -4999.0, 0.25}, gradient, scratch);
  CHECK(std::abs(std::scalbln(value, boxed.exponent) - 0.5) < 1e-12);
  CHECK(std::abs(std::scalbln(gradient[0], boxed.exponent) - 4) < 1e-11);
  CHECK(std::abs(std::scalbln(gradient[2], boxed.exponent) + 5) < 1e-11);
}

TEST_CASE("A polynomial in doubles has the exact values and slopes, in any number of variables") {
  Random random(4);
  int proved = 0;
  for (std::size_t trial = 0; trial < 100; ++trial) {
    const std::size_t n = 1 + trial % 5;
    Polynomial f(n);
    for (int t = 0; t < 12; ++t) {
      Exponents exponents(n);
      for (Exponent& e : exponents) e = static_cast<Exponent>(random.below(5));
      f.append(exponents, Integer(static_cast<long>(random.below(2001)) - 1000) << 70);
    }
    f = collected(f);
    std::vector<double> point(n);
    std::vector<double> corners(2 * n);
    for (std::size_t v = 0; v < n; ++v) {
      corners[v] = 20 * random.uniform() - 10;
      corners[n + v] = corners[v] + 1;
      point[v] = corners[v] + random.uniform();
    }
    const std::vector<Rational> exact(point.begin(), point.end());
    const double truth = value_of(f, exact).get_d();

    const BoxedPolynomial boxed(f, corners, BoxedPolynomial::Basis::chebyshev);
    std::vector<double> gradient(n);
    std::vector<double> scratch;
    const auto value = boxed.evaluate<double>(point, gradient, scratch);
    CHECK(std::abs(value - std::scalbln(truth, -boxed.exponent)) < 1e-13);
    const std::size_t v = random.below(n);
    const double slope = value_of(derivative(f, v), exact).get_d();
    CHECK(std::abs(gradient[v] - std::scalbln(slope, -boxed.exponent)) < 1e-12);

    const auto local = BoxedPolynomial::about(f, std::span(corners).first(trial % 2 * n));
    if (const std::optional<double> own = local.proved_value(point, 1e-12)) {
      CHECK(std::abs(std::scalbln(*own, local.exponent) / truth - 1) <= 1e-12);
      ++proved;
    }
  }
  CHECK(proved > 80);
}

TEST_CASE("A value that cancels is not proved, unless the centre is near") {
  const Polynomial f = poly("(x - 1000)^7 + (y - z)^8");
  const std::array point{1000.5, 3.0, 3.0};
  CHECK_FALSE(BoxedPolynomial::about(f, {}).proved_value(point, 0.5));
  const auto local = BoxedPolynomial::about(f, std::array{1000.0, 3.0, 3.0});
  CHECK(std::scalbln(local.proved_value(point, 1e-13).value_or(0), local.exponent) == 1.0 / 128);
}

}  // namespace tacit::testing
