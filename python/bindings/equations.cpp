#include "core.hpp"
#include "reports.hpp"

namespace tacit::python {
namespace {

std::vector<Polynomial> factors_of(const Polynomial& f) {
  std::vector<Polynomial> all;
  for (const auto& [own, multiplicity] :
       interruptibly({}, [&](const Control& control) { return factor(f, control); }))
    all.insert(all.end(), multiplicity, own);
  return all;
}

/// The numerator and the denominator of a tree.
auto polynomial_of_tree(const py::handle& node, const Names& variables, const Limits& limits) {
  const Expression tree = tree_of(node, true);
  ScaledPolynomial f = interruptibly(
      limits, [&](const Control& control) { return to_polynomial(tree, variables, control); });
  return std::pair(std::move(f.numerator), std::move(f.denominator));
}

void bind_polynomials(py::module_& module) {
  module.def("spell",
             [](const Polynomial& f, const Names& names) { return named(f, names).to_string(); });
  module.def("latex", [](const Polynomial& f, const Names& names, bool has_number) {
    return to_latex(named(f, names), names, has_number);
  });
  module.def("parse_polynomial", [](const std::string& text, const Names& names) {
    return parse_polynomial(text, names).numerator;
  });
  module.def("polynomial_of_tree", polynomial_of_tree);
  module.def("factors", factors_of);
  module.def("shape", [](const Polynomial& f) -> py::object {
    const std::optional<Shape> shape = shape_of(f);
    return shape ? py::object(py::make_tuple(shape->kind, shape->centre, shape->axis, shape->radii))
                 : py::none();
  });
}

auto equations_of(const Patch& patch, const py::dict& given, const Limits& limits) {
  ImplicitizeOptions options = implicitize_options(given);
  Crossings crossings;
  keep_crossings(given, options, crossings);
  Implicitization result = interruptibly(
      limits, [&](const Control& control) { return implicitize(patch, options, control); });
  const FloatEquation floats = result.approximation.value_or(FloatEquation());
  std::vector<std::pair<std::vector<Exponent>, std::string>> terms;
  terms.reserve(floats.terms.size());
  for (const auto& [exponents, coefficient] : floats.terms)
    terms.emplace_back(exponents, coefficient);
  return std::tuple(std::string(to_string(result.status)), std::move(result.variables),
                    std::move(result.equations), result.proof, result.reason,
                    result.stats ? to_record(*result.stats) : "null", terms, floats.correct_digits,
                    result.matrix ? std::optional(*result.matrix) : std::nullopt,
                    std::move(crossings));
}

auto verdict_on(const Patch& patch, const std::vector<py::object>& nodes, const Limits& limits) {
  std::vector<Expression> trees;
  trees.reserve(nodes.size());
  for (const py::object& node : nodes) trees.push_back(tree_of(node, true));
  return interruptibly(limits, [&](const Control& control) {
    std::vector<Polynomial> equations;
    equations.reserve(trees.size());
    for (const Expression& tree : trees)
      equations.push_back(to_polynomial(tree, patch.variables(), control).numerator);
    const Verdict verdict = verify(patch, equations, control);
    return std::pair(verdict.is_proved, verdict.explanation);
  });
}

std::string record_of(const Patch& patch, std::vector<Polynomial> equations, std::string proof,
                      std::uint64_t modulus, const std::optional<MatrixForm>& form) {
  Implicitization result;
  result.status = modulus != 0 ? Status::modular : Status::certified;
  result.equations = std::move(equations);
  result.proof = std::move(proof);
  result.modulus = modulus;
  if (form) result.matrix = std::make_shared<const MatrixForm>(*form);
  return to_record(patch, std::move(result));
}

/// For each patch, the reason why it has no pieces, and its pieces.
py::list pieces_of(const std::vector<Patch>& patches, double tolerance, unsigned degree,
                   const Limits& limits) {
  const std::vector<Approximation> results = interruptibly(limits, [&](const Control& control) {
    return approximate(patches, {tolerance, degree}, control);
  });
  py::list all;
  for (const Approximation& result : results) {
    if (result.status == Status::timeout) throw Timeout();
    py::list pieces;
    for (const Piece& own : result.pieces)
      pieces.append(py::make_tuple(own.domain, own.equation, own.distance_bound,
                                   own.sides.orientation, own.sides.band));
    all.append(py::make_tuple(result.reason, pieces));
  }
  return all;
}

using PieceFields = std::tuple<std::array<Rational, 4>, Polynomial, double, int, double>;

std::vector<Piece> pieces_with(const std::vector<PieceFields>& rows) {
  std::vector<Piece> pieces;
  pieces.reserve(rows.size());
  for (const auto& [domain, f, bound, orientation, band] : rows)
    pieces.push_back({domain, named(f, {"x", "y", "z"}), bound, {orientation, band}});
  return pieces;
}

auto verdict_on_pieces(const Patch& patch, const std::vector<PieceFields>& rows,
                       const Limits& limits) {
  const Verdict verdict = interruptibly(limits, [&](const Control& control) {
    return verify_pieces(patch, pieces_with(rows), control);
  });
  return std::pair(verdict.is_proved, verdict.explanation);
}

}  // namespace

ImplicitizeOptions implicitize_options(const py::dict& given) {
  ImplicitizeOptions options;
  read_engine_options(given, options);
  options.method = choice<Method>(given, "method");
  options.size_limit = given["size_limit"].cast<double>();
  options.keeps_stats = given["stats"].cast<bool>();
  options.shares_traces = given["sharing"].cast<bool>();
  options.rationalizes = given["rationalize"].cast<bool>();
  options.form = choice<Form>(given, "form");
  return options;
}

void bind_equations(py::module_& module) {
  bind_polynomials(module);
  module.def("implicitize", equations_of);
  module.def("verify", verdict_on);
  module.def("record", record_of);
  module.def("approximate", pieces_of);
  module.def("verify_pieces", verdict_on_pieces);
  module.def("piece_records",
             [](const Patch& patch, const std::vector<PieceFields>& rows, std::size_t index,
                std::size_t count) { return to_records(patch, pieces_with(rows), index, count); });
}

}  // namespace tacit::python
