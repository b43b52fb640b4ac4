#include "implicit/matrix/search.hpp"

#include "implicit/matrix/elimination.hpp"
#include "implicit/matrix/nets.hpp"
#include "implicit/matrix/proof.hpp"
#include "implicit/matrix/symmetries.hpp"

#include <algorithm>

namespace tacit::matrix {
namespace {

/// Gives the recipe the largest minor of these columns, with a preference for the first, and
/// returns whether that is proved.
bool take_minor(MatrixRecipe& recipe, const Places& columns, const LineSection& section,
                const Parametrization& map, const Control& control) {
  Minor minor{columns, columns};
  if (columns != first_places(Layout(recipe.net[0]).dixon_size()) ||
      !shows_full_rank(recipe.net, section.start, section.field, control)) {
    require_room_for_entries(recipe.net);
    minor =
        largest_minor(moving_planes_at(recipe.net, columns, section.start, section.field, control),
                      section.field);
  }
  if (minor.rows.empty()) return false;
  recipe.rows = minor.rows;
  recipe.columns = picked(columns, minor.columns);
  std::ranges::sort(recipe.columns);
  return !fault_of_minor(recipe, section, map, control) &&
         (recipe.inner.empty() || has_image_of(recipe, map));
}

bool has_term(const PowerNet& net, std::size_t i, std::size_t j) {
  return std::ranges::any_of(net, [&](const IntegerRows& f) { return f[i][j] != 0; });
}

/// Whether (i, j) is in the net's Newton polygon, or below or to the left of it.
bool is_under_polygon(const PowerNet& net, std::size_t i, std::size_t j) {
  const Layout layout(net[0]);
  const auto height = [&](std::size_t from) {
    std::size_t top = layout.n;
    while (top > 0 && !has_term(net, from, top)) --top;
    return top;
  };
  for (std::size_t right = i; right <= layout.m; ++right) {
    if (height(right) >= j) return true;
    for (std::size_t left = 0; left < i; ++left) {
      if (height(left) * (right - i) + height(right) * (i - left) >= j * (right - left))
        return true;
    }
  }
  return false;
}

/// Where the Newton polygon lacks the corner s^m t^n and its two neighbours, the base point at
/// infinity can give each of Dixon's minors an extra factor. Sylvester's columns for the monomials
/// of the polygon that s t divides avoid that, as in Dixon's formula for a triangle. They come
/// first. The list is empty for any other polygon.
Places hybrid_columns(const PowerNet& net) {
  const Layout layout(net[0]);
  const auto [m, n] = layout;
  if (has_term(net, m, n) || has_term(net, m - 1, n) || has_term(net, m, n - 1)) return {};
  Places columns;
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t i = 0; i < m && is_under_polygon(net, i + 1, j + 1); ++i) {
      for (std::size_t k = 0; k < 3; ++k) columns.push_back(layout.sylvester_column(i, j, k));
    }
  }
  for (std::size_t column = 0; column < layout.dixon_size(); ++column) columns.push_back(column);
  return columns;
}

/// Tries each way to move a side of the square, or none, to infinity in each parameter. A
/// triangular patch has such a base point on the side that is its apex.
std::optional<MatrixRecipe> hybrid_recipe(const MatrixRecipe& given, const LineSection& section,
                                          const Parametrization& map, const Control& control) {
  for (int sides = 0; sides < 9 && given.net.size() == 4; ++sides) {
    MatrixRecipe recipe = given;
    if (sides / 3 > 0) move_to_infinity(recipe, 0, 2 - sides / 3);
    if (sides % 3 > 0) move_to_infinity(recipe, 1, 2 - sides % 3);
    const Places columns = hybrid_columns(recipe.net);
    if (columns.empty()) continue;
    if (!given.symmetries.empty()) recipe.symmetries = symmetries_of(recipe.net, control);
    if (take_minor(recipe, columns, section, map, control)) return recipe;
  }
  return std::nullopt;
}

Finding recipe_over_q(const Parametrization& map, const Control& control) {
  std::optional<MatrixRecipe> recipe = bare_recipe(map);
  if (!recipe) return {};
  Random random = random_for(recipe->net);
  bool has_extra_factor = false;
  for (int trial = 0; trial < most_sections; ++trial) {
    LineSection section = random_section(recipe->net, random, control);
    if (section.cover_count() != 1 && trial == 0 && remove_covers(*recipe))
      section = random_section(recipe->net, random, control);
    if (section.degree == 1 || section.degree == 2) break;
    if (section.cover_count() > 1 && trial == 0 && recipe->net.size() == 4)
      recipe->symmetries = symmetries_of(recipe->net, control);
    if (section.cover_count() != recipe->symmetries.size() + 1) continue;
    if (take_minor(*recipe, first_places(Layout(recipe->net[0]).dixon_size()), section, map,
                   control))
      return {std::move(recipe), false};
    has_extra_factor = true;
    if (auto hybrid = hybrid_recipe(*recipe, section, map, control))
      return {std::move(hybrid), true};
  }
  return {std::nullopt, has_extra_factor};
}

}  // namespace

Finding find_recipe(const Parametrization& map, std::uint64_t modulus, const Control& control) {
  Finding finding = recipe_over_q(map, control);
  if (!finding.recipe || modulus == 0) return finding;
  finding.recipe->modulus = modulus;
  for (IntegerRows& f : finding.recipe->net) reduce_in_place(f, WordField(modulus));
  if (!holds_modulo_its_prime(*finding.recipe, control)) finding.recipe.reset();
  return finding;
}

}  // namespace tacit::matrix
