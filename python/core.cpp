// The compiled half of the Python package. tacit/__init__.py is its public face.

#include "arithmetic/allocation.hpp"
#include "models/model.hpp"
#include "polynomial/latex.hpp"
#include "runtime/parallel.hpp"
#include "text/number.hpp"

#include <tacit/tacit.hpp>

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <future>

namespace tacit::python {
namespace {

namespace py = pybind11;
using Names = std::vector<std::string>;
using Rows = py::array_t<double, py::array::c_style | py::array::forcecast>;
/// Exponents, and a coefficient in hexadecimal, on which Python puts no limit of length.
using Terms = std::vector<std::pair<std::vector<Exponent>, std::string>>;

/// Runs the work on a thread of its own, without the GIL, and stops it if a signal handler raises.
template <class Work>
auto interruptibly(unsigned threads, std::optional<double> timeout, Work work) {
  std::stop_source source;
  Control control = with_timeout(on_threads(threads), timeout);
  control.stop = source.get_token();
  auto result = std::async(std::launch::async, [&] { return work(control); });
  const auto is_done = [&] {
    const py::gil_scoped_release released;
    return result.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
  };
  while (!is_done()) {
    if (!source.stop_requested() && PyErr_CheckSignals() != 0) source.request_stop();
  }
  if (source.stop_requested()) throw py::error_already_set();
  return result.get();
}

Terms terms_of(const Polynomial& f) {
  Terms terms;
  for (std::size_t t = 0; t < f.size(); ++t)
    terms.emplace_back(std::vector(f.exponents(t).begin(), f.exponents(t).end()),
                       f.coefficient(t).get_str(16));
  return terms;
}

Patch patch_of(unsigned m, unsigned n, const std::vector<std::array<std::string, 4>>& rows) {
  std::vector<ControlPoint> points;
  points.reserve(rows.size());
  for (const auto& [x, y, z, w] : rows)
    points.push_back({{parse_number(x), parse_number(y), parse_number(z)}, parse_number(w)});
  return {m, n, std::move(points)};
}

void bind_patches(py::module_& module) {
  py::class_<Polynomial>(module, "Polynomial")
      .def("__str__", [](const Polynomial& f) { return f.to_string(); })
      .def("terms", terms_of)
      .def("latex", [](const Polynomial& f, const Names& names, bool has_number) {
        if (names.size() != f.variable_count()) throw ArgumentError("each variable needs a name");
        return latex_of(f, names, has_number);
      });
  py::class_<Patch>(module, "Patch", "A Bézier patch or curve, or a parametrization.")
      .def(py::init(&patch_of))
      .def("variables", &Patch::variables)
      .def("number", [](const Patch& patch) -> py::object {
        const std::optional<AlgebraicNumber> number = patch.number();
        return number ? py::object(py::make_tuple(number->name, number->polynomial, number->value))
                      : py::none();
      });
  module.def("read", [](const std::variant<std::string, std::filesystem::path>& source) {
    return interruptibly(1, {}, [&](const Control&) {
      const Model model = source.index() == 0 ? parse_model(std::get<0>(source), "<text>")
                                              : read_model(std::get<1>(source));
      return std::pair(model.patches(), model.notes());
    });
  });
  module.def(
      "implicitize", [](const Patch& patch, unsigned threads, std::optional<double> timeout) {
        const Implicitization result = interruptibly(threads, timeout, [&](const Control& control) {
          return implicitize(patch, {}, control);
        });
        return std::tuple(std::string(to_string(result.status)), result.variables, result.equations,
                          result.proof, result.reason);
      });
  module.def("verify", [](const Patch& patch, const Names& texts, unsigned threads,
                          std::optional<double> timeout) {
    return interruptibly(threads, timeout, [&](const Control& control) {
      std::vector<Polynomial> equations;
      for (const std::string& text : texts)
        equations.push_back(parse_polynomial(text, patch.variables()).numerator);
      const Verdict verdict = verify(patch, equations, control);
      return std::pair(verdict.is_proved, verdict.explanation);
    });
  });
  module.def("approximate", [](const Patch& patch, double tolerance, unsigned degree,
                               unsigned threads, std::optional<double> timeout) {
    const Approximation result = interruptibly(threads, timeout, [&](const Control& control) {
      return approximate(patch, {tolerance, degree}, control);
    });
    if (result.status == Status::timeout) throw Timeout();
    if (result.status != Status::certified) throw Error(result.reason);
    py::list pieces;
    for (const auto& [domain, equation, bound] : result.pieces)
      pieces.append(py::make_tuple(
          Names{domain[0].get_str(), domain[1].get_str(), domain[2].get_str(), domain[3].get_str()},
          equation, bound));
    return pieces;
  });
  module.def("basis", [](const std::string& text, const Names& gone, const std::string& order,
                         bool certify, unsigned threads, std::optional<double> timeout) {
    GroebnerOptions options;
    options.order = order;
    options.certify = certify;
    const GroebnerBasis result = interruptibly(threads, timeout, [&](const Control& control) {
      const Ideal ideal = parse_ideal(text);
      return gone.empty() ? groebner_basis(ideal, options, control)
                          : eliminate(ideal, gone, options, control);
    });
    return std::tuple(std::string(to_string(result.status)), result.variables, result.basis,
                      result.proof, std::string());
  });
}

/// One answer for each row, as an array of records.
template <class Question, class Answer>
py::array_t<Answer> ask(const Solid& solid,
                        std::vector<Answer> (Solid::*query)(std::span<const Question>,
                                                            const Control&) const,
                        const Rows& rows, unsigned threads) {
  if (rows.ndim() != 2 || rows.shape(1) != sizeof(Question) / sizeof(double))
    throw ArgumentError("each point needs three coordinates");
  const std::span questions(reinterpret_cast<const Question*>(rows.data()),
                            static_cast<std::size_t>(rows.shape(0)));
  const std::vector<Answer> answers = interruptibly(
      threads, {}, [&](const Control& control) { return (solid.*query)(questions, control); });
  return py::array_t<Answer>(rows.shape(0), answers.data());
}

void bind_solids(py::module_& module) {
  PYBIND11_NUMPY_DTYPE(Solid::Distance, distance, body, face);
  PYBIND11_NUMPY_DTYPE(Solid::Hit, distance, normal, body, face);
  py::class_<Solid>(module, "Solid")
      .def(py::init([](const std::filesystem::path& file, double tolerance, unsigned threads) {
        return interruptibly(threads, {}, [&](const Control& control) {
          return read_solid(file, {tolerance}, control);
        });
      }))
      .def("bodies", [](const Solid& solid, const Rows& rows,
                        unsigned threads) { return ask(solid, &Solid::bodies_at, rows, threads); })
      .def("distances",
           [](const Solid& solid, const Rows& rows, unsigned threads) {
             return ask(solid, &Solid::distances, rows, threads);
           })
      .def("hits", [](const Solid& solid, const Rows& rows,
                      unsigned threads) { return ask(solid, &Solid::raycasts, rows, threads); })
      .def("save", &Solid::save)
      .def("notes", &Solid::notes)
      .def("facts", [](const Solid& solid) {
        return std::tuple(solid.body_count(), solid.volume(), solid.tolerance(), solid.unit());
      });
}

}  // namespace
}  // namespace tacit::python

PYBIND11_MODULE(_core, module) {
  // An exception loses what GMP and FLINT hold, but it becomes a MemoryError.
  tacit::on_exhausted_memory([] { throw std::bad_alloc(); });
  const auto& error = pybind11::register_exception<tacit::Error>(module, "Error");
  pybind11::register_exception<tacit::ArgumentError>(module, "ArgumentError", error.ptr());
  pybind11::register_exception<tacit::InputError>(module, "InputError", error.ptr());
  pybind11::register_exception<tacit::Timeout>(module, "Timeout", error.ptr());
  tacit::python::bind_patches(module);
  tacit::python::bind_solids(module);
}
