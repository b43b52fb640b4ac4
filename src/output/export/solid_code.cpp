#include "output/export/solid_code.hpp"

#include "base/standard_floats.hpp"
#include "output/export/numeric_code.hpp"
#include "solid/query/solid.hpp"
#include "solid/rules/builder.hpp"

#include <tacit/errors.hpp>

#include <fmt/format.h>

namespace tacit {
namespace {

using solid::Cell;
using solid::PartLayout;
using solid::Rule;
using solid::Trivariate;

/// All bodies in two lists. A reference in `links` is -1 for outside, -2 for inside, twice the
/// place of eight children, or one more than twice the place of a test.
struct Tables {
  /// For each body its root, then cells, and tests: the degree, the place of the polynomial among
  /// the numbers, and two references.
  std::vector<long> links;
  /// For each body its part's box and corner, its own origin and axes, and the part's size. Then
  /// polynomials: an origin, a scale, and the coefficients for the offset from the origin times the
  /// scale.
  std::vector<double> numbers;

  explicit Tables(const Solid& solid) {
    const std::vector<solid::Body>& bodies = solid.data().bodies;
    links.resize(bodies.size());
    for (const solid::Body& body : bodies) {
      const PartLayout& layout = body.part().layout();
      const auto& [origin, axes, scale] = body.placement().motion;
      for (const Vector3& v :
           {layout.box.low, layout.box.high, layout.corner, origin, axes[0], axes[1], axes[2]})
        numbers.insert(numbers.end(), v.begin(), v.end());
      numbers.push_back(layout.size);
    }
    std::vector<long> roots;
    for (const auto& part : solid.data().parts) roots.push_back(add_part(part->layout()));
    for (std::size_t k = 0; k < bodies.size(); ++k) links[k] = roots[bodies[k].placement().part];
  }

 private:
  /// Scaled so that floats hold it, whatever the unit.
  void add_polynomial(const Trivariate& f, double size) {
    numbers.insert(numbers.end(), f.origin.begin(), f.origin.end());
    numbers.push_back(1 / size);
    const std::vector<double> scaled = f.in_units_of(size);
    const double largest =
        std::abs(std::ranges::max(scaled, {}, [](double x) { return std::abs(x); }));
    for (const double c : scaled) numbers.push_back(largest > 0 ? c / largest : 0);
  }

