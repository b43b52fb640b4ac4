#pragma once

#include "geometry/nets/net.hpp"

#include <tacit/options.hpp>

#include <optional>
#include <string>
#include <vector>

/// The record of a patch or of a piece, as docs/output.md describes it. `for_each_field` is the one
/// list of its fields: the writer, the reader and the verifier all go by it.
namespace tacit {

/// The version of the records. A reader takes this version and all earlier ones.
constexpr std::size_t record_schema = 2;
/// That of the JSON of the commands that have no patches.
constexpr std::size_t report_schema = 1;

/// Polynomials as they were computed, or as they were read. Spelling and parsing both take long,
/// so neither happens until it is needed.
struct Equations {
  std::vector<Polynomial> polynomials;
  std::vector<std::string> texts;
};

/// A value that tacit writes for other programs, and never looks into.
struct RawJson {
  std::string text;
  bool operator==(const RawJson&) const = default;
};

struct Record {
  template <class Value>
  using Field = std::optional<Value>;
  using Texts = std::vector<std::string>;
  using Rows = std::vector<std::vector<double>>;
  using Arrays = std::vector<std::vector<std::vector<Integer>>>;

  /// An irrational number among the variables.
  struct Number {
    std::string name;
    std::string polynomial;
    double value = 0;
    bool operator==(const Number&) const = default;
  };

  Field<std::size_t> schema = record_schema;
  std::size_t index = 0;
  Status status = Status::failed;
  Field<std::string> reason;
  Field<std::size_t> piece, pieces;
  Field<Rectangle> domain;
  Field<Texts> variables, parameters;
  Field<std::vector<Number>> numbers;
  Field<Equations> equations;
  Field<std::string> form;
  Field<std::size_t> degree, power, terms, digits;
  Field<Arrays> net, inner, symmetries;
  Field<std::vector<Integer>> plane;
  Field<std::vector<std::size_t>> rows, columns;
  Field<Arrays> matrix;
  Field<std::vector<Texts>> factors;
  Field<RawJson> coefficients;
  Field<std::size_t> correct_digits, modulus;
  Field<double> distance_bound;
  Field<int> orientation;
  Field<double> band;
  Field<std::string> shape;
  Field<std::vector<double>> centre, axis, radii;
  Field<std::string> proof;
  Field<Box> box;
  Field<std::vector<std::size_t>> grid;
  Field<std::size_t> face;
  Field<std::string> name, surface;
  Field<Rows> span;
  Field<std::string> unit;
  Field<double> rounding;
  Field<std::size_t> body;
  Field<std::string> instance, part, solid;
  Field<bool> trimmed_away;
  Field<std::size_t> count;
  Field<std::string> job, selection;
  Field<RawJson> stats;

  [[nodiscard]] bool has_result() const {
    return status == Status::certified || status == Status::probable || status == Status::modular;
  }
  /// Whether it is what was asked for, which may be floats in place of equations.
  [[nodiscard]] bool has_succeeded() const { return has_result() || status == Status::approximate; }
};

/// How `verify` treats a field.
enum class Check {
  proved,   ///< it is part of the mathematical claim
  derived,  ///< it must equal what follows from the input and the equations
  bound,    ///< it must be there, and be at least what follows from them
  label,    ///< it claims nothing about the patch
};

/// Calls `visit(key, member, check)` for each field, in the order of a written record.
template <class Visit>
void for_each_field(Visit visit) {
  visit("schema", &Record::schema, Check::label);
  visit("index", &Record::index, Check::proved);
  visit("status", &Record::status, Check::proved);
  visit("reason", &Record::reason, Check::label);
  visit("piece", &Record::piece, Check::derived);
  visit("pieces", &Record::pieces, Check::derived);
  visit("domain", &Record::domain, Check::proved);
  visit("variables", &Record::variables, Check::derived);
  visit("numbers", &Record::numbers, Check::derived);
  visit("equations", &Record::equations, Check::proved);
  visit("form", &Record::form, Check::proved);
  visit("degree", &Record::degree, Check::derived);
  visit("power", &Record::power, Check::derived);
  visit("terms", &Record::terms, Check::derived);
  visit("digits", &Record::digits, Check::derived);
  visit("parameters", &Record::parameters, Check::derived);
  visit("net", &Record::net, Check::derived);
  visit("inner", &Record::inner, Check::derived);
  visit("symmetries", &Record::symmetries, Check::derived);
  visit("plane", &Record::plane, Check::derived);
  visit("rows", &Record::rows, Check::derived);
  visit("columns", &Record::columns, Check::derived);
  visit("matrix", &Record::matrix, Check::derived);
  visit("factors", &Record::factors, Check::proved);
  visit("coefficients", &Record::coefficients, Check::derived);
  visit("correct_digits", &Record::correct_digits, Check::derived);
  visit("modulus", &Record::modulus, Check::derived);
  visit("distance_bound", &Record::distance_bound, Check::proved);
  visit("orientation", &Record::orientation, Check::proved);
  visit("band", &Record::band, Check::proved);
  visit("shape", &Record::shape, Check::derived);
  visit("centre", &Record::centre, Check::derived);
  visit("axis", &Record::axis, Check::derived);
  visit("radii", &Record::radii, Check::derived);
  visit("proof", &Record::proof, Check::proved);
  visit("box", &Record::box, Check::derived);
  visit("grid", &Record::grid, Check::derived);
  visit("face", &Record::face, Check::derived);
  visit("name", &Record::name, Check::derived);
  visit("surface", &Record::surface, Check::derived);
  visit("span", &Record::span, Check::derived);
  visit("unit", &Record::unit, Check::derived);
  visit("rounding", &Record::rounding, Check::bound);
  visit("body", &Record::body, Check::derived);
  visit("instance", &Record::instance, Check::derived);
  visit("part", &Record::part, Check::derived);
  visit("solid", &Record::solid, Check::derived);
  visit("trimmed_away", &Record::trimmed_away, Check::derived);
  visit("count", &Record::count, Check::derived);
  visit("job", &Record::job, Check::label);
  visit("selection", &Record::selection, Check::label);
  visit("stats", &Record::stats, Check::label);
}

}  // namespace tacit
