#include "implicit/matrix/inversion.hpp"

#include "algebra/polynomial/operations.hpp"
#include "implicit/matrix/elimination.hpp"
#include "implicit/matrix/nets.hpp"

#include <algorithm>

namespace tacit::matrix {
namespace {

Integer dot(const std::vector<Integer>& a, const std::vector<Integer>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), Integer());
}

/// The powers of x up to a degree, times that power of its denominator.
std::vector<Integer> cleared_powers(const Rational& x, std::size_t degree) {
  std::vector<Integer> powers(degree + 1, 1);
  for (std::size_t i = 0; i <= degree; ++i) {
    for (std::size_t k = 0; k < degree; ++k) powers[i] *= k < i ? x.get_num() : x.get_den();
  }
  return powers;
}

bool gives_point(const PowerNet& net, std::span<const Rational> parameters,
                 std::span<const Rational> point) {
  const std::vector<Integer> own = point_of(net, parameters);
  for (std::size_t k = 0; k < point.size(); ++k) {
    if (own[k] != point[k] * own.back()) return false;
  }
  return own.back() != 0;
}

/// A rational u at which a fraction has the value s, if possible from 0 to 1.
std::optional<Rational> preimage(const IntegerRows& fraction, const Rational& s) {
  const Polynomial f =
      scaled(univariate(fraction[0]), s.get_den()) - scaled(univariate(fraction[1]), s.get_num());
  std::optional<Rational> best;
  if (is_constant(f)) return best;
  for (const auto& [factor, multiplicity] : factor_in_full(f)) {
    if (factor.degree() != 1) continue;
    const Rational u =
        Rational(factor.size() == 2 ? -factor.coefficient(1) : Integer()) / factor.coefficient(0);
    if (!best || abs(2 * u - 1) < abs(2 * *best - 1)) best = u;
  }
  return best;
}

/// A minor of the pencil, in which a constant column stands before the others.
Pencil bordered(const Pencil& pencil, const std::vector<Integer>& column, const Minor& minor) {
  Pencil result;
  for (const IntegerRows& matrix : pencil) {
    IntegerRows& own = result.emplace_back();
    for (const std::size_t i : minor.rows) {
      std::vector<Integer> row = matrix[i];
      row.insert(row.begin(), result.size() == pencil.size() ? column[i] : Integer());
      own.push_back(picked(row, minor.columns));
    }
  }
  return result;
}

}  // namespace

std::vector<Integer> point_of(const PowerNet& net, std::span<const Rational> parameters) {
  const auto [m, n] = Layout(net[0]);
  const std::vector<Integer> down = cleared_powers(parameters.front(), m);
  const std::vector<Integer> across = cleared_powers(parameters.back(), n);
  std::vector<Integer> point(net.size());
  for (std::size_t k = 0; k < net.size(); ++k) {
    for (std::size_t i = 0; i <= m; ++i) point[k] += down[i] * dot(net[k][i], across);
  }
  return point;
}

std::optional<std::vector<Rational>> corner_at(const MatrixRecipe& recipe,
                                               std::span<const Rational> point) {
  const PowerNet net = outer_net(recipe);
  for (int corner = 0; corner < 4; ++corner) {
    std::vector<Rational> parameters{corner % 2, corner / 2};
    parameters.resize(net.size() - 2);
    if (gives_point(net, parameters, point)) return parameters;
  }
  return std::nullopt;
}

Inverter::Inverter(const MatrixRecipe& recipe, const PowerNet& net, const Places& columns,
                   const IntegerRows& q)
    : recipe_(&recipe), planes_(moving_planes(net, columns, {})) {
  const Layout layout(net[0]);
  for (std::size_t k = 0; k + 1 < net.size(); ++k) {
    const std::size_t shift = layout.row(k % 2, k / 2);
    if (shift >= planes_[0].size()) break;
    std::vector<Integer>& multiple = multiples_.emplace_back(planes_[0].size());
    for (std::size_t i = 0; i < q.size(); ++i) {
      for (std::size_t j = 0; j < q[i].size(); ++j) multiple[layout.row(i, j) + shift] = q[i][j];
    }
  }
}

Inverter Inverter::by_own_columns(const MatrixRecipe& recipe) {
  return {recipe, recipe.net, recipe.columns, {{1}}};
}

Inverter Inverter::by_all_columns(const MatrixRecipe& recipe) {
  if (recipe.net.size() == 3) return by_own_columns(recipe);
  // Sylvester's columns must have the multipliers s and t, which takes a degree of 2 in each.
  PowerNet net = recipe.net;
  for (IntegerRows& f : net) {
    f.resize(std::max<std::size_t>(f.size(), 3), std::vector<Integer>(f[0].size()));
    for (std::vector<Integer>& row : f) row.resize(std::max<std::size_t>(row.size(), 3));
  }
  return {recipe, net, first_places(Layout(net[0]).column_count()), net.back()};
}

std::optional<std::vector<Rational>> Inverter::parameters(std::span<const Rational> point) const {
  if (multiples_.size() < point.size()) return std::nullopt;
  for (const std::vector<Integer>& c :
       row_relations(matrix_at(planes_, homogeneous_point(point)))) {
    const Rational q = dot(c, multiples_[0]);
    if (q == 0) continue;
    std::vector<Rational> found;
    for (std::size_t k = 1; k < multiples_.size(); ++k)
      found.emplace_back(dot(c, multiples_[k]) / q);
    if (!gives_point(recipe_->net, found, point)) continue;
    for (std::size_t k = 0; k < recipe_->inner.size(); ++k) {
      const std::optional<Rational> u = preimage(recipe_->inner[k], found[k]);
      if (!u) return std::nullopt;
      found[k] = *u;
    }
    return found;
  }
  return std::nullopt;
}

// Let all rows of the planes and of the columns `top` and `bottom` be combinations of some. Those
// have a relation at each point of the surface, which holds for top - u bottom too. So a minor with
// that column is zero, and Cramer's rule gives u.
std::optional<std::array<Pencil, 2>> Inverter::formula(std::size_t parameter) const {
  if (parameter + 1 >= multiples_.size()) return std::nullopt;
  // s = (a0 + a1 u) / (b0 + b1 u), so u = (b0 s - a0) / (a1 - b1 s).
  const IntegerRows inner =
      recipe_->inner.empty() ? IntegerRows{{0, 1}, {1, 0}} : recipe_->inner[parameter];
  std::vector<Integer> top;
  std::vector<Integer> bottom;
  IntegerRows all = side_by_side(planes_);
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Integer& q = multiples_[0][i];
    const Integer& qs = multiples_[parameter + 1][i];
    all[i].push_back(top.emplace_back(inner[1][0] * qs - inner[0][0] * q));
    all[i].push_back(bottom.emplace_back(inner[0][1] * q - inner[1][1] * qs));
  }
  const std::size_t rank = all.size() - row_relations(all).size();

  Random random(rank);
  const WordField field = random_field(random);
  const std::array<Rational, 2> anywhere{random.below(field.prime()), random.below(field.prime())};
  IntegerRows sample = matrix_at(planes_, point_of(recipe_->net, anywhere));
  for (std::size_t i = 0; i < sample.size(); ++i) sample[i].insert(sample[i].begin(), bottom[i]);
  const Minor minor = largest_minor(reduced(sample, field), field);
  if (minor.rows.size() != rank || minor.columns.front() != 0) return std::nullopt;
  return std::array{bordered(planes_, top, minor), bordered(planes_, bottom, minor)};
}

}  // namespace tacit::matrix
