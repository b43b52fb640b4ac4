#include "implicit/matrix/nets.hpp"

#include "algebra/polynomial/operations.hpp"
#include "implicit/matrix/elimination.hpp"

#include <algorithm>

namespace tacit::matrix {
namespace {

using Coefficients = std::vector<Integer>;

/// Its place, or the size if there is none.
std::size_t first_not_zero(const Coefficients& row) {
  const auto found = std::ranges::find_if(row, [](const Integer& x) { return x != 0; });
  return static_cast<std::size_t>(found - row.begin());
}

void divide_by_content(IntegerRows& rows) {
  Integer content;
  for (const Coefficients& row : rows) {
    for (const Integer& x : row) content = gcd(content, x);
  }
  for (Coefficients& row : rows) {
    for (Integer& x : row) x /= content;
  }
}

/// The polynomials in one parameter that stand at each power of the other, in each coordinate.
IntegerRows strands_of(const PowerNet& net, std::size_t parameter) {
  IntegerRows strands;
  for (const IntegerRows& f : net) {
    const IntegerRows own = parameter == 0 ? transposed(f) : f;
    strands.insert(strands.end(), own.begin(), own.end());
  }
  return strands;
}

void set_strands(PowerNet& net, std::size_t parameter, const IntegerRows& strands) {
  const auto each = static_cast<std::ptrdiff_t>(strands.size() / net.size());
  for (auto first = strands.begin(); IntegerRows & f : net) {
    f.assign(first, first + each);
    if (parameter == 0) f = transposed(std::move(f));
    first += each;
  }
}

/// The products top^k bottom^(degree - k), for a fraction given as its two rows.
IntegerRows powers_of(const IntegerRows& fraction, std::size_t degree) {
  const Polynomial top = univariate(fraction[0]);
  const Polynomial bottom = univariate(fraction[1]);
  IntegerRows products;
  for (Exponent k = 0; k <= degree; ++k) {
    products.push_back(
        coefficients_of(power(top, k) * power(bottom, static_cast<Exponent>(degree) - k),
                        degree * (fraction[0].size() - 1) + 1));
  }
  return products;
}

Coefficients combination(const Coefficients& weights, const IntegerRows& rows) {
  Coefficients sum(rows[0].size());
  for (std::size_t k = 0; k < rows.size(); ++k) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += weights[k] * rows[k][i];
  }
  return sum;
}

/// Its roots are the parameters at which the strands have the same ratios as at `place`.
Polynomial fibre_at(const IntegerRows& strands, int place) {
  Coefficients values;
  for (const Coefficients& strand : strands) {
    Integer& value = values.emplace_back();
    for (std::size_t i = strand.size(); i-- > 0;) value = value * place + strand[i];
  }
  const std::size_t k = std::min(first_not_zero(values), values.size() - 1);
  Polynomial fibre(1);
  for (std::size_t i = 0; i < strands.size() && fibre.degree() != 1; ++i)
    fibre = gcd(fibre, univariate(combination({values[k], -values[i]}, {strands[i], strands[k]})));
  return fibre;
}

/// By Lüroth's theorem, the quotient of two general fibres generates the strands' ratios. This
/// moves its pole to infinity, and its numerator lacks the lowest term of its denominator. It is
/// empty if its degree is 1.
IntegerRows generator_of(const IntegerRows& strands) {
  const Polynomial first = fibre_at(strands, 101);
  const std::size_t degree = first.degree();
  if (degree < 2) return {};
  const Polynomial second = fibre_at(strands, 211);
  if (second.degree() != degree || first == second) return {};
  const IntegerRows fibres{coefficients_of(first, degree + 1), coefficients_of(second, degree + 1)};
  IntegerRows bottom{combination({fibres[1].back(), -fibres[0].back()}, fibres)};
  if (univariate(bottom[0]).is_zero()) return {};
  const std::size_t lowest = first_not_zero(bottom[0]);
  IntegerRows top{combination({fibres[1][lowest], -fibres[0][lowest]}, fibres)};
  divide_by_content(top);
  divide_by_content(bottom);
  return {top[0], bottom[0]};
}

IntegerRows& inner_map(MatrixRecipe& recipe, std::size_t parameter) {
  recipe.inner.resize(recipe.net.size() - 2, {{0, 1}, {1, 0}});
  return recipe.inner[parameter];
}

}  // namespace

double dixon_size(const Parametrization& map) {
  const std::size_t count = map.coordinate_count();
  if (!map.relations.empty() || map.number || map.parameter_count() > 2 || count < 2 || count > 3)
    return 0;
  const double m = map.degree_in(0);
  const double n = map.parameter_count() == 2 ? map.degree_in(1) : 0;
  if (m == 0 || n == 0) return m + n;
  return count == 3 ? 2 * m * n : 0;
}

