#include "geometry/queries/patch_set.hpp"

#include "base/parallel.hpp"
#include "base/standard_floats.hpp"
#include "geometry/faces/bezier_spans.hpp"
#include "geometry/surfaces/patch.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

namespace tacit {
namespace {

std::optional<std::string> why_without_net(const Patch& patch) {
  if (const auto* unsupported = std::get_if<Unsupported>(&patch.data().shape))
    return unsupported->reason;
  if (patch.kind() != Patch::Kind::bezier) return "formulas have no control net";
  if (std::ranges::max(patch.degrees()) > PatchNet::most_degree) return "its degree is above 100";
  return std::nullopt;
}

std::vector<std::pair<std::size_t, Patch>> numbered(std::span<const Patch> patches) {
  std::vector<std::pair<std::size_t, Patch>> all;
  for (const Patch& patch : patches) all.emplace_back(all.size() + 1, patch);
  return all;
}

/// With the patch's own parameters.
Face as_face(const queries::Member& member) {
  const PatchNet& net = member.prepared.net;
  Face face;
  face.extent = {0, 1, 0, 1};
  face.is_reversed = member.patch.origin() && member.patch.origin()->is_reversed;
  if (std::max(net.m, net.n) > Nurbs::most_degree) face.fault = "its degree is too high";
  face.surface.kind = SurfaceKind::nurbs;
  Nurbs& spline = face.surface.nurbs;
  spline.degrees = {net.m, net.n};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    spline.knots.at(axis).assign(net.degree(axis) + 1, 0);
    spline.knots.at(axis).resize(2 * spline.knots.at(axis).size(), 1);
  }
  for (const PatchNet::Tuple& point : net.values) {
    const Vector3 position =
        point[3] != 0 ? Vector3{point[0], point[1], point[2]} / point[3] : Vector3{};
    spline.poles.push_back({position[0], position[1], position[2], point[3]});
  }
  return face;
}

}  // namespace

Vector3 queries::finite(const PatchSet::Vector& given) {
  if (!(std::isfinite(given[0]) && std::isfinite(given[1]) && std::isfinite(given[2])))
    throw ArgumentError("a coordinate is not a finite number");
  return {given};
}

PatchSet::Data::Data(const std::vector<std::pair<std::size_t, Patch>>& patches,
                     std::shared_ptr<const Boundary> model, std::vector<std::string> remarks,
                     const Control& control)
    : boundary(std::move(model)), notes(std::move(remarks)) {
  const StandardFloats floats;
  std::vector<const std::pair<std::size_t, Patch>*> taken;
  for (const auto& own : patches) {
    const std::optional<Origin>& origin = own.second.origin();
    if (const std::optional<std::string> reason = why_without_net(own.second)) {
      skipped.push_back(fmt::format("patch {}: skipped: {}", own.first, *reason));
    } else if (!boundary || !origin || !origin->is_trimmed_away) {
      taken.push_back(&own);
    }
  }
  members.resize(taken.size());
  parallel_for(taken.size(), control, [&](std::size_t k) {
    const auto& [index, patch] = *taken[k];
    members[k] = std::make_unique<queries::Member>(queries::Member{
        index, patch, queries::PreparedPatch(std::get<BezierPatch>(patch.data().shape))});
  });
  std::vector<Bounds> boxes;
  for (const auto& member : members) {
    if (!member->prepared.is_covered) uncovered.push_back(member.get());
    for (const queries::Cell& cell : member->prepared.cells) {
      cells.emplace_back(member.get(), &cell);
      boxes.push_back(cell.box);
    }
  }
  tree = BoxTree(boxes);
  add_faces(control);
}

void PatchSet::Data::add_faces(const Control& control) {
  constexpr double relative_accuracy = 1e-8;
  const auto is_bounded = [](const Face& face) { return rough_box(face).high[0] < Bounds::far; };
  std::vector<Face> all;
  std::map<std::size_t, std::optional<std::uint32_t>> places;
  const auto add = [&](Face face, const queries::Member& member) -> std::optional<std::uint32_t> {
    if (!face.fault.empty() || !is_bounded(face)) return std::nullopt;
    all.push_back(std::move(face));
    first_members.push_back(&member);
    return all.size() - 1;
  };
  for (const auto& member : members) {
    const std::optional<Origin>& origin = member->patch.origin();
    if (boundary && origin && origin->span.size() == 4) {
      const auto [place, is_new] = places.try_emplace(origin->face);
      if (is_new) place->second = add(boundary->faces.at(origin->face - 1), *member);
      member->face_place = place->second;
    }
    if (!member->face_place) member->face_place = add(as_face(*member), *member);
    if (!member->face_place)
      misfit = fmt::format("patch {} is not bounded, or has a degree above {}", member->index,
                           Nurbs::most_degree);
  }
  Bounds box;
  for (const auto& [member, cell] : cells) box.add(cell->box);
  face_set = FaceSet(std::move(all), cells.empty() ? 0 : relative_accuracy * box.diagonal());
  std::vector<std::pair<std::size_t, std::uint32_t>> trimmed;
  for (const auto& [number, place] : places) {
    if (place) trimmed.emplace_back(faces.try_emplace(number).first->first, *place);
  }
  parallel_for(trimmed.size(), control, [&](std::size_t k) {
    faces.at(trimmed[k].first) =
        std::make_unique<queries::ChartedFace>(face_set, trimmed[k].second);
  });
  parallel_for(members.size(), control, [&](std::size_t k) {
    const std::optional<Origin>& origin = members[k]->patch.origin();
    if (origin && origin->span.size() == 4 && faces.contains(origin->face))
      members[k]->chart.emplace(*faces.at(origin->face), members[k]->prepared, *origin);
  });
}

bool PatchSet::Data::is_on_face(const queries::Member& member, const Parameters& place,
                                const Vector3& point) const {
  if (!member.chart || member.chart->is_within_trims(place, point)) return true;
  const queries::FaceChart& chart = *member.chart;
  const std::optional<Vector3> edge = chart.face().nearest_edge(point, chart.widest_gap());
  if (!edge) return false;
  const double overshoot = norm(*edge - point) - chart.noise();
  if (overshoot <= 0) return true;
  double gap = chart.widest_gap();
  bool has_neighbour = false;
  tree.visit_near(*edge, gap, [&](std::uint32_t k) {
    const std::optional<queries::FaceChart>& other = cells[k].first->chart;
    if (!other || &other->face() == &chart.face()) return;
    if (const std::optional<Vector3> across = other->face().nearest_edge(*edge, gap)) {
      gap = norm(*across - *edge);
      has_neighbour = true;
    }
  });
  // Twice the gap, for a ray that passes through it at a slant.
  return has_neighbour && overshoot <= 2 * gap;
}

PatchSet::PatchSet(std::span<const Patch> patches, const Control& control)
    : data_(std::make_shared<const Data>(numbered(patches), nullptr, std::vector<std::string>(),
                                         control)) {}

const std::vector<std::string>& PatchSet::skipped() const { return data_->skipped; }
const std::vector<std::string>& PatchSet::notes() const { return data_->notes; }

}  // namespace tacit
