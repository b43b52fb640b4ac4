#include "implicit/matrix/proof.hpp"

#include "algebra/polynomial/terms.hpp"
#include "base/parallel.hpp"
#include "base/standard_floats.hpp"
#include "geometry/surfaces/patch.hpp"
#include "implicit/matrix/elimination.hpp"
#include "implicit/matrix/nets.hpp"
#include "implicit/matrix/symmetries.hpp"
#include "implicit/witness/evaluation.hpp"

#include <algorithm>
#include <cmath>

namespace tacit::matrix {
namespace {

Fault fault_of_form(const Patch& patch, const MatrixForm& form, const Control& control) {
  const MatrixRecipe& recipe = form.recipe();
  if (patch.kind() == Patch::Kind::unsupported) return patch.reason();
  if (recipe.modulus != 0) return "no proof: a result modulo a prime cannot be certified over Q";
  const Parametrization map = parametrization_of(patch);
  if (recipe.variables != map.variables) return "variables: they are not those of the patch";
  if (!has_image_of(recipe, map)) return "net: it is not that of the patch";
  const LineSection section = section_for(recipe, control);
  if (!is_regular_at(recipe, section.start, section.field, control))
    return "determinant: it is zero wherever it was tried";
  const Fault fault = fault_of_minor(recipe, section, map, control);
  return fault ? fault : objection_of_formulas(patch, form, control);
}

bool may_be_singular_at(const LinearMatrix& matrix, const std::vector<Ball>& point, long bits) {
  BallMatrix rows(matrix[3].size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < rows.size(); ++j) {
      Ball& entry = rows[i].emplace_back(matrix[3][i][j], bits);
      for (std::size_t k = 0; k < point.size(); ++k)
        entry += point[k] * Ball(matrix.at(k)[i][j], bits);
    }
  }
  return least_rank(std::move(rows)) < matrix[3].size();
}

bool reaches_degree(const LineSection& section, const MatrixRecipe& recipe) {
  return section.degree * (recipe.symmetries.size() + 1) ==
         Layout(recipe.net[0]).degree_bound(recipe.columns);
}

bool serves_proof(const LineSection& section, const MatrixRecipe& recipe, const Control& control) {
  return reaches_degree(section, recipe) &&
         is_regular_at(recipe, section.start, section.field, control);
}

/// Whether the monomials at the images of (s, t) are relations among the rows at the net's point
/// there, and independent of each other and of the constant relations.
bool has_its_power(const MatrixRecipe& recipe, IntegerRows relations, const LineSection& section) {
  const auto holds = [&](const IntegerRows& change) { return is_symmetry(recipe.net, change); };
  if (!std::ranges::all_of(recipe.symmetries, holds)) return false;
  const IntegerRows monomials = monomials_on_orbit(recipe, section.start[0], section.start[1]);
  relations.insert(relations.end(), monomials.begin(), monomials.end());
  return largest_minor(reduced(relations, section.field), section.field).rows.size() ==
         relations.size();
}

}  // namespace

Random random_for(const PowerNet& net) {
  Random hash(net[0].size());
  for (const IntegerRows& f : net) {
    for (const std::vector<Integer>& row : f) {
      for (const Integer& x : row) absorb(hash, x);
    }
  }
  return hash;
}

bool has_image_of(const MatrixRecipe& recipe, const Parametrization& map) {
  // The sizes are compared first, since a false record could make the outer net huge.
  double size = static_cast<double>(Layout(recipe.net[0]).dixon_size());
  for (const IntegerRows& fraction : recipe.inner)
    size *= static_cast<double>(fraction[0].size() - 1);
  if (size != dixon_size(map)) return false;
  const std::optional<MatrixRecipe> bare = bare_recipe(map);
  return bare && bare->plane == recipe.plane && bare->parameters == recipe.parameters &&
         are_proportional(outer_net(recipe), bare->net);
}

IntegerRows relations_of_rows(const MatrixRecipe& recipe, const Control& control) {
  if (recipe.rows.size() == Layout(recipe.net[0]).row_count(recipe.columns)) return {};
  return row_relations(side_by_side(moving_planes(recipe.net, recipe.columns, control)));
}

