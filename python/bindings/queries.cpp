#include "buffer.hpp"
#include "core.hpp"

namespace tacit::python {
namespace {

/// The layout of `tacit.queries.HIT`.
struct HitRow {
  std::uint64_t row, index, face;
  double u, v, distance, to;
  PatchSet::Vector point, normal;
};

HitRow row_of(std::size_t row, const PatchSet::Place& own) {
  return {row, own.index, own.face, own.u, own.v, own.distance, own.distance, {}, {}};
}

HitRow row_of(std::size_t row, const PatchSet::Hit& own) {
  return {row,       own.index, own.face, own.u, own.v, own.distance, own.to.value_or(own.distance),
          own.point, own.normal};
}

/// The bytes of the rows of `ask(k, control)` for each k.
template <class Ask>
py::bytearray hit_rows(std::size_t count, const Limits& limits, Ask ask) {
  constexpr std::size_t grain = 128;
  std::vector<std::vector<HitRow>> parts(count / grain + 1);
  interruptibly(limits, [&](const Control& control) {
    parallel_ranges(count, grain, control, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        for (const auto& hit : ask(k, control)) parts[begin / grain].push_back(row_of(k, hit));
      }
    });
  });
  std::vector<HitRow> all;
  for (const std::vector<HitRow>& part : parts) all.insert(all.end(), part.begin(), part.end());
  return bytes_of(all);
}

// These are the layouts of `tacit.queries.NEAREST` and `FACE_OFFSETS`.
static_assert(sizeof(PatchSet::Nearest) == 12 * sizeof(double));
static_assert(sizeof(PatchSet::FaceOffsets) == 6 * sizeof(double));

py::bytearray nearest_rows(const PatchSet& set, const py::handle& given, bool is_by_face,
                           const Limits& limits) {
  const Buffer<const PatchSet::Vector> points(given);
  std::vector<PatchSet::Nearest> places(points.items().size());
  interruptibly(limits, [&](const Control& control) {
    parallel_ranges(places.size(), 128, control, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) places[k] = set.nearest(points.items()[k]);
    });
  });
  return is_by_face ? bytes_of(set.by_face(places)) : bytes_of(places);
}

using NumberFields = std::optional<std::pair<Polynomial, double>>;

void evaluate(const Polynomial& f, const NumberFields& number, const py::dict& given,
              const py::handle& points, const py::handle& results) {
  ValueOptions options{given["error"].cast<double>(), given["scaled"].cast<bool>(),
                       given["centre"].cast<std::vector<double>>()};
  if (number) options.number = {"", number->first, number->second};
  const bool wants_gradient = given["gradient"].cast<bool>();
  const std::size_t width = f.variable_count() - (number ? 1 : 0);
  const Buffer<const double> input(points);
  const Buffer<double> output(results);
  const std::size_t count = wants_gradient ? input.items().size() / std::max<std::size_t>(width, 1)
                                           : output.items().size();
  if (input.items().size() != count * width ||
      (wants_gradient && output.items().size() != count * width))
    throw ArgumentError("each point needs room for its answer");
  interruptibly({}, [&](const Control& control) {
    const PreparedPolynomial evaluator(f, options);
    parallel_ranges(count, 256, control, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        const std::span point = input.items().subspan(k * width, width);
        if (wants_gradient)
          std::ranges::copy(evaluator.gradient(point), output.items().subspan(k * width).begin());
        if (!wants_gradient) output.items()[k] = evaluator.value(point);
      }
    });
  });
}

}  // namespace

void bind_queries(py::module_& module) {
  using Vectors = Buffer<const PatchSet::Vector>;
  py::class_<PatchSet>(module, "PatchSet")
      .def_static("of",
                  [](const std::vector<Patch>& patches, const Limits& limits) {
                    return interruptibly(
                        limits, [&](const Control& control) { return PatchSet(patches, control); });
                  })
      .def_static("read",
                  [](Given given, const std::string& patches, const Limits& limits) {
                    const Input input = input_of(std::move(given));
                    return interruptibly(limits, [&](const Control& control) {
                      return read_patch_set(input, patches, control);
                    });
                  })
      .def("unit", &PatchSet::unit)
      .def("notes", &PatchSet::notes)
      .def("skipped", &PatchSet::skipped)
      .def("nearest", nearest_rows)
      .def(
          "locate",
          [](const PatchSet& set, const py::handle& given, double tolerance, const Limits& limits) {
            const Vectors points(given);
            return hit_rows(points.items().size(), limits, [&](std::size_t k, const Control&) {
              return set.locate(points.items()[k], tolerance);
            });
          })
      .def("intersect", [](const PatchSet& set, const py::handle& from, const py::handle& along,
                           const Limits& limits) {
        const Vectors origins(from);
        const Vectors directions(along);
        return hit_rows(std::min(origins.items().size(), directions.items().size()), limits,
                        [&](std::size_t k, const Control& control) {
                          return set.intersect(origins.items()[k], directions.items()[k], control);
                        });
      });
  module.def("evaluate", evaluate);
}

}  // namespace tacit::python
