#include "buffer.hpp"
#include "core.hpp"

namespace tacit::python {
namespace {

// tacit.solids has the same layouts as NumPy's types.
static_assert(sizeof(Solid::Distance) == 16 && sizeof(Solid::Hit) == 40 &&
              sizeof(Solid::Ray) == 48 && sizeof(Solid::Segment) == 32 &&
              sizeof(Solid::Step) == 40 && sizeof(Solid::Closest) == 64 &&
              sizeof(Solid::Overlap) == 40 && sizeof(Solid::Gap) == 40);

/// So many rows are answered here and now, with no other thread.
constexpr std::size_t few = 256;

/// Calls `work(k)` for each of so many rows.
template <class Work>
void for_each_row(std::size_t count, unsigned threads, const Work& work) {
  const auto run = [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) work(k);
  };
  if (count <= few) return run(0, count);
  interruptibly({threads, {}},
                [&](const Control& control) { parallel_ranges(count, 512, control, run); });
}

/// Writes an answer for each question, by the query for `many` if there is one.
template <auto one, auto many, class Question, class Subject>
void answer(const Subject& solid, std::span<const Question> questions, const py::handle& results,
            unsigned threads) {
  const Buffer<std::invoke_result_t<decltype(one), Subject, Question>> output(results,
                                                                              questions.size());
  if constexpr (!std::is_null_pointer_v<decltype(many)>) {
    if (questions.size() > few) {
      return interruptibly({threads, {}}, [&](const Control& control) {
        std::ranges::copy((solid.*many)(questions, control), output.items().begin());
      });
    }
  }
  for_each_row(questions.size(), threads,
               [&](std::size_t k) { output.items()[k] = (solid.*one)(questions[k]); });
}

template <auto one, auto many = nullptr, class Subject = Solid>
void ask_points(const Subject& solid, const py::handle& points, const py::handle& results,
                unsigned threads) {
  answer<one, many>(solid, Buffer<const Solid::Vector>(points).items(), results, threads);
}

std::vector<Solid::Ray> rays_from(const py::handle& origins, const py::handle& directions) {
  const Buffer<const Solid::Vector> starts(origins);
  const Buffer<const Solid::Vector> ways(directions, starts.items().size());
  std::vector<Solid::Ray> rays(starts.items().size());
  for (std::size_t k = 0; k < rays.size(); ++k) rays[k] = {starts.items()[k], ways.items()[k]};
  return rays;
}

void ask_hits(const Solid& solid, const py::handle& origins, const py::handle& directions,
              const py::handle& results, unsigned threads) {
  answer<&Solid::raycast, &Solid::raycasts, Solid::Ray>(solid, rays_from(origins, directions),
                                                        results, threads);
}

/// The numbers of the bodies come as doubles, so that no cast hides a wrong one.
void ask_steps(const Solid& solid, const py::handle& origins, const py::handle& directions,
               const py::handle& bodies, double reach, const py::handle& results,
               unsigned threads) {
  const std::vector<Solid::Ray> rays = rays_from(origins, directions);
  const Buffer<const double> numbers(bodies, rays.size());
  const Buffer<Solid::Step> output(results, rays.size());
  for_each_row(rays.size(), threads, [&](std::size_t k) {
    const double body = numbers.items()[k];
    if (!(body >= 0 && body <= static_cast<double>(solid.body_count()) && body == std::floor(body)))
      throw ArgumentError("a body must be from 0 to " + std::to_string(solid.body_count()));
    output.items()[k] = solid.step(rays[k], static_cast<std::uint32_t>(body), reach);
  });
}

/// All segments, and how many each ray has.
py::tuple segments_of(const Solid& solid, const py::handle& origins, const py::handle& directions,
                      unsigned threads) {
  const std::vector<Solid::Ray> rays = rays_from(origins, directions);
  std::vector<std::vector<Solid::Segment>> found(rays.size());
  for_each_row(rays.size(), threads, [&](std::size_t k) { found[k] = solid.segments(rays[k]); });
  std::vector<Solid::Segment> all;
  std::vector<std::uint64_t> counts;
  for (const auto& own : found) {
    all.insert(all.end(), own.begin(), own.end());
    counts.push_back(own.size());
  }
  return py::make_tuple(bytes_of(all), bytes_of(counts));
}

py::bytearray overlaps_of(const Solid& solid, unsigned threads) {
  return bytes_of(interruptibly({threads, {}},
                                [&](const Control& control) { return solid.overlaps(control); }));
}

std::string solid_text(const Solid& solid, const std::string& language, const std::string& unit,
                       const Limits& limits) {
  return interruptibly(
      limits, [&](const Control& control) { return export_solid(solid, language, unit, control); });
}

using Corners = std::array<Solid::Vector, 2>;

py::tuple cells_of(const Solid& solid, const Corners& box, const std::array<std::size_t, 3>& counts,
                   bool with_boundary, const Limits& limits) {
  const CutCells cells = interruptibly(limits, [&](const Control& control) {
    return cut_cells(solid, box, counts, with_boundary, control);
  });
  return py::make_tuple(bytes_of(cells.fractions), bytes_of(cells.areas), bytes_of(cells.normals));
}

py::tuple grid_of(const Solid& solid, const std::optional<Corners>& box,
                  const std::array<std::size_t, 3>& counts, double spacing,
                  const std::string& output, bool is_wetted, const Limits& limits) {
  const Grid grid = interruptibly(limits, [&](const Control& control) {
    return sample(solid, {counts, spacing, box, false, output, is_wetted}, control);
  });
  return py::make_tuple(grid.counts, grid.origin, grid.spacing, bytes_of(grid.values));
}

py::tuple table_of(const std::filesystem::path& file, const Names& columns, const std::string& unit,
                   bool has_rays) {
  const Table table = interruptibly({}, [&](const Control& control) {
    return (has_rays ? read_rays : read_points)(file, columns, control, unit);
  });
  return py::make_tuple(bytes_of(table.values), table.notes);
}

}  // namespace

