#include "output/records/describe.hpp"

#include "algebra/polynomial/measures.hpp"
#include "algebra/polynomial/terms.hpp"
#include "base/json_writer.hpp"
#include "base/standard_floats.hpp"
#include "base/strings.hpp"
#include "base/text.hpp"
#include "geometry/surfaces/patch.hpp"
#include "implicit/approximate/face_equations.hpp"
#include "implicit/certify/irreducibility.hpp"
#include "implicit/matrix/nets.hpp"
#include "implicit/matrix/preimages.hpp"
#include "output/records/writer.hpp"

#include <tacit/approximate.hpp>
#include <tacit/piece_records.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace tacit {
namespace {

void add_floats(Record& record, const FloatEquation& equation) {
  record.degree = total_degree(equation.terms.front().exponents);
  record.terms = equation.terms.size();
  record.correct_digits = equation.correct_digits;
  record.coefficients = RawJson{json_array(equation.terms, [](const FloatEquation::Term& term) {
    return fmt::format("[[{}],\"{}\"]", fmt::join(term.exponents, ","), term.coefficient);
  })};
}

/// The 4 by 4 pairs at the thirds of a domain, with v running fastest.
std::vector<std::array<double, 2>> grid_parameters(const Rectangle& domain) {
  std::vector<std::array<double, 2>> all;
  for (const double a : {0.0, 1.0 / 3, 2.0 / 3, 1.0}) {
    for (const double b : {0.0, 1.0 / 3, 2.0 / 3, 1.0}) {
      all.push_back({std::lerp(domain[0].get_d(), domain[1].get_d(), a),
                     std::lerp(domain[2].get_d(), domain[3].get_d(), b)});
    }
  }
  return all;
}

/// Nothing if a point is outside the box, as one near a pole is.
Record::Field<std::vector<std::size_t>> grid_in(const Box& box,
                                                const std::vector<std::array<double, 3>>& points) {
  std::vector<std::size_t> grid;
  for (const std::array<double, 3>& point : points) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double side = box[axis + 3] - box[axis];
      const double noise = 1e-13 * (std::abs(box[axis]) + side);
      const double place = point.at(axis) - box[axis];
      if (!(place >= -noise && place <= side + noise)) return std::nullopt;
      const double share = side > noise ? std::clamp(place / side, 0.0, 1.0) : 0;
      grid.push_back(static_cast<std::size_t>(std::lround(grid_steps * share)));
    }
  }
  return grid;
}

}  // namespace

Record::Field<std::vector<std::size_t>> grid_of(const Record& record) {
  if (!record.form || !record.box) return record.grid;
  const matrix::PowerNet net = matrix::outer_net(form_of(record).recipe());
  std::vector<std::array<double, 3>> points;
  for (const auto& [u, v] : grid_parameters(unit_square())) {
    const std::vector<Integer> own = matrix::point_of(net, std::array<Rational, 2>{u, v});
    if (own.size() != 4 || own[3] == 0) return std::nullopt;
    const auto at = [&](std::size_t axis) {
      return Rational(Rational(own[axis]) / own[3]).get_d();
    };
    points.push_back({at(0), at(1), at(2)});
  }
  return grid_in(*record.box, points);
}

std::string to_record(const Statistics& stats) {
  const auto microseconds = [](double seconds) { return std::ceil(1e6 * seconds) / 1e6; };
  JsonObject object;
  object.add("seconds", microseconds(stats.seconds))
      .add("route", stats.route_name)
      .add("crossings", stats.crossings);
  if (stats.digits != 0) object.add("digits", stats.digits);
  if (stats.digits == 0) object.add("primes", stats.primes);
  const auto spell = [&](const Stage& stage) {
    return json_string(stage.name) + ':' + json_number(microseconds(stage.seconds));
  };
  return object.add_json("stages", '{' + join(stats.stages, ",", spell) + '}').finish();
}

Record describe_patch(const Model& model, const Patch& patch, std::size_t index) {
  Record record;
  record.index = index;
  record.count = model.size();
  const std::optional<Origin>& origin = patch.origin();
  if (!origin) return record;
  record.face = origin->face;
  record.name = as_utf8(origin->name);
  record.surface = origin->surface;
  Record::Rows& sides = record.span.emplace();
  for (std::size_t i = 0; i + 1 < origin->span.size(); i += 2)
    sides.push_back({origin->span[i], origin->span[i + 1]});
  record.unit = origin->unit;
  record.rounding = origin->rounding;
  if (origin->body != 0) record.body = origin->body;
  if (!origin->instance.empty()) record.instance = as_utf8(origin->instance);
  if (!origin->part.empty()) record.part = as_utf8(origin->part);
  if (!origin->solid.empty()) record.solid = as_utf8(origin->solid);
  if (origin->is_trimmed_away) record.trimmed_away = true;
  return record;
}

void add_equations(Record& record, const Patch& patch, std::vector<Polynomial> equations) {
  const Measures measures(equations);
  Record::Texts& variables = record.variables.emplace(patch.variables());
  if (const std::optional<AlgebraicNumber> number = patch.number()) {
    if (equations.empty() || equations[0].variable_count() < variables.size()) {
      variables.pop_back();
    } else {
      record.numbers.emplace(
          {Record::Number{number->name, number->polynomial.to_string(), number->value}});
    }
  }
  record.equations = Equations{std::move(equations), {}};
  record.degree = measures.degree;
  record.terms = measures.terms;
  record.digits = measures.digits;
  if (const auto* bezier = std::get_if<BezierPatch>(&patch.data().shape)) {
    record.box = record.domain ? bounding_box(restricted(homogeneous_form(*bezier), *record.domain))
                               : bounding_box(*bezier);
    if (record.face && bezier->m * bezier->n > 0 && !is_analytic(patch)) {
      record.grid = grid_in(*record.box,
                            patch.points(grid_parameters(record.domain.value_or(unit_square()))));
    }
  } else if (const auto& ranged = patch.data().ranged; ranged && ranged->net && record.domain) {
    record.box = bounding_box(restricted(*ranged->net, *record.domain));
  }
}

