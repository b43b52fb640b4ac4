#include "base/standard_floats.hpp"
#include "geometry/queries/exact_crossings.hpp"
#include "geometry/queries/float_crossings.hpp"
#include "geometry/queries/patch_set.hpp"
#include "geometry/surfaces/patch.hpp"

#include <tacit/errors.hpp>

namespace tacit {
namespace queries {
namespace {

/// The hits of one ray. Doubles settle a patch, or else exact arithmetic does all of it again.
class RayHits {
 public:
  RayHits(const PatchSet::Data& set, const Vector3& origin, const Vector3& direction)
      : set_(set),
        line_(origin, direction),
        given_(direction),
        unit_(1 / norm(line_.direction) * line_.direction) {
    for (const Member* member : set.uncovered) leave_undecided(*member);
    set.tree.visit_ahead(origin, line_.direction, HUGE_VAL, [&](std::uint32_t k) {
      search(*set.cells[k].first, *set.cells[k].second);
    });
  }

  std::vector<PatchSet::Hit> finish(const Control& control) && {
    for (std::size_t k = 0; k < enclosures_.size(); ++k) {
      if (is_undecided(*owners_[k])) continue;
      const std::optional<bool> is_old = is_repeated(k);
      if (!is_old || (!*is_old && !take(*owners_[k], enclosures_[k]))) leave_undecided(*owners_[k]);
    }
    for (const Member* member : undecided_) {
      std::erase_if(hits_, [&](const PatchSet::Hit& hit) { return hit.index == member->index; });
      for (const Contact& contact : exact_contacts(
               std::get<BezierPatch>(member->patch.data().shape), line_.origin, given_, control)) {
        if (contact.to && member->chart) {
          add_trimmed_run(*member, *member->chart, contact, *contact.to);
        } else {
          add(*member, contact, member->at(contact.place));
        }
      }
    }
    std::ranges::sort(hits_, {}, [](const PatchSet::Hit& hit) {
      return std::tuple(hit.distance, hit.index, hit.u, hit.v);
    });
    return std::move(hits_);
  }

 private:
  void leave_undecided(const Member& member) { undecided_.push_back(&member); }

  void search(const Member& member, const Cell& cell) {
    constexpr double widest_radius = 1e-7;
    if (is_undecided(member)) return;
    const std::size_t first = enclosures_.size();
    if (!(norm(line_.origin) < 1e100) ||
        !enclose_crossings(cell, line_, widest_radius, enclosures_))
      leave_undecided(member);
    for (std::size_t k = first; k < enclosures_.size(); ++k) owners_.push_back(&member);
  }

  [[nodiscard]] bool is_undecided(const Member& member) const {
    return std::ranges::find(undecided_, &member) != undecided_.end();
  }

  [[nodiscard]] std::optional<bool> is_repeated(std::size_t k) const {
    for (std::size_t i = 0; i < k; ++i) {
      if (owners_[i] != owners_[k]) continue;
      if (const std::optional<bool> is_same = enclosures_[i].is_same(enclosures_[k]);
          is_same != false)
        return is_same;
    }
    return false;
  }

  /// Whether a side of a patch lies in one plane with the line, exactly. Sides are numbered as in
  /// an `Extent`.
  [[nodiscard]] bool is_in_plane_with(const Member& member, std::size_t side) const {
    for (std::size_t k = 0; k < 3; ++k) {
      if (given_[k] == 0 && line_.origin[k] == member.prepared.levels.at(side)[k]) return true;
    }
    const auto exactly = [](const Vector3& own) {
      return mapped(own, [](double x) { return Rational(x); });
    };
    const VectorOf<Rational> origin = exactly(line_.origin);
    const VectorOf<Rational> direction = exactly(given_);
    VectorOf<Rational> normal{};
    for (const ControlPoint* point :
         side_of(std::get<BezierPatch>(member.patch.data().shape), side)) {
      const VectorOf<Rational> offset = VectorOf<Rational>{point->position} - origin;
      if (dot(normal, offset) != 0) return false;
      if (normal == VectorOf<Rational>{}) normal = cross(direction, offset);
    }
    return true;
  }

  /// The place of a root that is proved to be on one side of its patch, as for a ray in a plane of
  /// symmetry. Within such a plane the side meets the line where it passes from one hand to the
  /// other, and no other root is that near.
  [[nodiscard]] std::optional<Parameters> place_on_side(const Member& member,
                                                        const Enclosure& root) const {
    const auto depth_along = [&](std::size_t k) {
      return std::min(root.place[k], 1 - root.place[k]);
    };
    const std::size_t across = depth_along(0) < depth_along(1) ? 0 : 1;
    const std::size_t along = 1 - across;
    Parameters place = root.place;
    place[across] = std::round(place[across]);
    const double step = std::min(root.reach[along], depth_along(along)) / 2;
    if (!(step > root.radii[along] &&
          std::abs(place[across] - root.place[across]) < root.reach[across] / 2) ||
        !is_in_plane_with(member, 2 * across + (place[across] > 0 ? 1 : 0)))
      return std::nullopt;
    const auto hand_at = [&](double shift) {
      Parameters own = place;
      own[along] += shift;
      return cross(line_.direction, member.at(own).position - line_.origin);
    };
    const Vector3 before = hand_at(-step);
    const Vector3 after = hand_at(step);
    const double reach =
        norm(member.at(place).position - line_.origin) + step * member.prepared.speed;
    const double error =
        4 * norm(line_.direction) * (member.prepared.noise + rounding_error(4, reach));
    for (std::size_t k = 0; k < 3; ++k) {
      if (std::min(before[k], after[k]) < -error && std::max(before[k], after[k]) > error)
        return place;
    }
    return std::nullopt;
  }