bool is_regular_at(const MatrixRecipe& recipe, std::span<const Word> point, const WordField& field,
                   const Control& control) {
  const Places all = first_places(Layout(recipe.net[0]).dixon_size());
  if (recipe.columns == all && shows_full_rank(recipe.net, point, field, control)) return true;
  const Rows<Word> planes = moving_planes_at(recipe.net, recipe.columns, point, field, control);
  return largest_minor(picked(planes, recipe.rows), field).rows.size() == recipe.rows.size();
}

bool may_vanish_at(const MatrixRecipe& recipe, std::span<const Rational> point) {
  const WordField field(268'435'399);  // any prime serves
  const std::vector<Integer> whole = homogeneous_point(point);
  const Word scale = field.reduce(whole.back());
  if (scale == 0) return true;
  std::vector<Word> residues;
  for (const std::size_t axis : axes_of(recipe))
    residues.push_back(field.multiply(field.reduce(whole[axis]), field.invert(scale)));
  return !is_regular_at(recipe, residues, field, {});
}

Fault fault_of_minor(const MatrixRecipe& recipe, const LineSection& section,
                     const Parametrization& map, const Control& control) {
  if (!reaches_degree(section, recipe))
    return "irreducibility: the determinant is not shown to have the degree of the equation";
  IntegerRows relations = relations_of_rows(recipe, control);
  if (recipe.rows.size() + relations.size() != Layout(recipe.net[0]).row_count(recipe.columns))
    return "substitution: the rows that are left out are no combinations of the others";
  if (!recipe.symmetries.empty() && !has_its_power(recipe, std::move(relations), section))
    return "power: the symmetries do not show that the patch covers its surface so often";
  if (jacobian_rank(map, section.field.prime()) + 2 != recipe.net.size())
    return "rank: the image is not a hypersurface, so one equation cannot describe it";
  return std::nullopt;
}

LineSection section_for(const MatrixRecipe& recipe, const Control& control) {
  Random random = random_for(recipe.net);
  for (int trial = 1;; ++trial) {
    LineSection section = random_section(recipe.net, random, control);
    if (trial == most_sections || serves_proof(section, recipe, control)) return section;
  }
}

bool holds_modulo_its_prime(const MatrixRecipe& recipe, const Control& control) {
  // A line over a tiny field is often special.
  const int most_lines = recipe.modulus < 1000 ? 32 : 8;
  Random random = random_for(recipe.net);
  for (int trial = 0; trial < most_lines; ++trial) {
    if (serves_proof(random_section(recipe.net, random, control, recipe.modulus), recipe, control))
      return true;
  }
  return false;
}

Fault objection_of_formulas(const Patch& patch, const MatrixForm& form, const Control& control) {
  constexpr int real_trials = 24;
  const Formulas* formulas = patch.trees();
  if (formulas == nullptr) return std::nullopt;
  // Elimination in balls loses some bits with each row.
  const long bits = 256 + 8 * static_cast<long>(std::min<std::size_t>(form.size(), 100));
  Random random = random_for(form.recipe().net);
  for (int trial = 0; trial < real_trials; ++trial) {
    checkpoint(control);
    std::vector<Ball> point;
    while (point.size() < formulas->parameters.size() + formulas->constants.size())
      point.emplace_back(std::ldexp(2 * random.uniform() - 1, trial % 9 - 3), 0, bits);
    const std::optional<Evaluation> values =
        evaluate(*formulas, point, bits, 0, nullptr, SlopeRows::unwanted);
    if (!values || (values->has_branches && !values->is_as_written)) continue;
    if (!may_be_singular_at(form.entries(), values->coordinates, bits))
      return "witness: the determinant does not vanish at a point of the formulas";
    if (!values->has_branches) break;
  }
  return std::nullopt;
}

}  // namespace tacit::matrix

tacit::Verdict tacit::verify(const Patch& patch, const MatrixForm& form, const Control& control) {
  const StandardFloats floats;
  const matrix::Fault fault = matrix::fault_of_form(patch, form, control);
  return {!fault, fault.value_or(matrix::proof_of(form.recipe()))};
}