void add_form(Record& record, const Patch& patch, const MatrixForm& form) {
  const MatrixRecipe& recipe = form.recipe();
  record.variables = recipe.variables;
  record.form = "matrix";
  record.degree = form.degree();
  record.power = form.power();
  if (!recipe.parameters.empty()) record.parameters = recipe.parameters;
  record.net = recipe.net;
  if (!recipe.inner.empty()) record.inner = recipe.inner;
  if (!recipe.symmetries.empty()) record.symmetries = recipe.symmetries;
  if (!recipe.plane.empty()) record.plane = recipe.plane;
  record.rows = recipe.rows;
  record.columns = recipe.columns;
  if (const auto* bezier = std::get_if<BezierPatch>(&patch.data().shape))
    record.box = bounding_box(*bezier);
}

void add_entries(Record& record, const MatrixForm& form) {
  record.matrix.emplace(form.entries().begin(), form.entries().end());
}

MatrixForm form_of(const Record& record) {
  const auto field = []<class Value>(const std::optional<Value>& own) {
    return own.value_or(Value());
  };
  return MatrixForm({field(record.variables), field(record.net), field(record.rows),
                     field(record.columns), field(record.inner), field(record.plane),
                     field(record.modulus), field(record.symmetries), field(record.parameters)});
}

std::string meaning_of_parameters(const Record& record) {
  std::vector<std::string> parts;
  bool is_plain = true;
  for (std::string own = "u";
       const std::string& meaning : record.parameters.value_or(Record::Texts())) {
    is_plain = is_plain && own == meaning;
    parts.push_back(fmt::format("{} stands for {}", std::exchange(own, "v"), meaning));
  }
  return is_plain ? "" : join(parts, ", and ");
}

Polynomial plane_equation(const MatrixRecipe& recipe) {
  Polynomial f(3);
  for (Exponent k = 0; k < 4; ++k) {
    const std::array<Exponent, 3> exponents{k == 0, k == 1, k == 2};
    if (recipe.plane[k] != 0) f.append(exponents, recipe.plane[k]);
  }
  f.name_variables(recipe.variables);
  return f;
}

void add_shape(Record& record) {
  if (!record.equations || record.equations->polynomials.size() != 1) return;
  std::optional<Shape> shape = shape_of(record.equations->polynomials.front());
  if (!shape) return;
  record.shape = std::move(shape->kind);
  if (!shape->centre.empty()) record.centre = std::move(shape->centre);
  if (!shape->axis.empty()) record.axis = std::move(shape->axis);
  if (!shape->radii.empty()) record.radii = std::move(shape->radii);
}

std::vector<Polynomial> listed_factors(const Polynomial& f, const Control& control) {
  std::vector<Polynomial> all;
  for (const Factor& part : factor(f, control))
    all.insert(all.end(), part.multiplicity, part.polynomial);
  return all;
}

Record exact_record(Record record, const Patch& patch, Implicitization result) {
  record.status = result.status;
  if (result.stats) record.stats = RawJson{to_record(*result.stats)};
  if (result.approximation) {
    record.variables = std::move(result.variables);
    add_floats(record, *result.approximation);
    return record;
  }
  if (!record.has_result()) {
    record.reason = std::move(result.reason);
    return record;
  }
  if (result.matrix) {
    add_form(record, patch, *result.matrix);
  } else {
    add_equations(record, patch, std::move(result.equations));
  }
  if (result.modulus != 0) record.modulus = result.modulus;
  if (result.modulus == 0) record.proof = std::move(result.proof);
  return record;
}

std::string to_record(const Patch& patch, Implicitization result) {
  const StandardFloats floats;
  return json_line(exact_record(describe_patch(Model({patch}), patch, 1), patch, std::move(result)))
      .joined();
}

std::vector<Record> piece_records(Record record, const Patch& patch, FaceApproximation result) {
  record.status = result.status;
  if (!record.has_result()) {
    record.reason = std::move(result.reason);
    return {std::move(record)};
  }
  record.pieces = result.pieces.size();
  std::vector<Record> records;
  for (Piece& piece : result.pieces) {
    Record& own = records.emplace_back(record);
    own.piece = records.size();
    own.domain = piece.domain;
    add_equations(own, patch, {std::move(piece.equation)});
    own.distance_bound = piece.distance_bound;
    const Sides& sides = piece.sides;
    if (sides.orientation != 0) own.orientation = sides.orientation;
    if (sides.band > 0) own.band = sides.band;
    if (result.has_face_equation || is_analytic(patch)) add_shape(own);
    own.proof = piece.distance_bound > 0 ? distance_proof : vanishing_proof;
  }
  return records;
}

std::string to_records(const Patch& patch, std::vector<Piece> pieces, std::size_t index,
                       std::size_t count) {
  const StandardFloats floats;
  Record common = describe_patch(Model({patch}), patch, index);
  common.count = count;
  std::string lines;
  for (const Record& record :
       piece_records(std::move(common), patch, {{Status::certified, std::move(pieces), ""}}))
    lines += json_line(record).joined();
  return lines;
}

}  // namespace tacit
