#include "implicit/matrix/inversion.hpp"

#include "implicit/matrix/elimination.hpp"
#include "implicit/matrix/preimages.hpp"

#include <algorithm>

namespace tacit::matrix {
namespace {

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

Rows<Rational> Inverter::parameters(std::span<const Integer> point) const {
  if (multiples_.size() + 1 < point.size()) return {};
  for (const std::vector<Integer>& c : row_relations(matrix_at(planes_, point))) {
    const Rational q = dot(c, multiples_[0]);
    if (q == 0) continue;
    std::vector<Rational> found;
    for (std::size_t k = 1; k < multiples_.size(); ++k)
      found.emplace_back(dot(c, multiples_[k]) / q);
    if (gives_point(recipe_->net, found, point)) return {found};
  }
  return {};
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
