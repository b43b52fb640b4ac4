#include "algebra/polynomial/operations.hpp"
#include "geometry/surfaces/patch.hpp"
#include "implicit/matrix/elimination.hpp"
#include "implicit/matrix/nets.hpp"
#include "implicit/matrix/proof.hpp"
#include "implicit/matrix/search.hpp"
#include "implicit/matrix/sign_filter.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

#include <functional>

namespace tacit::testing {
namespace {

using Fractions = std::vector<Rational>;

Implicitization in_matrix_form(const Patch& patch, std::uint64_t modulus = 0) {
  ImplicitizeOptions options;
  options.form = Form::matrix;
  options.modulus = modulus;
  return implicitize(patch, options);
}

/// By Gauss's elimination in fractions.
Rational plain_determinant(const LinearMatrix& matrix, Fractions point) {
  point.resize(3);
  point.emplace_back(1);
  const std::size_t size = matrix[0].size();
  std::vector<Fractions> rows(size, Fractions(size));
  for (std::size_t at = 0; at < 4 * size * size; ++at)
    rows[at / size % size][at % size] +=
        point[at / size / size] * matrix.at(at / size / size)[at / size % size][at % size];
  Rational product = 1;
  for (std::size_t k = 0; k < size; ++k) {
    std::size_t pivot = k;
    while (pivot < size && rows[pivot][k] == 0) ++pivot;
    if (pivot == size) return 0;
    std::swap(rows[k], rows[pivot]);
    product *= rows[k][k] * (pivot == k ? 1 : -1);
    for (std::size_t i = k + 1; i < size; ++i) {
      const Rational factor = rows[i][k] / rows[k][k];
      for (std::size_t j = k; j < size; ++j) rows[i][j] -= factor * rows[k][j];
    }
  }
  return product;
}

/// Numbers of six digits, so that no equation of a degree above 3 is as short as its net.
std::vector<ControlPoint> long_points(Random& random, std::size_t count, bool has_weights) {
  std::vector<ControlPoint> points(count);
  for (auto& [position, weight] : points) {
    for (Rational& x : position) x = Rational(random.below(1'000'000)) / 1000;
    if (has_weights) weight = 1 + random.below(1000);
  }
  return points;
}

struct MatrixCase {
  std::string name;
  Patch patch;
  std::size_t degree;
};

/// The degrees are 2mn less the base points, the square of a triangle's, or that of a curve.
std::vector<MatrixCase> matrix_cases() {
  Random random(36);
  const auto collapsed = [&](bool has_weights, std::size_t row) {
    std::vector<ControlPoint> points = long_points(random, 9, has_weights);
    for (std::size_t j = 1; j < 3; ++j) points[3 * row + j].position = points[3 * row].position;
    return Patch(2, 2, points);
  };
  std::vector<ControlPoint> flat = long_points(random, 7, true);
  for (ControlPoint& point : flat) point.position[2] = 0;
  std::vector<ControlPoint> tilted = flat;
  for (auto& [p, weight] : tilted) p[2] = 2 * p[0] - 3 * p[1] + 1;
  std::vector<ControlPoint> extruded;
  for (ControlPoint point : long_points(random, 6, true)) {
    extruded.push_back(point);
    point.position = {point.position[0] + 1, point.position[1] + 2, point.position[2] + 3};
    extruded.push_back(point);
  }
  // The same points, with each row raised from degree 1 to 2.
  const std::vector<ControlPoint> ruled = long_points(random, 8, false);
  std::vector<ControlPoint> raised;
  for (std::size_t i = 0; i < 8; i += 2) {
    ControlPoint middle;
    for (std::size_t k = 0; k < 3; ++k)
      middle.position.at(k) = (ruled[i].position.at(k) + ruled[i + 1].position.at(k)) / 2;
    raised.insert(raised.end(), {ruled[i], middle, ruled[i + 1]});
  }
  return {{"polynomial", Patch(2, 2, long_points(random, 9, false)), 8},
          {"rational", Patch(2, 3, long_points(random, 12, true)), 12},
          {"ruled", Patch(3, 1, ruled), 6},
          {"ruled the other way", Patch(1, 3, long_points(random, 8, true)), 6},
          {"raised", Patch(3, 2, raised), 6},
          {"extruded", Patch(5, 1, extruded), 5},
          {"first edge collapsed", collapsed(true, 0), 6},
          {"last edge collapsed", collapsed(false, 2), 6},
          {"triangle", triangle_patch(long_points(random, 10, false)), 9},
          {"rational triangle", triangle_patch(long_points(random, 10, true)), 9},
          {"plane curve", plane_curve(flat), 6},
          {"curve at z = 0", Patch(6, 0, flat), 6},
          {"curve in a tilted plane", Patch(0, 6, tilted), 6}};
}

Fractions own_point(const Patch& patch, const Rational& u, const Rational& v) {
  const std::array<Rational, 3> point = point_on(patch, u, v);
  return {point.begin(), point.begin() + std::ssize(patch.variables())};
}

void check_determinant(const Patch& patch, const MatrixForm& form) {
  const Polynomial f = implicitize(patch).equations.back();
  CHECK(form.expand() == f);
  Fractions ratios;
  for (const int k : {1, 2, 3}) {
    Fractions point{k * k + 3, 7 - k, 11 * k};
    point.resize(f.variable_count());
    Rational& ratio = ratios.emplace_back(plain_determinant(form.entries(), point));
    for (std::size_t i = 0; i < form.power(); ++i) ratio /= value_of(f, point);
  }
  CHECK(ratios[0] != 0);
  CHECK(ratios == Fractions(3, ratios[0]));
  CHECK(verify(patch, form).is_proved);
}

}  // namespace

TEST_CASE("The determinant of a matrix form is a constant times the expanded equation") {
  for (const auto& [name, patch, degree] : matrix_cases()) {
    INFO(name);
    const Implicitization result = in_matrix_form(patch);
    REQUIRE(result.matrix);
    CHECK(result.status == Status::certified);
    CHECK(result.matrix->degree() == degree);
    check_determinant(patch, *result.matrix);
  }
}

TEST_CASE("A matrix form gives back the parameters of a point, also by its inversion formulas") {
  for (const auto& [name, patch, degree] : matrix_cases()) {
    INFO(name);
    const MatrixForm form = *in_matrix_form(patch).matrix;
    const bool is_curve = std::ranges::min(patch.degrees()) == 0;
    const Rational u(2, 7);
    const Fractions wanted = is_curve ? Fractions{u} : Fractions{u, Rational(-5, 3)};
    Fractions point = own_point(patch, u, wanted.back());
    CHECK(form.sign(point) == 0);
    CHECK(form.parameters(point) == wanted);
    Fractions quotients;
    for (const auto& [top, bottom] : form.inversion())
      quotients.emplace_back(plain_determinant(top, point) / plain_determinant(bottom, point));
    CHECK(quotients == wanted);
    Fractions moved = point;
    for (Rational& x : moved) {
      x += 1;
      CHECK(form.sign(moved) != 0);
      x -= 1;
    }
    point[1] += Rational(1, 1'000'000);
    CHECK_FALSE(form.parameters(point));
    for (int k = 0; k < 9; ++k) {
      point = own_point(patch, Rational(k / 3) / 2, Rational(k % 3) / 2);
      const Fractions found = form.parameters(point).value();
      CHECK(own_point(patch, found.front(), found.back()) == point);
    }
  }
}

TEST_CASE("The sign of a matrix form is exact at any distance from the surface") {
  for (const auto& [name, patch, degree] : matrix_cases()) {
    INFO(name);
    const MatrixForm form = *in_matrix_form(patch).matrix;
    const Polynomial f = form.expand();
    const Fractions centre = own_point(patch, Rational(1, 3), Rational(3, 5));
    const Fractions far(centre.size(), 9);
    const int factor = sgn(plain_determinant(form.entries(), far)) * sgn(value_of(f, far));
    for (int k = 0; k < 24; ++k) {
      Fractions point = centre;
      point[1] += std::ldexp(k % 2 == 0 ? 1 : -1, 9 - 3 * k);
      CHECK(form.sign(point) == factor * sgn(value_of(f, point)));
      std::vector<double> rounded;
      for (const Rational& x : point) rounded.push_back(x.get_d());
      CHECK(form.sign(rounded) ==
            factor * sgn(value_of(f, Fractions(rounded.begin(), rounded.end()))));
    }
  }
}

TEST_CASE("Doubles decide a sign beside a bicubic, and decline on it") {
  const MatrixForm form = *in_matrix_form(teapot()[16]).matrix;
  const matrix::SignFilter filter(form.entries(), {3.1, 0.7, 2.3});
  std::array point = teapot()[16].points(std::vector{std::array{0.3, 0.6}})[0];
  CHECK_FALSE(filter.sign(point));
  point[1] += 1e-4;
  CHECK(filter.sign(point) == sgn(plain_determinant(form.entries(), {point.begin(), point.end()})));
  CHECK_FALSE(filter.sign(std::array{1e308, -1e308, 1e308}) == 0);
}

TEST_CASE("A multiple cover in one parameter gets the matrix of a single cover") {
  const Patch patch = formulas(
      "x = 1234 (u^2+u)^2 v + 577 v^2 (u^2+u) + 89 v + 3 (u^2+u)^2 v^2\n"
      "y = 4321 (u^2+u)^2 - 991 v^2 + 17 (u^2+u) v + 5\n"
      "z = 2718 (u^2+u) + 314 (u^2+u)^2 v^2 - 47 v^2 + v");
  const MatrixForm form = *in_matrix_form(patch).matrix;
  CHECK(form.size() == 8);
  check_determinant(patch, form);
  const Fractions wanted{Rational(1, 4), 2};
  Fractions point;
  for (const Polynomial& f : parametrization_of(patch).numerators)
    point.push_back(value_of(f, wanted));
  CHECK(form.parameters(point) == wanted);
  CHECK_HAS(message_of<Error>([&] { return form.inversion(); }), "several times");
}

TEST_CASE("A symmetric net gets a determinant that is a power of its equation") {
  using Place = std::array<std::size_t, 2>;
  const std::vector<std::function<Place(std::size_t, std::size_t)>> kinds{
      [](auto i, auto j) {
        return Place{j, i};
      },
      [](auto i, auto j) {
        return Place{3 - i, 3 - j};
      }};
  Random random(2);
  for (const auto& image : kinds) {
    std::vector<ControlPoint> points = long_points(random, 16, true);
    for (std::size_t k = 0; k < 16; ++k) {
      const auto [i, j] = image(k / 4, k % 4);
      points[4 * i + j] = points[k];
    }
    const Patch patch(3, 3, points);
    const std::shared_ptr form = in_matrix_form(patch).matrix;
    REQUIRE(form);
    CHECK(form->power() == 2);
    CHECK(form->degree() == implicitize(patch).equations[0].degree());
    check_determinant(patch, *form);
    const Fractions point = own_point(patch, Rational(1, 5), Rational(2, 7));
    const Fractions found = form->parameters(point).value();
    CHECK(own_point(patch, found[0], found[1]) == point);

    // Neither a change that is no symmetry passes, nor the identity, nor no power at all.
    MatrixRecipe recipe = form->recipe();
    recipe.symmetries[0][0][0] += 1;
    CHECK_HAS(verify(patch, MatrixForm(recipe)).explanation, "power:");
    recipe.symmetries[0] = {{0, 1, 0}, {1, 0, 0}, {0, 0, 1}, {1, 0, 0}};
    CHECK_HAS(verify(patch, MatrixForm(recipe)).explanation, "power:");
    recipe.symmetries.clear();
    CHECK_HAS(verify(patch, MatrixForm(recipe)).explanation, "irreducibility:");
  }
}

TEST_CASE("A point at which a curve or a surface crosses itself has its parameters") {
  // Both 1/3 and 2 are roots of 3 t^2 - 7 t + 2.
  const std::string root = "(3 u^2 - 7 u + 2)";
  const std::array maps{
      "x = " + root + " (91231 u^4 + 577 u + 313); y = " + root + " (7177 u^3 - 99119)",
      "x = " + root + " (91231 u v^2 + 577 v + 313) + 7 v; y = " + root +
          " (7177 u - 99119 v^2 + v u); z = " + root + " (3331 u v - 1234567) + v^2"};
  for (const std::string& text : maps) {
    const MatrixForm form(
        matrix::find_recipe(parametrization_of(formulas(text)), 0, {}).recipe.value());
    const Fractions origin(form.recipe().variables.size());
    CHECK(form.parameters(origin).value().front() == Rational(1, 3));
  }
}

TEST_CASE("Whatever points of a net coincide, a form is its power of the equation") {
  Random random(11);
  std::size_t forms = 0;
  for (int trial = 0; trial < 40; ++trial) {
    const auto m = static_cast<unsigned>(2 + random.below(2));
    const std::size_t count = 3 * (m + 1);
    std::vector<ControlPoint> points = long_points(random, count, trial % 2 == 0);
    for (std::size_t runs = 1 + random.below(3); runs > 0; --runs) {
      const std::size_t first = random.below(count);
      const std::size_t step = random.below(2) == 0 ? 1 : 3;
      for (std::size_t k = 1 + random.below(3); k > 0; --k)
        points[(first + k * step) % count].position = points[first].position;
    }
    INFO(trial);
    const Patch patch(m, 2, points);
    const Implicitization result = in_matrix_form(patch);
    CHECK(result.status == Status::certified);
    if (!result.matrix) continue;
    ++forms;
    check_determinant(patch, *result.matrix);
  }
  CHECK(forms >= 30);
}

TEST_CASE("A large matrix is shown to be regular without elimination only if it is") {
  Random random(4);
  for (const auto& [m, n] : {std::pair{8U, 7U}, {51U, 1U}, {101U, 0U}}) {
    for (const bool has_base_point : {false, true}) {
      for (const std::size_t corner : {0U, 1U}) {
        MatrixRecipe recipe;
        recipe.net.assign(n == 0 ? 3 : 4, IntegerRows(m + 1, std::vector<Integer>(n + 1)));
        for (IntegerRows& f : recipe.net) {
          for (std::vector<Integer>& row : f)
            std::ranges::generate(row, [&] { return random.below(1000); });
          if (has_base_point) f[corner * m][corner * n] = 0;
        }
        const WordField field(268'435'399);
        std::vector<Word> point{123'456, 654'321, 777'777};
        point.resize(recipe.net.size() - 1);
        const matrix::Places all = matrix::first_places(matrix::Layout(recipe.net[0]).dixon_size());
        const matrix::Minor minor = matrix::largest_minor(
            matrix::moving_planes_at(recipe.net, all, point, field, {}), field);
        CHECK((minor.rows == all) == !has_base_point);
        CHECK(matrix::shows_full_rank(recipe.net, point, field, {}) == !has_base_point);
      }
    }
  }
}

TEST_CASE("Short equations, and images that are no hypersurfaces, stay expanded") {
  for (const std::string text :
       {"x = (3 + cos(v)) cos(u); y = (3 + cos(v)) sin(u); z = sin(v)", "(t^1000, t^1001)",
        "(u^3 + v, u v^2, 2 u^3 + 2 v - u v^2)", "(t, t^2, t^3)", "(cos(t), sin(t))"}) {
    const Implicitization result = in_matrix_form(formulas(text));
    CHECK_FALSE(result.matrix);
    CHECK(texts(result.equations) == equations_of(formulas(text)));
  }
}

TEST_CASE("No minor passes but one whose determinant is the equation") {
  const std::vector<MatrixCase> cases = matrix_cases();
  const Patch& patch = cases[1].patch;
  const MatrixRecipe whole = in_matrix_form(patch).matrix->recipe();
  const auto fault = [](const Patch& own, const MatrixRecipe& recipe) {
    const Verdict verdict = verify(own, MatrixForm(recipe));
    return verdict.is_proved ? "none" : verdict.explanation;
  };
  MatrixRecipe recipe = whole;
  recipe.net[2][1][1] += 1;
  CHECK_HAS(fault(patch, recipe), "net:");
  recipe = whole;
  recipe.rows.pop_back();
  recipe.columns.pop_back();
  CHECK_HAS(fault(patch, recipe), "irreducibility:");
  // A hybrid minor of the right degree, which does not vanish on the patch.
  recipe = whole;
  recipe.columns.back() = 12;
  CHECK_HAS(fault(patch, recipe), "substitution:");

  const Patch& collapsed = cases[6].patch;
  recipe = in_matrix_form(collapsed).matrix->recipe();
  recipe.rows = recipe.columns = matrix::first_places(8);
  CHECK_HAS(fault(collapsed, recipe), "determinant:");
}

TEST_CASE("A base point that exists only modulo the prime does not pass") {
  const Patch patch = matrix_cases()[6].patch;
  MatrixRecipe recipe = in_matrix_form(patch).matrix->recipe();
  const matrix::LineSection section = matrix::section_for(recipe, {});
  CHECK_FALSE(matrix::fault_of_minor(recipe, section, parametrization_of(patch), {}));
  recipe.net[0][0][1] += section.field.prime();
  CHECK_HAS(matrix::fault_of_minor(recipe, section, matrix::map_of(recipe), {}).value_or(""),
            "substitution:");
}

TEST_CASE("A form modulo a prime has the degree of the equation modulo that prime") {
  Random random(9);
  std::size_t forms = 0;
  for (const Word prime : {2U, 3U, 5U, 101U}) {
    for (int trial = 0; trial < 6; ++trial) {
      // Modulo the prime, every other net is symmetric.
      std::vector<ControlPoint> points(9);
      for (std::size_t k = 0; k < 9; ++k) {
        for (Rational& x : points[k].position) x = random.below(1'000'000);
        for (std::size_t axis = 0; axis < 3 && trial % 2 == 1 && k % 3 < k / 3; ++axis)
          points[k].position.at(axis) =
              points[k % 3 * 3 + k / 3].position.at(axis) + prime * random.below(1000);
      }
      const Patch patch(2, 2, points);
      const std::shared_ptr form = in_matrix_form(patch, prime).matrix;
      if (!form) continue;
      ++forms;
      ImplicitizeOptions options;
      options.modulus = prime;
      CHECK(form->degree() == implicitize(patch, options).equations.at(0).degree());
    }
  }
  CHECK(forms >= 5);
}

TEST_CASE("Modulo a prime, a determinant is the reduced equation, whose size is that of residues") {
  Random random(5);
  const Patch patch(5, 2, long_points(random, 18, true));
  const Polynomial exact = implicitize(patch).equations.at(0);
  for (const Word prime : {Word{32003}, (Word{1} << 61) - 1}) {
    const WordField field(prime);
    const Polynomial monic =
        residues_of(scaled(exact, field.invert(field.reduce(exact.coefficient(0)))), field);
    ImplicitizeOptions options;
    options.modulus = prime;
    options.size_limit = 4e4;
    CHECK(implicitize(patch, options).equations == std::vector{monic});
    const Implicitization result = in_matrix_form(patch, prime);
    CHECK(result.status == Status::modular);
    CHECK(result.matrix->expand() == monic);
    CHECK_THROWS_AS(result.matrix->sign(std::array{1.0, 2.0, 3.0}), ArgumentError);
  }
}

}  // namespace tacit::testing