  /// Returns false for a point too near an edge of the patch, or the origin, to tell its side.
  bool take(const Member& member, Enclosure root) {
    const double radius = root.radius();
    const double depth = root.depth_in({0, 1, 0, 1});
    if (depth < -radius) return true;
    if (depth <= radius) {
      const std::optional<Parameters> place = place_on_side(member, root);
      if (!place) return false;
      root.place = *place;
    }
    const Tangents point = member.at(root.place);
    const double distance = dot(point.position - line_.origin, unit_);
    if (!(std::abs(distance) > 2 * (radius * member.prepared.speed + member.prepared.noise)))
      return false;
    if (distance > 0) add(member, {root.place, distance}, point);
    return true;
  }

  [[nodiscard]] Vector3 at(double distance) const { return line_.origin + distance * unit_; }

  void add(const Member& member, const Contact& contact, const Tangents& point) {
    if (!contact.to && !set_.is_on_face(member, contact.place, point.position)) return;
    const double side = member.patch.origin() && member.patch.origin()->is_reversed ? -1 : 1;
    hits_.push_back({member.place(contact.place, contact.distance), at(contact.distance),
                     Vector3{} + side * member.prepared.normal_at(contact.place, point),
                     contact.to});
  }

  /// Cuts a run where it passes the loops, and keeps the parts that the face has.
  void add_trimmed_run(const Member& member, const FaceChart& chart, const Contact& run,
                       double end) {
    std::vector<double> stops{run.distance};
    for (const double t : chart.face().edges_passed(line_.origin, unit_, chart.noise())) {
      if (t > stops.back() + chart.noise() && t < end - chart.noise()) stops.push_back(t);
    }
    stops.push_back(end);
    Parameters place = run.place;
    const auto is_kept = [&](double t) {
      place = member.nearest(at(t), place);
      return set_.is_on_face(member, place, at(t));
    };
    bool is_running = false;
    for (std::size_t k = 0; k < stops.size(); ++k) {
      const bool starts = is_kept(stops[k]) && !is_running;
      const Parameters start = place;
      const bool goes_on = k + 1 < stops.size() && is_kept((stops[k] + stops[k + 1]) / 2);
      if (starts || (goes_on && !is_running)) {
        const std::size_t count = hits_.size();
        add(member, {start, stops[k], stops[k]}, member.at(start));
        hits_[count].to.reset();
      }
      if (goes_on) hits_.back().to = stops[k + 1];
      is_running = goes_on;
    }
  }

  const PatchSet::Data& set_;
  Line line_;
  Vector3 given_;
  Vector3 unit_;
  std::vector<Enclosure> enclosures_;
  std::vector<const Member*> owners_;  ///< of the enclosures
  std::vector<const Member*> undecided_;
  std::vector<PatchSet::Hit> hits_;
};

}  // namespace
}  // namespace queries

std::vector<PatchSet::Hit> PatchSet::intersect(const Vector& origin, const Vector& direction,
                                               const Control& control) const {
  const StandardFloats floats;
  if (direction == Vector{}) throw ArgumentError("the direction of a ray is zero");
  return queries::RayHits(*data_, queries::finite(origin), queries::finite(direction))
      .finish(control);
}

void PatchSet::Data::cast(const Vector3& origin, const Vector3& direction,
                          const std::function<bool(const queries::Crossing&)>& stops) const {
  constexpr double widest_radius = 1e-4;
  thread_local std::vector<queries::Enclosure> roots;  // keeps its memory from one ray to the next
  const queries::Line line(origin, direction);
  double reach = HUGE_VAL;
  tree.visit_ahead(origin, direction, reach, [&](std::uint32_t k) {
    const auto [member, cell] = cells[k];
    roots.clear();
    static_cast<void>(enclose_crossings(*cell, line, widest_radius, roots));
    for (const queries::Enclosure& root : roots) {
      if (root.depth_in(cell->extent) < -root.radius()) continue;
      const Tangents point = member->at(root.place);
      const double distance = dot(point.position - origin, direction);
      if (distance < 0 || distance >= reach || !is_on_face(*member, root.place, point.position))
        continue;
      if (stops({*member, root.place, point})) reach = distance;
    }
  });
}

}  // namespace tacit