std::optional<MatrixRecipe> bare_recipe(const Parametrization& map) {
  const std::size_t m = map.degree_in(0);
  const std::size_t n = map.parameter_count() == 2 ? map.degree_in(1) : 0;
  MatrixRecipe recipe{map.variables, {}, {}, {}};
  for (const auto& [place, meaning] : map.meanings) {
    if (map.degree_in(place) > 0) recipe.parameters.push_back(meaning);
  }
  const bool is_exchanged = n > 0 && !map.meanings.empty() && map.meanings[0].first == 1;
  for (std::size_t k = 0; k <= map.coordinate_count(); ++k) {
    const Polynomial& f = k < map.coordinate_count() ? map.numerators[k] : map.denominator;
    IntegerRows& rows = recipe.net.emplace_back(m + 1, Coefficients(n + 1));
    for (std::size_t t = 0; t < f.size(); ++t)
      rows[f.exponents(t)[0]][n > 0 ? f.exponents(t)[1] : 0] = f.coefficient(t);
    if (m == 0 || is_exchanged) rows = transposed(std::move(rows));
  }
  if (m * n > 0 || map.coordinate_count() == 2) return recipe;
  IntegerRows planes = row_relations(strands_of(recipe.net, 0));
  if (planes.size() != 1) return std::nullopt;
  recipe.plane = combination({sgn(planes[0][first_not_zero(planes[0])])}, planes);
  Places kept = axes_of(recipe);
  kept.push_back(3);
  recipe.net = picked(recipe.net, kept);
  return recipe;
}

Places axes_of(const MatrixRecipe& recipe) {
  Places axes = first_places(recipe.variables.size());
  if (!recipe.plane.empty()) std::erase(axes, first_not_zero(recipe.plane));
  return axes;
}

int side_of_plane(const MatrixRecipe& recipe, std::span<const Rational> point) {
  return recipe.plane.empty() ? 0 : sgn(dot(recipe.plane, homogeneous_point(point)));
}

Parametrization map_of(const MatrixRecipe& recipe) {
  std::vector<Polynomial> coordinates;
  coordinates.reserve(recipe.net.size());
  for (const IntegerRows& rows : recipe.net)
    coordinates.push_back(polynomial_of(rows, recipe.net.size() - 2));
  return make_parametrization(picked(recipe.variables, axes_of(recipe)), std::move(coordinates));
}

Polynomial polynomial_of(const IntegerRows& rows, std::size_t variable_count) {
  Polynomial f(variable_count);
  for (Exponent i = 0; i < rows.size(); ++i) {
    for (Exponent j = 0; j < rows[i].size(); ++j) {
      const std::array exponents{i, j};
      f.append(std::span(exponents).first(variable_count), rows[i][j]);
    }
  }
  return collected(f);
}

Coefficients coefficients_of(const Polynomial& f, std::size_t count) {
  Coefficients all(count);
  for (std::size_t t = 0; t < f.size(); ++t) all[f.exponents(t)[0]] = f.coefficient(t);
  return all;
}

Polynomial univariate(const std::vector<Integer>& coefficients) {
  Polynomial f(1);
  for (auto k = static_cast<Exponent>(coefficients.size()); k-- > 0;) {
    if (coefficients[k] != 0) f.append({&k, 1}, coefficients[k]);
  }
  return f;
}

void substitute_fraction(PowerNet& net, std::size_t parameter, const IntegerRows& fraction) {
  IntegerRows strands = strands_of(net, parameter);
  const IntegerRows powers = powers_of(fraction, strands[0].size() - 1);
  for (Coefficients& strand : strands) strand = combination(strand, powers);
  set_strands(net, parameter, strands);
}

PowerNet outer_net(const MatrixRecipe& recipe) {
  PowerNet net = recipe.net;
  for (std::size_t p = 0; p < recipe.inner.size(); ++p)
    substitute_fraction(net, p, recipe.inner[p]);
  return net;
}

bool are_proportional(const PowerNet& a, const PowerNet& b) {
  if (a == b) return true;
  if (a.size() != b.size() || a[0].size() != b[0].size() || a[0][0].size() != b[0][0].size())
    return false;
  IntegerRows both(2);
  for (std::size_t k = 0; k < 2; ++k) {
    for (const Coefficients& strand : strands_of(k == 0 ? a : b, 1))
      both[k].insert(both[k].end(), strand.begin(), strand.end());
  }
  const IntegerRows relations = row_relations(both);
  return relations.size() == 1 && relations[0][0] != 0 && relations[0][1] != 0;
}

std::optional<Composition> decomposed(const IntegerRows& strands) {
  IntegerRows generator = generator_of(strands);
  if (generator.empty() || (strands[0].size() - 1) % (generator[0].size() - 1) != 0)
    return std::nullopt;
  const std::size_t degree = (strands[0].size() - 1) / (generator[0].size() - 1);
  IntegerRows rows = powers_of(generator, degree);
  rows.insert(rows.end(), strands.begin(), strands.end());
  IntegerRows weights = row_relations(rows);
  if (weights.size() != strands.size()) return std::nullopt;
  for (Coefficients& own : weights) own.resize(degree + 1);
  divide_by_content(weights);
  return Composition{std::move(weights), std::move(generator)};
}

bool remove_covers(MatrixRecipe& recipe) {
  for (std::size_t p = 0; p + 2 < recipe.net.size(); ++p) {
    std::optional<Composition> parts = decomposed(strands_of(recipe.net, p));
    if (!parts) continue;
    set_strands(recipe.net, p, parts->outer);
    inner_map(recipe, p) = std::move(parts->inner);
  }
  return !recipe.inner.empty();
}

void move_to_infinity(MatrixRecipe& recipe, std::size_t parameter, int value) {
  // The new parameter is 1 / (value - s).
  substitute_fraction(recipe.net, parameter, {{-1, value}, {0, 1}});
  IntegerRows& inner = inner_map(recipe, parameter);
  inner = {inner[1], combination({-1, value}, inner)};
}

}  // namespace tacit::matrix