  long add_part(const PartLayout& part) {
    std::vector<long> polynomials(part.polynomials.size(), -1);
    std::vector<long> tests(part.tests.size(), -1);
    const std::function<long(Rule)> of_rule = [&](Rule rule) {
      if (rule.is_answer()) return rule.number() != 0 ? -2L : -1L;
      long& known = tests[rule.number()];
      if (known >= 0) return known;
      const solid::Test& test = part.tests[rule.number()];
      const Trivariate& f = part.polynomials[test.polynomial];
      if (polynomials[test.polynomial] < 0) {
        polynomials[test.polynomial] = std::ssize(numbers);
        add_polynomial(f, part.size);
      }
      const std::array next{of_rule(test.next[0]), of_rule(test.next[1])};  // these add links
      links.insert(links.end(), {f.degree, polynomials[test.polynomial], next[0], next[1]});
      return known = 2 * (std::ssize(links) - 4) + 1;
    };
    std::vector<long> splits;
    const auto of_cell = [&](Cell cell) {
      if (cell.kind() == Cell::split) return splits[cell.number()];
      return of_rule(part.rule_of(cell));
    };
    for (const solid::Split& split : part.splits) {
      std::array<long, 8> children{};
      std::ranges::transform(split, children.begin(), of_cell);
      splits.push_back(2 * std::ssize(links));
      links.insert(links.end(), children.begin(), children.end());
    }
    return of_cell(part.root);
  }
};

template <class Number, class Spell>
std::string listed(const std::vector<Number>& numbers, std::size_t per_line, Spell spell) {
  std::string text;
  for (std::size_t k = 0; k < numbers.size(); ++k)
    (text += k == 0 ? "\n  " : k % per_line == 0 ? ",\n  " : ", ") += spell(numbers[k]);
  return text;
}

std::string links_text(const Tables& tables) {
  return listed(tables.links, 12, [](long link) { return std::to_string(link); });
}

/// The part that C and GLSL share: {0} is the type of numbers, {1} what a private function starts
/// with, {2} the point as a parameter, {3} the number of bodies, and {4} declares the point in a
/// part's coordinates.
constexpr std::string_view functions = R"(
/* The monomials ascend by degree, then by the power of z, then by that of y. */
{1}{0} tacit_polynomial(int degree, int at, {2}) {{
  {0} x[5], y[5], z[5], scale = tacit_numbers[at + 3], sum = 0.0;
  x[0] = y[0] = z[0] = 1.0;
  for (int k = 1; k <= degree; ++k) {{
    x[k] = x[k - 1] * (point[0] - tacit_numbers[at]) * scale;
    y[k] = y[k - 1] * (point[1] - tacit_numbers[at + 1]) * scale;
    z[k] = z[k - 1] * (point[2] - tacit_numbers[at + 2]) * scale;
  }}
  at += 4;
  for (int all = 0; all <= degree; ++all) {{
    for (int k = 0; k <= all; ++k) {{
      for (int j = 0; j + k <= all; ++j) sum += tacit_numbers[at++] * x[all - j - k] * y[j] * z[k];
    }}
  }}
  return sum;
}}

/* A link is -1 outside, -2 inside, even for a cell of an octree, and odd for the test of a sign. */
{1}int tacit_follow(int body, {2}) {{
  {0} place[3];
  {4};
  int link = tacit_links[body];
  for (int k = 0; k < 3; ++k) {{
    int at = 22 * body;
    own[k] = 0.0;
    for (int j = 0; j < 3; ++j)
      own[k] += tacit_numbers[at + 12 + 3 * k + j] * (point[j] - tacit_numbers[at + 9 + j]);
    if (!(own[k] >= tacit_numbers[at + k] && own[k] <= tacit_numbers[at + 3 + k])) return -1;
    place[k] = (own[k] - tacit_numbers[at + 6 + k]) / tacit_numbers[at + 21];
  }}
  while (link >= 0) {{
    int at = link / 2;
    if (link % 2 == 1) {{
      at += tacit_polynomial(tacit_links[at], tacit_links[at + 1], own) > 0.0 ? 3 : 2;
    }} else {{
      for (int k = 0; k < 3; ++k) {{
        at += place[k] >= 0.5 ? 1 << k : 0;
        place[k] = 2.0 * place[k] - (place[k] >= 0.5 ? 1.0 : 0.0);
      }}
    }}
    link = tacit_links[at];
  }}
  return link;
}}

int tacit_inside({2}) {{
  for (int body = 0; body < {3}; ++body) {{
    if (tacit_follow(body, point) == -2) return body + 1;
  }}
  return 0;
}}
)";

}  // namespace

std::string solid_in_c(const Solid& given, const Control& control) {
  const StandardFloats floats;
  const Solid solid = solid::with_all_rules(given, control);
  const Tables tables(solid);
  return fmt::format(
             R"(/* Written by tacit. tacit_inside returns the number of the body that holds a point, from 1, or 0.
   It is right for points that are farther than {} from the boundary. Any thread may call it. */

int tacit_inside(const double point[3]);

static const int tacit_links[] = {{{}}};

static const double tacit_numbers[] = {{{}}};
)",
             solid.tolerance(), links_text(tables),
             listed(tables.numbers, 4, [](double x) { return fmt::format("{:.17g}", x); })) +
         fmt::format(functions, "double", "static ", "const double point[3]", solid.body_count(),
                     "double own[3]");
}

std::string solid_in_glsl(const Solid& given, const Control& control) {
  const StandardFloats floats;
  const Solid solid = solid::with_all_rules(given, control);
  const Tables tables(solid);
  const double size = solid.data().box.diagonal();
  if (!(size > 1e-20 && size + norm(solid.data().box.centre()) < 1e20))
    throw Error("the solid's coordinates are beyond the range of GLSL's floats");
  return fmt::format(
             R"(// Written by tacit, to be included in a shader. tacit_inside returns the number of the body that
// holds a point, from 1, or 0. The rounding of floats adds to the tolerance of {}.

#ifdef GL_ES
precision highp float;
precision highp int;
#endif

const int tacit_links[{}] = int[]({});

const float tacit_numbers[{}] = float[]({});
)",
             solid.tolerance(), tables.links.size(), links_text(tables), tables.numbers.size(),
             listed(tables.numbers, 6, glsl_number)) +
         fmt::format(functions, "float", "", "vec3 point", solid.body_count(), "vec3 own");
}

}  // namespace tacit
