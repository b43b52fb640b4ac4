#include "implicit/matrix/choice.hpp"

#include "algebra/arithmetic/crt.hpp"
#include "algebra/polynomial/terms.hpp"
#include "base/limits.hpp"
#include "geometry/surfaces/patch.hpp"
#include "implicit/matrix/nets.hpp"
#include "implicit/matrix/proof.hpp"
#include "implicit/matrix/search.hpp"
#include "implicit/plan.hpp"

#include <tacit/approximate.hpp>
#include <tacit/errors.hpp>

#include <fmt/core.h>

namespace tacit::matrix {
namespace {

/// Those of the largest patch that is read. Only formulas can have more.
constexpr double most_rows = 2 * limits::patch_degree * limits::patch_degree;
/// Equations of a degree up to this are quickly expanded, to see whether they are short.
constexpr std::size_t most_short_degree = 4;
/// Equations are short if they have at most so many times the characters of their map.
constexpr double short_ratio = 4;

double characters_of(std::span<const Polynomial> polynomials) {
  constexpr double monomial_width = 6;
  double count = 0;
  for (const Polynomial& f : polynomials) {
    for (std::size_t t = 0; t < f.size(); ++t)
      count += 0.3 * static_cast<double>(bit_length(f.coefficient(t))) + monomial_width;
  }
  return count;
}

bool is_short(const Implicitization& result, const Parametrization& map) {
  if (result.status != Status::certified && result.status != Status::modular) return false;
  return characters_of(result.equations) <=
             short_ratio * characters_of(map.homogeneous_coordinates()) ||
         (result.equations.size() == 1 && shape_of(result.equations[0]));
}

}  // namespace

void find_form(const Patch& patch, const ImplicitizeOptions& options,
               const std::function<void(const ImplicitizeOptions&)>& expand, const Control& control,
               Stopwatch& stopwatch, Implicitization& result) {
  const Parametrization map = parametrization_of(patch);
  result.variables = map.variables;
  check_modulus(map, options.modulus);
  const double size = dixon_size(map);
  const auto expand_instead = [&](std::string_view obstacle) {
    expand(options);
    if (!result.reason.ends_with(alternatives_to_expanding)) return;
    result.reason.resize(result.reason.size() - alternatives_to_expanding.size());
    result.reason += fmt::format("{}; use tacit approximate, or raise --size-limit", obstacle);
  };
  if (size == 0) return expand_instead("only surfaces and plane curves over Q have a matrix");
  if (size > most_rows) return expand_instead("the degree is too high for a matrix");
  // A full net has at least 1.5 terms for each row. With fewer, even a high degree may be short.
  if (static_cast<double>(term_count(map.numerators)) <= 1.2 * size) {
    ImplicitizeOptions brief = options;
    // Estimates of sparse equations are rough, so this leaves them room.
    brief.size_limit = 100 * short_ratio * characters_of(map.numerators);
    expand(brief);
    if (is_short(result, map)) return;
  }
  Finding finding;
  std::string obstacle;
  try {
    finding = find_recipe(map, options.modulus, control);
  } catch (const LimitError& error) {
    obstacle = error.what();
  }
  stopwatch.lap("matrix");
  if (!finding.recipe) {
    if (obstacle.empty())
      obstacle =
          finding.has_extra_factor ? "each minor has an extra factor" : "no matrix was found";
    expand_instead(obstacle);
    if (result.stats && finding.has_extra_factor)
      result.stats->route_name += ", after an extra factor";
    return;
  }
  auto form = std::make_shared<const MatrixForm>(std::move(*finding.recipe));
  if (form->degree() <= most_short_degree) {
    expand(options);
    if (is_short(result, map)) return;
  }
  if (options.modulus == 0) {
    if (const Fault objection = objection_of_formulas(patch, *form, control))
      throw Error(*objection);
  }
  result.status = options.modulus != 0 ? Status::modular : Status::certified;
  result.equations.clear();
  result.reason.clear();
  result.proof = options.modulus != 0 ? "" : proof_of(form->recipe());
  result.method = Method::direct;
  if (result.stats)
    result.stats->route_name = finding.has_extra_factor ? "hybrid matrix" : "matrix";
  result.matrix = std::move(form);
}

}  // namespace tacit::matrix
