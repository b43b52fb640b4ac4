#include "jobs/task.hpp"

#include "algebra/polynomial/spelling.hpp"
#include "base/stopwatch.hpp"
#include "geometry/surfaces/patch.hpp"
#include "implicit/implicitize.hpp"
#include "implicit/plan.hpp"
#include "output/records/describe.hpp"

#include <tacit/errors.hpp>

#include <fmt/format.h>

#include <cmath>

namespace tacit {
namespace {

std::vector<Record::Texts> factor_texts(const Implicitization& result, const Control& control) {
  std::vector<Record::Texts> all;
  for (const Polynomial& equation : result.equations) {
    std::vector<Polynomial> factors = listed_factors(equation, control);
    for (Polynomial& f : factors) f.name_variables(result.variables);
    all.push_back(spell(factors));
  }
  return all;
}

/// Skips the patch instead, if the entries have too many digits.
void add_entries_within(double limit, Record& record, Implicitization& result) {
  const MatrixRecipe& recipe = result.matrix->recipe();
  std::size_t digits = 0;
  for (const IntegerRows& f : recipe.net) {
    for (const std::vector<Integer>& row : f) {
      for (const Integer& x : row) digits = std::max(digits, mpz_sizeinbase(x.get_mpz_t(), 10));
    }
  }
  // Each of four arrays has sums of products of a coefficient from all but one of the net's.
  const std::size_t factors = recipe.modulus != 0 ? 1 : recipe.net.size() - 1;
  const double total = std::pow(2 * recipe.rows.size(), 2) * static_cast<double>(factors * digits);
  // A copy builds them, since a form keeps its entries.
  if (total <= limit) return add_entries(record, MatrixForm(recipe));
  result.status = Status::skipped;
  result.reason = fmt::format(
      "the entries are estimated at {:.2g} digits in all, above the size limit of {:.2g}; the form "
      "is short without --entries",
      total, limit);
  result.matrix = nullptr;
}

PatchOutcome implicitize_patch(const Patch& patch, Record record, ImplicitizeOptions options,
                               ExactExtras extras, Shelves& shelves, const Control& control) {
  PatchOutcome outcome;
  if (extras.crossings)
    options.on_crossing = [&](const Crossing& crossing) { outcome.crossings.push_back(crossing); };
  Implicitization result = implicitize(patch, options, shelves, control);
  try {
    if (extras.factors && result.status == Status::certified && !result.matrix)
      record.factors = factor_texts(result, control);
  } catch (const Timeout& timeout) {
    result.status = Status::timeout;
    result.reason = timeout.what();
  }
  if (extras.entries && result.matrix) add_entries_within(options.size_limit, record, result);
  outcome.matrix = result.matrix;
  outcome.method = result.method;
  if (result.stats) outcome.route = result.stats->route_name;
  outcome.approximation = result.approximation;
  outcome.stages = result.stages;
  outcome.records.push_back(exact_record(std::move(record), patch, std::move(result)));
  return outcome;
}

/// Rough: a piece's size falls as a root of the tolerance, and its cost grows with the control net.
double approximation_cost(const Patch& patch, double tolerance) {
  const auto* bezier = std::get_if<BezierPatch>(&patch.data().shape);
  if (bezier == nullptr) return 1;
  const Box box = bounding_box(*bezier);
  const double size =
      std::min(std::max({box[3] - box[0], box[4] - box[1], box[5] - box[2]}) / tolerance, 1e12);
  return static_cast<double>(bezier->points.size()) * (1 + std::sqrt(std::sqrt(size)));
}

}  // namespace

Task implicitize_task(const ImplicitizeOptions& options, ExactExtras extras) {
  check_implicitize_options(options);
  if (extras.factors && options.modulus != 0)
    throw ArgumentError("--factor factors over Q, so it cannot go with --modulus");
  const bool is_matrix = options.form == Form::matrix;
  if (extras.entries && !is_matrix) throw ArgumentError("--entries needs --form matrix");
  const auto shelves = std::make_shared<Shelves>();
  return {fmt::format("implicitize {} {} {} {} {} {} {} {}{}{}{}", static_cast<int>(options.method),
                      static_cast<int>(options.arithmetic), options.digits, options.modulus,
                      options.path ? static_cast<int>(*options.path) : -1, options.early_abort,
                      options.size_limit, extras.factors, options.rationalizes ? "" : " floats",
                      is_matrix ? " matrix" : "", extras.entries ? " entries" : ""),
          [=](const Patch& patch) { return estimated_cost(patch, options); },
          [=](const Patch& patch, Record record, const Control& control) {
            return implicitize_patch(patch, std::move(record), options, extras, *shelves, control);
          },
          {},
          false,
          is_matrix || !options.rationalizes ? std::nullopt : std::optional(options)};
}

Task approximate_task(const ApproximateOptions& options) {
  const auto faces = std::make_shared<std::unique_ptr<FaceEquations>>();
  return {fmt::format("approximate {} {}", options.tolerance, options.degree),
          [=](const Patch& patch) { return approximation_cost(patch, options.tolerance); },
          [=](const Patch& patch, Record record, const Control& control) {
            Stopwatch stopwatch;
            PatchOutcome outcome;
            outcome.records =
                piece_records(std::move(record), patch,
                              approximate_on_face(patch, options, faces->get(), control));
            stopwatch.lap("fits and proofs");
            outcome.stages = stopwatch.stages();
            return outcome;
          },
          [=](const Model& model) {
            if (model.boundary())
              *faces = std::make_unique<FaceEquations>(model.patches(), options);
          },
          true};
}

}  // namespace tacit
