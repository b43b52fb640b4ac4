#include "buffer.hpp"
#include "core.hpp"

namespace tacit::python {
namespace {

// tacit.solids has the same layouts as NumPy's types.
static_assert(sizeof(Solid::Distance) == 16 && sizeof(Solid::Hit) == 40 &&
              sizeof(Solid::Ray) == 48 && sizeof(Solid::Segment) == 32 &&
              sizeof(Solid::Step) == 40 && sizeof(Solid::Closest) == 64 &&
              sizeof(Solid::Overlap) == 40 && sizeof(Solid::Gap) == 40);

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

/// The answers to so many questions, by their numbers.
template <class Ask>
auto answers_to(std::size_t count, unsigned threads, Ask ask) {
  std::vector<decltype(ask(0))> answers(count);
  interruptibly({threads, {}}, [&](const Control& control) {
    parallel_ranges(count, 512, control, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) answers[k] = ask(k);
    });
  });
  return answers;
}

template <auto one>
py::bytearray ask_each(const Solid& solid, const py::handle& points, unsigned threads) {
  const Buffer<const Solid::Vector> rows(points);
  return bytes_of(answers_to(rows.items().size(), threads,
                             [&](std::size_t k) { return (solid.*one)(rows.items()[k]); }));
}

/// All segments, and how many each ray has.
py::tuple segments_of(const Solid& solid, const py::handle& rays, unsigned threads) {
  const Buffer<const Solid::Ray> rows(rays);
  std::vector<Solid::Segment> all;
  std::vector<std::uint64_t> counts;
  for (const auto& own : answers_to(rows.items().size(), threads, [&](std::size_t k) {
         return solid.segments(rows.items()[k]);
       })) {
    all.insert(all.end(), own.begin(), own.end());
    counts.push_back(own.size());
  }
  return py::make_tuple(bytes_of(all), bytes_of(counts));
}

py::bytearray steps_of(const Solid& solid, const py::handle& rays, const py::handle& bodies,
                       double reach, unsigned threads) {
  const Buffer<const Solid::Ray> rows(rays);
  const Buffer<const std::uint32_t> numbers(bodies);
  if (numbers.items().size() != rows.items().size()) throw ArgumentError("each ray needs its body");
  return bytes_of(answers_to(rows.items().size(), threads, [&](std::size_t k) {
    return solid.step(rows.items()[k], numbers.items()[k], reach);
  }));
}

py::bytearray overlaps_of(const Solid& solid, unsigned threads) {
  return bytes_of(interruptibly({threads, {}},
                                [&](const Control& control) { return solid.overlaps(control); }));
}

using Corners = std::array<Solid::Vector, 2>;

py::tuple cells_of(const Solid& solid, const Corners& box, const std::array<std::size_t, 3>& counts,
                   bool with_boundary, unsigned threads) {
  const CutCells cells = interruptibly({threads, {}}, [&](const Control& control) {
    return cut_cells(solid, box, counts, with_boundary, control);
  });
  return py::make_tuple(bytes_of(cells.fractions), bytes_of(cells.areas), bytes_of(cells.normals));
}

py::tuple grid_of(const Solid& solid, const std::optional<Corners>& box,
                  const std::array<std::size_t, 3>& counts, double spacing,
                  const std::string& output, unsigned threads) {
  const Grid grid = interruptibly({threads, {}}, [&](const Control& control) {
    return sample(solid, {counts, spacing, box, false, output}, control);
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
      .def("hits", ask_rays)
      .def("save", &Solid::save)
      .def("to_bytes", [](const Solid& solid) { return py::bytes(solid.to_bytes()); })
      .def("export", export_solid)
      .def("proof",
           [](const Solid& solid) { return std::pair(solid.proved_count(), solid.unproved()); })
      .def("gaps", [](const Solid& solid) { return bytes_of(solid.gaps()); })
      .def("notes", &Solid::notes)
      .def("closest", ask_each<&Solid::closest>)
      .def("safeties", ask_each<&Solid::safety>)
      .def("segments", segments_of)
      .def("steps", steps_of)
      .def("overlaps", overlaps_of)
      .def("only", [](const Solid& solid,
                      const std::vector<std::uint32_t>& bodies) { return solid.only(bodies); })
      .def("cut_cells", cells_of)
      .def("sample", grid_of)
      .def("facts", [](const Solid& solid) {
        return std::tuple(solid.body_count(), solid.volume(), solid.tolerance(), solid.unit(),
                          solid.box());
      });
  module.def("read_table", table_of);
}

}  // namespace tacit::python
