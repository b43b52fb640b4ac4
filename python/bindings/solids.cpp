#include "models/solids.hpp"
#include "buffer.hpp"
#include "core.hpp"
#include "export/distance_grid.hpp"

namespace tacit::python {
namespace {

// tacit.solids has the same layouts as NumPy's types.
static_assert(sizeof(Solid::Distance) == 16 && sizeof(Solid::Hit) == 40 &&
              sizeof(Solid::Ray) == 48);

/// Writes an answer for each question. A few are answered here and now, with no other thread.
template <auto one, auto many, class Question>
void answer(const Solid& solid, std::span<const Question> questions, const py::handle& results,
            unsigned threads) {
  constexpr std::size_t few = 256;
  const Buffer<std::invoke_result_t<decltype(one), Solid, Question>> output(results);
  if (output.items().size() != questions.size())
    throw ArgumentError("each row needs room for its answer");
  if (questions.size() <= few) {
    std::ranges::transform(questions, output.items().begin(),
                           [&](const Question& own) { return (solid.*one)(own); });
    return;
  }
  interruptibly({threads, {}}, [&](const Control& control) {
    std::ranges::copy((solid.*many)(questions, control), output.items().begin());
  });
}

template <auto one, auto many>
void ask_points(const Solid& solid, const py::handle& points, const py::handle& results,
                unsigned threads) {
  answer<one, many>(solid, Buffer<const Solid::Vector>(points).items(), results, threads);
}

void ask_rays(const Solid& solid, const py::handle& origins, const py::handle& directions,
              const py::handle& results, unsigned threads) {
  std::vector<Solid::Ray> rays;
  std::ranges::transform(Buffer<const Solid::Vector>(origins).items(),
                         Buffer<const Solid::Vector>(directions).items(), std::back_inserter(rays),
                         [](const auto& from, const auto& along) {
                           return Solid::Ray{from, along};
                         });
  answer<&Solid::raycast, &Solid::raycasts>(solid, std::span<const Solid::Ray>(rays), results,
                                            threads);
}

py::tuple table_of(const std::filesystem::path& file, const Names& columns, bool has_rays) {
  const Table table = interruptibly({}, [&](const Control& control) {
    return (has_rays ? read_rays : read_points)(file, columns, control);
  });
  const py::bytearray values(reinterpret_cast<const char*>(table.values.data()),
                             table.values.size() * sizeof(double));
  return py::make_tuple(values, table.notes);
}

}  // namespace

void bind_solids(py::module_& module) {
  py::class_<Solid>(module, "Solid")
      .def(
          py::init([](const Input& input, double tolerance, bool skips_open, const Limits& limits) {
            return interruptibly(limits, [&](const Control& control) {
              return solid_from(source_of(input), {tolerance, skips_open}, control);
            });
          }))
      .def("bodies", ask_points<&Solid::body_at, &Solid::bodies_at>)
      .def("distances", ask_points<&Solid::distance, &Solid::distances>)
      .def("hits", ask_rays)
      .def("save", &Solid::save)
      .def("to_bytes", [](const Solid& solid) { return py::bytes(solid.to_bytes()); })
      .def("export", export_solid)
      .def("proof",
           [](const Solid& solid) { return std::pair(solid.proved_count(), solid.unproved()); })
      .def("notes", &Solid::notes)
      .def("grid",
           [](const Solid& solid, const std::array<std::size_t, 3>& counts) {
             const SampleGrid grid = SampleGrid::around(solid, counts);
             return std::pair(grid.origin, grid.spacing);
           })
      .def("facts", [](const Solid& solid) {
        return std::tuple(solid.body_count(), solid.volume(), solid.tolerance(), solid.unit(),
                          solid.box());
      });
  module.def("read_table", table_of);
}

}  // namespace tacit::python
