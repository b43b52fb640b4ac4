// What needs cddlib, which is under the GPL, is a module of its own.

#include "reports.hpp"

#include <tacit/dynamic.hpp>
#include <tacit/fan.hpp>

namespace tacit::python {
namespace {

/// The classes of the errors are those of tacit._core.
void translate_error(
    std::exception_ptr fault) {  // NOLINT(performance-unnecessary-value-param): pybind11's type
  const auto raise = [](const char* name, const Error& error) {
    PyErr_SetString(py::module_::import("tacit._core").attr(name).ptr(), error.what());
  };
  try {
    std::rethrow_exception(fault);
  } catch (const ArgumentError& error) {
    raise("ArgumentError", error);
  } catch (const Timeout& error) {
    raise("Timeout", error);
  } catch (const Error& error) {
    raise("Error", error);
  }
}

auto fan_of(const IdealFields& fields, const py::dict& given, const Limits& limits) {
  const FanOptions options{choice<FanAlgorithm>(given, "algorithm"),
                           given["modulus"].cast<std::uint64_t>()};
  const bool draws = given["draws"].cast<bool>();
  const FanWalk walk{given["order"].cast<std::string>(), given["start"].cast<std::string>()};
  if (draws) walk.check(std::get<0>(fields).size());
  std::string picture;
  const Fan fan = interruptibly(limits, [&](const Control& control) {
    Fan found = groebner_fan(ideal_of(fields), options, control);
    if (draws) picture = fan_svg(found, walk, control);
    return found;
  });
  py::list cones;
  for (const auto& [basis, normals, weight] : fan.cones)
    cones.append(py::make_tuple(basis, normals, weight));
  return std::tuple(cones, universal_basis(fan), std::move(picture));
}

auto dynamic_basis_of(const IdealFields& fields, const py::dict& given, const Limits& limits) {
  DynamicOptions options;
  read_engine_options(given, options);
  options.strategy = choice<Strategy>(given, "strategy");
  options.certify = given["certify"].cast<bool>();
  options.use_boundary_vectors = given["boundary_vectors"].cast<bool>();
  options.use_disjoint_cones = given["disjoint_cones"].cast<bool>();
  DynamicBasis basis = interruptibly(limits, [&](const Control& control) {
    return dynamic_basis(ideal_of(fields), options, control);
  });
  const DynamicStatistics& counts = basis.statistics;
  const py::dict stats = stats_of(basis);
  stats["rejected_by_boundary_vectors"] = counts.rejected_by_boundary_vectors;
  stats["rejected_by_disjoint_cones"] = counts.rejected_by_disjoint_cones;
  stats["programs_solved"] = counts.programs_solved;
  stats["programs_failed"] = counts.programs_failed;
  stats["constraints"] = counts.constraints;
  stats["s_polynomials"] = counts.s_polynomials;
  stats["distinct_terms"] = counts.distinct_terms;
  return std::tuple(fields_of(std::move(basis)), stats, Crossings());
}

}  // namespace
}  // namespace tacit::python

PYBIND11_MODULE(_polyhedral, module) {
  pybind11::register_local_exception_translator(tacit::python::translate_error);
  module.def("fan", tacit::python::fan_of);
  module.def("dynamic_basis", tacit::python::dynamic_basis_of);
}
