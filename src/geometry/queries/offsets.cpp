#include "base/standard_floats.hpp"
#include "geometry/queries/patch_set.hpp"
#include "geometry/queries/prepared_face.hpp"
#include "geometry/queries/ray_marks.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <limits>
#include <numbers>
#include <set>

namespace tacit {
namespace queries {
namespace {

/// Faces count as equally near within this.
double tie_of(const FaceSet& faces) {
  return std::max(1e-6 * faces.box().diagonal(), 2 * faces.accuracy());
}

/// Beyond a sharp edge, one face's normal may point away from a point that is on its side of both.
/// The face whose normal is more nearly along the offset has the right sign.
FaceSet::Nearest most_facing(const FaceSet& faces, const Vector3& point,
                             const FaceSet::Nearest& nearest) {
  const double tie = tie_of(faces);
  const auto facing = [&](const FaceSet::Nearest& own) {
    return std::abs(dot(own.normal, point - own.point));
  };
  FaceSet::Nearest best = nearest;
  faces.tree().visit_near(nearest.point, tie, [&](std::uint32_t face) {
    if (face == nearest.face) return;
    const std::optional<FaceSet::Nearest> own =
        faces.nearest_on(face, point, nearest.distance + tie);
    if (own && facing(*own) > facing(best) + 2 * tie) best = *own;
  });
  return best;
}

/// A point within a face, at about this distance from a place of it, and if possible away from its
/// edges. Each attempt has other directions.
std::optional<Vector3> point_beside(const PreparedFace& face, const Parameters& place, double way,
                                    int attempt) {
  constexpr int direction_count = 256;  // which finds a way into a corner of two degrees
  constexpr int enough = 6;
  const Extent& hull = face.trim().hull();
  const Tangents there = face.face().at(place);
  Parameters steps{};
  // At a pole one parameter hardly moves the point.
  for (std::size_t k = 0; k < 2; ++k)
    steps[k] = std::min(way / norm(there.along[k]), (hull[2 * k + 1] - hull[2 * k]) / 4);
  const auto toward = [&](const Vector3& unit) {
    return Parameters{place[0] + steps[0] * unit[0], place[1] + steps[1] * unit[1]};
  };
  Vector3 last{};
  Vector3 sum{};
  for (int k = 1, count = 0; k <= direction_count && count < enough; ++k) {
    const double angle = 2 * std::numbers::pi * std::numbers::phi * k + attempt;
    const Vector3 unit{std::cos(angle), std::sin(angle), 0};
    if (face.decide(toward(unit)) != true) continue;
    last = unit;
    sum = sum + unit;
    ++count;
  }
  if (last == Vector3{}) return std::nullopt;
  const Parameters mean = toward(normalized(sum));
  return face.face().at(face.decide(mean) == true ? mean : toward(last)).position;
}

/// What a point sees beside its foot on a face.
struct Sight {
  Vector3 normal;
  bool is_from_behind;
};

/// The first face on the way from a point to an aim, or to a little beyond it. Nothing, if that is
/// in doubt, or if another is as near.
std::optional<Sight> sight_toward(const FaceSet& faces, const Vector3& point, const Vector3& aim,
                                  double before) {
  const double tie = tie_of(faces);
  const Vector3 direction = normalized(aim - point);
  std::vector<Mark> marks;
  find_marks(faces, aim, direction, {-std::min(before, norm(aim - point)), 2 * tie}, Until::end,
             marks);
  std::ranges::sort(marks, {}, [](const Mark& own) { return own.stretch.low; });
  if (marks.empty() || (marks.size() > 1 && marks[1].stretch.low < marks[0].stretch.high + tie))
    return std::nullopt;
  // Close to a pole, doubles prove no crossing to be simple, however steep it is.
  constexpr double least_steep = 0.1;
  const double slant = dot(marks[0].normal, direction);
  const bool is_steep = marks[0].kind == Mark::Kind::graze && std::abs(slant) > least_steep;
  if (marks[0].kind != Mark::Kind::crossing && !is_steep) return std::nullopt;
  return Sight{marks[0].normal, slant > 0};
}

/// The first face on any ray from a point shows its side, unless the ray passes an opening. So this
/// aims at about the distance `way` beside the foot, and only then farther off.
std::optional<Sight> sight_beside(const FaceSet& faces, const Vector3& point,
                                  const FaceSet::Nearest& foot, double way) {
  constexpr int attempt_count = 8;
  for (int attempt = 0; attempt < attempt_count; ++attempt, way *= 3) {
    const auto aim = point_beside(faces.prepared(foot.face), foot.place, way, attempt);
    if (const auto sight = aim ? sight_toward(faces, point, *aim, HUGE_VAL) : std::nullopt)
      return sight;
  }
  return std::nullopt;
}

/// Whether the point is on the normal of its foot, and no other sheet touches the face there.
bool is_regular(const FaceSet& faces, const Vector3& point, const FaceSet::Nearest& foot) {
  return std::abs(dot(foot.normal, point - foot.point)) >= (1 - 1e-12) * foot.distance &&
         sight_toward(faces, point, foot.point, 2 * tie_of(faces));
}

/// At a vertex, an apex, a crease, a gap or a tangent face, even the best normal may have the wrong
/// sign. It is then replaced by that of a face which the point sees.
FaceSet::Nearest with_visible_side(const FaceSet& faces, const Vector3& point,
                                   const FaceSet::Nearest& nearest) {
  const double tie = tie_of(faces);
  const double widest_gap = 200 * tie;
  const Vector3 offset = point - nearest.point;
  // The first ray passes the foot too far off to slip through a gap. But there the normal of a
  // curved face no longer stands for that at the foot, so an apex or a crease needs the second.
  FaceSet::Nearest seen = nearest;
  for (const double most : {100 * widest_gap, 100 * tie}) {
    const double way = std::min(nearest.distance, most);
    const std::optional<Sight> sight = sight_beside(faces, point, nearest, way);
    if (!sight) continue;
    const auto facing = [&](const FaceSet::Nearest& own) {
      return (sight->is_from_behind ? -1 : 1) * dot(own.normal, offset);
    };
    if (facing(nearest) > 0) return nearest;
    FaceSet::Nearest best = nearest;
    faces.tree().visit_near(nearest.point, widest_gap, [&](std::uint32_t face) {
      const std::optional<FaceSet::Nearest> own = faces.nearest_on(face, nearest.point, widest_gap);
      if (!own || !(facing(*own) > facing(best))) return;
      best = own->distance < faces.accuracy() ? *own : nearest;
      best.normal = own->normal;
      best.distance = norm(point - best.point);
    });
    if (facing(best) > 0) return best;
    best.normal = sight->normal;
    if (facing(best) > 0) seen = best;
  }
  return seen;
}

/// The patch that has a point of a face, and the parameters there.
PatchSet::Place place_on_patch(const PatchSet::Data& set, const FaceSet::Nearest& found) {
  const std::size_t trimmed_count = set.face_numbers.size();
  if (found.face >= trimmed_count)
    return set.outline().loose[found.face - trimmed_count]->place(
        {std::clamp(found.place[0], 0.0, 1.0), std::clamp(found.place[1], 0.0, 1.0)},
        found.distance);
  PatchSet::Place place;
  double reach = 0;
  const auto search = [&](const Member& member, const Extent& extent) {
    if (!member.chart || member.chart->face() != found.face) return;
    const Parameters own = member.nearest(
        found.point, {(extent[0] + extent[1]) / 2, (extent[2] + extent[3]) / 2}, extent);
    const double miss = norm(member.at(own).position - found.point);
    if (!(miss < reach) && place.index != 0) return;
    place = member.place(own, found.distance);
    reach = miss > 4 * member.noise ? miss : 0;
  };
  // A patch lies on its face, unless the trims reach past the surface's own bounds.
  for (const double first_reach : {set.outline().faces.accuracy(), HUGE_VAL}) {
    reach = first_reach;
    if (place.index == 0) set.visit_near(found.point, reach, search);
  }
  return place;
}

std::size_t face_or_patch(const PatchSet::Place& place) {
  return place.face != 0 ? place.face : place.index;
}

}  // namespace
}  // namespace queries

const PatchSet::Data::Outline& PatchSet::Data::outline() const {
  constexpr double relative_accuracy = 1e-8;
  std::call_once(has_outline_, [this] {
    std::vector<Face> faces = trimmed.faces();
    const std::set<std::size_t> inward = inward_faces ? inward_faces() : std::set<std::size_t>();
    for (std::size_t k = 0; k < faces.size(); ++k)
      faces[k].is_reversed = faces[k].is_reversed != inward.contains(face_numbers[k]);
    Bounds box = trimmed.box();
    std::vector<const queries::Member*> loose;
    for (std::size_t k = 0; k < members.size(); ++k) {
      if (members[k].chart) continue;
      loose.push_back(&members[k]);
      faces.push_back(sheets.faces()[k]);
    }
    if (!loose.empty()) box.add(sheets.box());
    const double size = box.low[0] <= box.high[0] ? box.diagonal() : 0;
    outline_ = {FaceSet(std::move(faces), relative_accuracy * size), std::move(loose)};
  });
  return outline_;
}

PatchSet::Nearest PatchSet::nearest(const Vector& point) const {
  const StandardFloats floats;
  if (!data_->misfit.empty())
    throw ArgumentError("no nearest point can be given: " + data_->misfit);
  const Vector3 own = queries::finite(point);
  if (!(length(own) < 1e100)) throw ArgumentError("a coordinate is above 1e100");
  const FaceSet& faces = data_->outline().faces;
  std::optional<FaceSet::Nearest> found = faces.nearest(own);
  if (!found) throw ArgumentError("no nearest point can be given: no patch has control points");
  if (found->is_on_edge) found = queries::most_facing(faces, own, *found);
  if (found->distance > faces.accuracy() && !queries::is_regular(faces, own, *found))
    found = queries::with_visible_side(faces, own, *found);
  const bool is_behind = dot(found->normal, own - found->point) < 0;
  return {queries::place_on_patch(*data_, *found), Vector3{} + found->point,
          Vector3{} + found->normal, is_behind ? -found->distance : found->distance};
}

std::vector<PatchSet::FaceOffsets> PatchSet::by_face(std::span<const Nearest> found,
                                                     std::vector<FaceOffsets> earlier) const {
  const StandardFloats floats;
  std::vector<FaceOffsets> all = std::move(earlier);
  if (all.empty()) {
    constexpr double none = std::numeric_limits<double>::quiet_NaN();
    std::set<std::size_t> faces;
    for (const queries::Member& member : data_->members)
      faces.insert(queries::face_or_patch(member.place({}, 0)));
    for (const std::size_t face : faces) all.push_back({face, 0, none, none, none, none});
  }
  for (const Nearest& place : found) {
    const std::size_t face = queries::face_or_patch(place);
    const auto own = std::ranges::lower_bound(all, face, {}, &FaceOffsets::face);
    if (own == all.end() || own->face != face)
      throw ArgumentError("a place is on none of these faces");
    const double x = place.offset;
    if (own->count == 0) *own = {face, 0, x, x, 0, 0};
    const auto count = static_cast<double>(++own->count);
    own->least = std::min(own->least, x);
    own->greatest = std::max(own->greatest, x);
    own->mean += (x - own->mean) / count;
    own->rms = std::sqrt(own->rms * own->rms + (x * x - own->rms * own->rms) / count);
  }
  return all;
}

}  // namespace tacit
