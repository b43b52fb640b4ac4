#pragma once

#include "geometry/faces/nearest_point.hpp"
#include "geometry/nets/box_tree.hpp"
#include "geometry/queries/face_chart.hpp"

#include <tacit/queries.hpp>

#include <functional>
#include <map>

namespace tacit {
namespace queries {

/// A patch of a set.
struct Member {
  std::size_t index = 0;
  Patch patch;
  PreparedPatch prepared;
  std::optional<FaceChart> chart = std::nullopt;           ///< none if all of the patch counts
  std::optional<std::uint32_t> face_place = std::nullopt;  ///< in the set of faces

  [[nodiscard]] Tangents at(const Parameters& place) const {
    return tangents_of(prepared.net, place);
  }
  [[nodiscard]] Parameters nearest(const Vector3& point, const Parameters& start,
                                   const Extent& within = {0, 1, 0, 1}) const {
    return descend([this](const Parameters& own) { return at(own); }, point, start, within);
  }
  /// The parameter that a curve lacks is 0.
  [[nodiscard]] PatchSet::Place place(const Parameters& own, double distance) const {
    return {index, patch.origin() ? patch.origin()->face : 0, prepared.net.m > 0 ? own[0] : 0,
            prepared.net.n > 0 ? own[1] : 0, distance};
  }
};

/// A point at which a ray passes through a patch.
struct Crossing {
  const Member& member;
  Parameters place;
  Tangents point;
};

/// Throws `ArgumentError` unless the coordinates are finite.
[[nodiscard]] Vector3 finite(const PatchSet::Vector& given);

}  // namespace queries

struct PatchSet::Data {
  /// Each patch comes with its number. Without a boundary, none is trimmed.
  Data(const std::vector<std::pair<std::size_t, Patch>>& patches,
       std::shared_ptr<const Boundary> model, std::vector<std::string> remarks,
       const Control& control);

  /// Whether a point of a patch is on its face. So is one beside an edge, if it lies in the model's
  /// own gap between that edge and another face's, so that no ray slips through there.
  [[nodiscard]] bool is_on_face(const queries::Member& member, const Parameters& place,
                                const Vector3& point) const;

  /// Offers `stops` the crossings of a ray with a unit direction, and passes over all that lie
  /// behind one that it accepts. So the last to be accepted is the first on the ray. This is
  /// `intersect` without its exact stage: a ray that doubles do not settle may pass through.
  void cast(const Vector3& origin, const Vector3& direction,
            const std::function<bool(const queries::Crossing&)>& stops) const;

  std::shared_ptr<const Boundary> boundary;
  /// The faces that the members are on, and as a loose face each member that is on none.
  FaceSet face_set{{}, 0};
  std::map<std::size_t, std::unique_ptr<queries::ChartedFace>> faces;  ///< by their numbers
  std::vector<const queries::Member*> first_members;                   ///< on each face of that set
  /// Why the set cannot stand for the members, or empty.
  std::string misfit;
  std::vector<std::unique_ptr<queries::Member>> members;
  std::vector<std::pair<const queries::Member*, const queries::Cell*>> cells;
  BoxTree tree;                                   ///< of the cells
  std::vector<const queries::Member*> uncovered;  ///< by their cells
  std::vector<std::string> skipped;
  std::vector<std::string> notes;

 private:
  void add_faces(const Control& control);
};

}  // namespace tacit
