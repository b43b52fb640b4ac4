#include "buffer.hpp"
#include "core.hpp"

namespace tacit::python {
namespace {

void signs_at(const MatrixForm& form, const py::handle& rows, const py::handle& answers,
              const Limits& limits) {
  const Buffer<const double> points(rows);
  const Buffer<std::int8_t> signs(answers);
  const std::size_t width = form.recipe().variables.size();
  interruptibly(limits, [&](const Control& control) {
    parallel_ranges(signs.items().size(), 16, control, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k)
        signs.items()[k] =
            static_cast<std::int8_t>(form.sign(points.items().subspan(k * width, width)));
    });
  });
}

auto inversion_of(const MatrixForm& form) {
  std::vector<std::pair<LinearMatrix, LinearMatrix>> formulas;
  for (Inversion& own : interruptibly({}, [&](const Control&) { return form.inversion(); }))
    formulas.emplace_back(std::move(own.numerator), std::move(own.denominator));
  return formulas;
}

}  // namespace

void bind_matrices(py::module_& module) {
  using Point = std::vector<Rational>;
  const py::call_guard<py::gil_scoped_release> released;
  py::class_<MatrixForm>(module, "MatrixForm")
      .def(py::init([](Names variables, std::vector<IntegerRows> net, std::vector<std::size_t> rows,
                       std::vector<std::size_t> columns, std::vector<IntegerRows> inner,
                       std::vector<Integer> plane, std::uint64_t modulus,
                       std::vector<IntegerRows> symmetries, Names parameters) {
        return MatrixForm({std::move(variables), std::move(net), std::move(rows),
                           std::move(columns), std::move(inner), std::move(plane), modulus,
                           std::move(symmetries), std::move(parameters)});
      }))
      .def_static("of_record", &MatrixForm::of_record)
      .def("recipe",
           [](const MatrixForm& form) {
             const MatrixRecipe& own = form.recipe();
             return std::tuple(own.variables, own.net, own.rows, own.columns, own.inner, own.plane,
                               own.modulus, own.symmetries, own.parameters);
           })
      .def("measures",
           [](const MatrixForm& form) { return std::pair(form.degree(), form.power()); })
      .def("entries", &MatrixForm::entries, released)
      .def("signs", signs_at)
      .def(
          "sign", [](const MatrixForm& form, const Point& point) { return form.sign(point); },
          released)
      .def(
          "parameters",
          [](const MatrixForm& form, const Point& point) { return form.parameters(point); },
          released)
      .def("inversion", inversion_of)
      .def("expand",
           [](const MatrixForm& form, double size_limit, const Limits& limits) {
             return interruptibly(
                 limits, [&](const Control& control) { return form.expand(control, size_limit); });
           })
      .def("verify", [](const MatrixForm& form, const Patch& patch, const Limits& limits) {
        const Verdict verdict = interruptibly(
            limits, [&](const Control& control) { return verify(patch, form, control); });
        return std::pair(verdict.is_proved, verdict.explanation);
      });
}

}  // namespace tacit::python
