#include "buffer.hpp"
#include "core.hpp"

namespace tacit::python {
namespace {

using NumberPair = std::array<std::size_t, 2>;
/// The members of `tacit.Meeting`, with the kind as its place.
using MeetingFields = std::tuple<NumberPair, NumberPair, int, py::object, bool>;
/// The same for `tacit.Clearance`, as far as a picture needs it.
using GapFields = std::tuple<int, std::array<Solid::Vector, 2>>;
using BodySource = std::variant<Given, Solid>;

Meeting meeting_from(const MeetingFields& fields) {
  const auto& [patches, faces, kind, points, is_spread] = fields;
  const Buffer<const Meeting::Point> rows(points);
  return {patches,
          faces,
          static_cast<Meeting::Kind>(kind),
          is_spread,
          {rows.items().begin(), rows.items().end()}};
}

py::tuple meetings_for(const std::variant<Given, std::vector<Patch>>& source, double tolerance,
                       const std::array<std::string, 2>& lists, bool is_self,
                       const Limits& limits) {
  const MeetOptions options{tolerance, lists[0], lists[1], is_self};
  const Meetings found = interruptibly(limits, [&](const Control& control) {
    const auto* given = std::get_if<Given>(&source);
    return given != nullptr ? meet(input_of(*given), options, control)
                            : meet(std::get<1>(source), options, control);
  });
  py::list parts;
  for (const auto& [patches, faces, kind, is_spread, points] : found.parts)
    parts.append(py::make_tuple(patches, faces, to_string(kind), bytes_of(points), is_spread));
  return py::make_tuple(parts, found.skipped);
}

ClearanceOptions clearance_options(const py::dict& given) {
  return {given["within"].cast<double>(),
          given["at_least"].cast<double>(),
          given["bodies"].cast<std::string>(),
          {given["tolerance"].cast<double>(), given["skip_open"].cast<bool>()}};
}

py::tuple clearances_for(const BodySource& source, const py::dict& given, const Limits& limits) {
  const ClearanceOptions options = clearance_options(given);
  const Clearances found = interruptibly(limits, [&](const Control& control) {
    const auto* solid = std::get_if<Solid>(&source);
    return solid != nullptr ? clearance(*solid, options, control)
                            : clearance(input_of(std::get<Given>(source)), options, control);
  });
  py::list pairs;
  for (const auto& [bodies, relation, distance, points, depth, point] : found.pairs)
    pairs.append(py::make_tuple(bodies, to_string(relation), distance, points, depth));
  return py::make_tuple(pairs, found.names, found.tolerance, found.unit, found.passes);
}

py::bytearray overlaps_for(const BodySource& source, const py::dict& given, const Limits& limits) {
  const ClearanceOptions options = clearance_options(given);
  return bytes_of(interruptibly(limits, [&](const Control& control) {
    const auto* solid = std::get_if<Solid>(&source);
    return solid != nullptr ? overlaps(*solid, options, control)
                            : overlaps(input_of(std::get<Given>(source)), options, control);
  }));
}

}  // namespace

void bind_pairs(py::module_& module) {
  module.def("meet", meetings_for);
  module.def("clearance", clearances_for);
  module.def("overlaps", overlaps_for);
  module.def("save_meetings",
             [](const std::vector<MeetingFields>& parts, const std::filesystem::path& file) {
               Meetings all;
               for (const MeetingFields& part : parts) all.parts.push_back(meeting_from(part));
               all.save(file);
             });
  py::class_<RenderMark>(module, "Mark")
      .def_static("read", read_marks)
      .def_static("of_meeting",
                  [](const MeetingFields& part) { return RenderMark::of(meeting_from(part)); })
      .def_static("of_pair", [](const GapFields& pair) {
        const auto& [relation, points] = pair;
        return RenderMark::of(Clearance{.relation = static_cast<Clearance::Relation>(relation),
                                        .points = points,
                                        .point = points[0]});
      });
}

}  // namespace tacit::python
