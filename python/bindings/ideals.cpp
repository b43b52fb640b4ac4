#include "core.hpp"
#include "reports.hpp"

namespace tacit::python {
namespace {

IdealFields fields_of_ideal(Ideal ideal) {
  return {std::move(ideal.variables),  ideal.characteristic,
          std::move(ideal.generators), std::move(ideal.denominator),
          std::move(ideal.eliminated), std::move(ideal.declared_order)};
}

auto remainder_of(const Polynomial& f, const IdealFields& fields, const std::string& order,
                  const Limits& limits) {
  Ideal ideal = ideal_of(fields);
  GroebnerBasis basis;
  basis.variables = std::move(ideal.variables);
  basis.characteristic = ideal.characteristic;
  basis.order = order;
  basis.basis = std::move(ideal.generators);
  ScaledPolynomial rest = interruptibly(limits, [&](const Control& control) {
    return normal_form(named(f, basis.variables), basis, control);
  });
  return std::pair(std::move(rest.numerator), std::move(rest.denominator));
}

}  // namespace

void bind_ideals(py::module_& module) {
  module.def("read_ideal", [](Given given, const Limits& limits) {
    const Input input = input_of(std::move(given));
    return fields_of_ideal(
        interruptibly(limits, [&](const Control& control) { return read_ideal(input, control); }));
  });
  module.def("ideal_of_trees", [](const std::vector<py::object>& nodes, const Limits& limits) {
    std::vector<Expression> trees;
    trees.reserve(nodes.size());
    for (const py::object& node : nodes) trees.push_back(tree_of(node, true));
    return fields_of_ideal(interruptibly(
        limits, [&](const Control& control) { return to_ideal(std::move(trees), control); }));
  });
  module.def("normal_form", remainder_of);
  module.def("basis", [](const IdealFields& fields, const Names& gone, const py::dict& given,
                         const Limits& limits) {
    GroebnerOptions options;
    read_engine_options(given, options);
    options.order = given["order"].cast<std::string>();
    options.from = given["start"].cast<std::string>();
    options.algorithm = choice<Algorithm>(given, "algorithm");
    options.certify = given["certify"].cast<bool>();
    Crossings crossings;
    keep_crossings(given, options, crossings);
    GroebnerBasis basis = interruptibly(limits, [&](const Control& control) {
      return eliminate(ideal_of(fields), gone, options, control);
    });
    const py::dict stats = stats_of(basis);
    return std::tuple(fields_of(std::move(basis)), stats, std::move(crossings));
  });
  py::class_<Knapsack>(module, "Knapsack")
      .def(py::init([](const std::vector<Integer>& weights, const py::dict& given,
                       const Limits& limits) {
        const KnapsackOptions options{choice<KnapsackAlgorithm>(given, "algorithm")};
        return interruptibly(
            limits, [&](const Control& control) { return Knapsack(weights, options, control); });
      }))
      .def("test_set", &Knapsack::test_set)
      .def("solve", [](const Knapsack& knapsack, const Integer& target) {
        return interruptibly(
            {}, [&](const Control& control) { return knapsack.solve(target, control); });
      });
}

}  // namespace tacit::python