void bind_solids(py::module_& module) {
  py::class_<Solid>(module, "Solid")
      .def(py::init([](Given given, double tolerance, bool skips_open, const Limits& limits) {
        const Input input = input_of(std::move(given));
        return interruptibly(limits, [&](const Control& control) {
          return read_solid(input, {tolerance, skips_open}, control);
        });
      }))
      .def("bodies", ask_points<&Solid::body_at, &Solid::bodies_at>)
      .def("distances", ask_points<&Solid::distance, &Solid::distances>)
      .def("hits", ask_hits)
      .def("save", &Solid::save)
      .def("to_bytes", [](const Solid& solid) { return py::bytes(solid.to_bytes()); })
      .def("export", solid_text)
      .def("with_unit", with_unit)
      .def("proof",
           [](const Solid& solid) { return std::pair(solid.proved_count(), solid.unproved()); })
      .def("gaps", [](const Solid& solid) { return bytes_of(solid.gaps()); })
      .def("notes", &Solid::notes)
      .def("closest", ask_points<&Solid::closest>)
      .def("safeties", ask_points<&Solid::safety>)
      .def("segments", segments_of)
      .def("steps", ask_steps)
      .def("overlaps", overlaps_of)
      .def("only", [](const Solid& solid,
                      const std::vector<std::uint32_t>& bodies) { return solid.only(bodies); })
      .def("cut_cells", cells_of)
      .def("sample", grid_of)
      .def("facts", [](const Solid& solid) {
        return std::tuple(solid.body_count(), solid.volume(), solid.tolerance(), solid.unit(),
                          solid.box());
      });
  py::class_<WettedSurface>(module, "WettedSurface")
      .def(py::init([](const Solid& solid, unsigned threads) {
        return interruptibly({threads, {}},
                             [&](const Control& control) { return WettedSurface(solid, control); });
      }))
      .def("distances",
           ask_points<&WettedSurface::distance, &WettedSurface::distances, WettedSurface>);
  module.def("read_table", table_of);
}

}  // namespace tacit::python
