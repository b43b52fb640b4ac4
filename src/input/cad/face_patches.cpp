#include "input/cad/face_patches.hpp"

#include "geometry/surfaces/patch.hpp"
#include "input/cad/trims/sheet.hpp"

#include <algorithm>
#include <map>

namespace tacit::cad {
namespace {

void find_neighbours(std::vector<Face>& faces) {
  std::map<std::uint32_t, std::vector<std::pair<Coedge*, std::uint32_t>>> sides;
  for (std::uint32_t k = 0; k < faces.size(); ++k) {
    for (Loop& loop : faces[k].loops) {
      for (Coedge& coedge : loop) sides[coedge.edge].emplace_back(&coedge, k + 1);
    }
  }
  sides.erase(0);
  for (const auto& [edge, all] : sides) {
    for (std::size_t k = 0; all.size() > 1 && k < all.size(); ++k)
      all[k].first->neighbour = all[(k + 1) % all.size()].second;
  }
}

/// Whether a span is clear of the face. A patch that the face only touches along a side is too.
bool is_outside(const Trim& trim, const Face& face, const Extent& span) {
  std::array<std::vector<Interval>, 2> copies;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const double margin = 1e-7 * (span.at(2 * axis + 1) - span.at(2 * axis));
    const Interval own{span.at(2 * axis) + margin, span.at(2 * axis + 1) - margin};
    copies.at(axis).push_back(own);
    const double period = period_of(face.surface, axis);
    if (period == 0) continue;
    const double shift = period * std::ceil((trim.extent().at(2 * axis) - own[1]) / period);
    for (const double by : {shift, shift + period})
      copies.at(axis).push_back({own[0] + by, own[1] + by});
  }
  for (const auto& [u0, u1] : copies[0]) {
    for (const auto& [v0, v1] : copies[1]) {
      if (trim.meets({u0, u1, v0, v1})) return false;
    }
  }
  return true;
}

/// Compares the normals at the middle of a patch and at the nearest point of the face.
bool runs_against(const BezierPatch& patch, const Face& face) {
  const std::array middle{0.5};
  const SurfacePoint own = sample(to_doubles(homogeneous_form(patch)), middle, middle).front();
  const Vector3 local = face.placement.inverse().value_or(Frame()).apply(own.position);
  return dot(face.normal(face.at(Sheet(face.surface, face.extent).foot_of(local))), own.normal) < 0;
}

void add_patches(ReadFace& read, Origin origin, std::vector<Patch>& patches) {
  const Face& face = read.face;
  std::vector<SpanPatch>& parts = read.exact.shape.parts;
  const bool is_known = face.fault.empty();
  const bool is_traced = is_known && read.exact.has_face_parameters;
  std::optional<Trim> trim;
  if (is_traced && parts.size() > 1 && !face.loops.empty()) trim.emplace(face);
  origin.rounding = read.exact.shape.rounding;
  origin.is_reversed = is_known && !is_traced ? runs_against(parts.front().patch, face)
                                              : face.is_reversed != face.placement.is_mirror();
  for (SpanPatch& part : parts) {
    origin.span.assign(part.span.begin(), part.span.begin() + (part.patch.n == 0 ? 2 : 4));
    origin.is_trimmed_away = trim && is_outside(*trim, face, part.span);
    patches.emplace_back(
        Patch::Data{std::move(part.patch), origin, nullptr, read.exact.sampled_rounding});
  }
}

}  // namespace

CadModel assemble(std::vector<ReadFace> faces, const std::string& unit) {
  CadModel model{{{}, unit}, {}, {}};
  std::stable_partition(faces.begin(), faces.end(),
                        [](const ReadFace& own) { return !own.is_item; });
  model.boundary.faces.reserve(faces.size());
  for (ReadFace& read : faces) {
    model.item_count += read.is_item ? 1 : 0;
    Origin origin;
    origin.face = model.boundary.faces.size() + 1;
    origin.name = read.face.name;
    origin.surface = read.kind.empty() ? read.face.surface.kind_name() : read.kind;
    origin.unit = unit;
    origin.body = read.face.body;
    origin.instance = read.face.instance;
    origin.part = read.face.part;
    origin.solid = read.face.solid;
    if (read.reason.empty()) {
      if (!read.exact.shape.parts.empty()) add_patches(read, std::move(origin), model.patches);
    } else {
      model.patches.emplace_back(Patch::Data{Unsupported{read.reason}, std::move(origin)});
    }
    model.boundary.faces.push_back(std::move(read.face));
  }
  find_neighbours(model.boundary.faces);
  return model;
}

}  // namespace tacit::cad
