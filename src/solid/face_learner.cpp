#include "solid/face_learner.hpp"

#include <tuple>
#include <utility>

namespace tacit::solid {
namespace {

/// How many tolerances a point may be from the face that is named for it.
constexpr double name_reach = 4;

}  // namespace

std::uint32_t name_of(const FacePart& part, const Region& region, const Setting& setting) {
  const Facet& facet = part.facet_near(region.cube().centre());
  Vector3 gradient;
  part.polynomial->at(facet.centre, gradient);
  return 2 * setting.shell.faces()[part.face].number + (dot(gradient, facet.normal) < 0 ? 1 : 0);
}

FaceLearner::FaceLearner(const Region& region, const Explorer& explorer, std::size_t carrier_count,
                         const Decision& side, const Setting& setting, Random& random)
    : region_(region),
      explorer_(explorer),
      carrier_count_(carrier_count),
      side_(side),
      setting_(setting),
      random_(random) {}

bool FaceLearner::has_thin_wall() {
  const Shell& shell = setting_.shell;
  const auto is_knife = [&](std::uint32_t k) { return shell.is_knife_edge(shell.segments()[k]); };
  if (std::ranges::any_of(region_.segments, is_knife)) return true;
  for (const FacePart& a : region_.parts) {
    for (const FacePart& b : std::span(region_.parts.data(), &a)) {
      if (shell.is_wedge(a.face, b.face) || do_touch(a, b)) return true;
    }
  }
  return false;
}

/// As a bore touches a face that it is tangent to, with no edge between them.
bool FaceLearner::do_touch(const FacePart& a, const FacePart& b) {
  if (a.polynomial == b.polynomial || !a.opposes(b)) return false;
  const double tolerance = setting_.tolerance;
  const bool is_one_turned =
      (name_of(a, region_, setting_) + name_of(b, region_, setting_)) % 2 != 0;
  const auto is_on_both = [&](const Explorer::Meeting& meeting) {
    Vector3 first;
    Vector3 second;
    a.polynomial->at(meeting.point, first);
    const double value = b.polynomial->at(meeting.point, second);
    return std::abs(value) < tolerance * norm(second) &&
           (is_one_turned ? -1 : 1) * dot(normalized(first), normalized(second)) < -0.9 &&
           setting_.shell.nearest_on(a.face, meeting.point, tolerance) &&
           setting_.shell.nearest_on(b.face, meeting.point, tolerance);
  };
  return std::ranges::any_of(
      explorer_.meetings(1U << explorer_.place_of(b), 1U << explorer_.place_of(a), random_),
      is_on_both);
}

std::optional<Decision> FaceLearner::rule(std::size_t own) {
  const Parts parts = parts_on(own);
  Examples examples;
  const auto learn = [&] { return Decision::learn(examples, parts.begin()->first); };
  if (region_.parts.size() == 1) return learn();
  const bool is_decided = (parts.size() == 1 || add_faces(own, parts, examples)) &&
                          add_misnamed(own, corners_on(own), learn, examples);
  // All of a small region is close to the edge, where either face may be named.
  if (!is_decided && region_.size >= name_reach * setting_.tolerance) return std::nullopt;
  return learn();
}

std::optional<Decision> FaceLearner::trimmed_rule(std::size_t own,
                                                  std::span<const Vector3> missed) {
  const Parts parts = parts_on(own);
  Examples examples;
  if (!add_faces(own, parts, examples)) return std::nullopt;
  for (const Vector3& zero : zeros_of(own, missed)) {
    if (!add_zero(zero, own, parts, examples)) return std::nullopt;
  }
  const auto learn = [&] {
    return Decision::learn(without_other_sides(examples, *parts.begin()->second),
                           parts.begin()->first);
  };
  const Corners corners = corners_on(own);
  if (!add_stray(own, corners, examples) || !add_misnamed(own, corners, learn, examples))
    return std::nullopt;
  return learn();
}

FaceLearner::Corners FaceLearner::corners_on(std::size_t own) {
  const Signs all = (1U << explorer_.polynomials().size()) - 1;
  Corners corners = explorer_.meetings(all, 1U << own, random_);
  for (const Explorer::Meeting& middle : explorer_.halfway_between(corners)) {
    if (middle.vanishing == 1U << own) corners.push_back(middle);
  }
  return corners;
}

FaceLearner::Parts FaceLearner::parts_on(std::size_t own) const {
  Parts parts;
  for (const FacePart& part : region_.parts) {
    if (explorer_.place_of(part) == own) parts[name_of(part, region_, setting_)] = &part;
  }
  return parts;
}

Signs FaceLearner::other_signs(const Vector3& point, std::size_t own) const {
  return explorer_.signs_at(point) & ~(1U << own);
}

/// With all signs of the others, and near the edges.
std::vector<Vector3> FaceLearner::zeros_of(std::size_t own, std::span<const Vector3> missed) {
  std::vector<Vector3> starts(missed.begin(), missed.end());
  for (int round = 0; round < 3; ++round) {
    for (auto& [signs, points] : explorer_.explore(random_))
      starts.insert(starts.end(), points.begin(), points.end());
  }
  std::map<Signs, std::size_t> counts;
  std::vector<Vector3> zeros;
  for (std::size_t k = 0; k < starts.size(); ++k) {
    if (k >= missed.size()) std::swap(starts[k], starts[k + random_.below(starts.size() - k)]);
    Vector3 gradient;
    if (explorer_.polynomials()[own]->project(starts[k], gradient, setting_.tolerance / 10) &&
        region_.reach.contains(starts[k]) &&
        (k < missed.size() || ++counts[other_signs(starts[k], own)] <= 30))
      zeros.push_back(starts[k]);
  }
  return zeros;
}

/// Where a wall is thinnest, the sign of its other side is noise. It is dropped if it can be.
Examples FaceLearner::without_other_sides(const Examples& examples, const FacePart& own) const {
  Signs dropped = 0;
  for (const FacePart& part : region_.parts) {
    if (setting_.shell.is_wedge(own.face, part.face) || own.opposes(part))
      dropped |= 1U << explorer_.place_of(part);
  }
  Examples fewer;
  for (const auto& [signs, answer] : examples.answers()) {
    if (!fewer.add(signs & ~dropped, answer)) return examples;
  }
  return fewer;
}

bool FaceLearner::add_faces(std::size_t own, const Parts& parts, Examples& examples) {
  bool is_decided = true;
  for (const auto& [name, part] : parts) {
    for (const SurfacePoint& point : region_.points_on(*part, 48, setting_, random_)) {
      if (explorer_.distance_to_others(point.position, own, carrier_count_) >=
          3 * setting_.tolerance)
        is_decided = examples.add(other_signs(point.position, own), name) && is_decided;
    }
  }
  return is_decided;
}

bool FaceLearner::add_zero(const Vector3& zero, std::size_t own, const Parts& parts,
                           Examples& examples) const {
  const Shell& shell = setting_.shell;
  const Shell::Nearest near = shell.nearest(zero);
  if (near.distance > std::min(1.2 * setting_.leeway(near.face), 0.9 * setting_.tolerance))
    return examples.add(other_signs(zero, own), 0);
  return std::ranges::all_of(parts, [&](const auto& named) {
    return !shell.nearest_on(named.second->face, zero, setting_.tolerance / 4) ||
           shell.edge_distance(zero) <= setting_.tolerance ||
           examples.add(other_signs(zero, own), named.first);
  });
}

/// What the rule wrongly takes for a face is farthest from the boundary at a corner.
bool FaceLearner::add_stray(std::size_t own, const Corners& corners, Examples& examples) const {
  for (const Explorer::Meeting& meeting : corners) {
    if (!setting_.astray(meeting.point)) continue;
    for (const Signs signs : explorer_.signs_around(meeting)) {
      if (!examples.add(signs & ~(1U << own), 0)) return false;
    }
  }
  return true;
}

/// Of the faces whose surfaces run along the polynomial there, the nearest, unless `number` will
/// do.
std::uint32_t FaceLearner::better_number(std::uint32_t number, const Vector3& point,
                                         std::size_t own) const {
  const Shell& shell = setting_.shell;
  Vector3 normal;
  explorer_.polynomials()[own]->at(point, normal);
  std::map<std::uint32_t, std::uint32_t> rivals;  // places in the shell, by numbers
  for (const FacePart& part : region_.parts) {
    Vector3 gradient;
    const double value = part.polynomial->at(point, gradient);
    if (std::abs(value) < 1.5 * setting_.tolerance * norm(gradient) &&
        std::abs(dot(normalized(gradient), normalized(normal))) > 0.9)
      rivals[shell.faces()[part.face].number] = part.face;
  }
  const auto named = rivals.find(number);
  double reach = name_reach * setting_.tolerance;
  if (named != rivals.end() &&
      (rivals.size() == 1 || shell.nearest_on(named->second, point, reach)))
    return number;
  for (const auto& [rival, face] : rivals) {
    if (const auto near = shell.nearest_on(face, point, reach))
      std::tie(number, reach) = std::pair(rival, near->distance);
  }
  return number;
}

/// Beside a smooth edge, the side may follow one face's polynomial far across its neighbour. The
/// neighbour's name is then needed there.
bool FaceLearner::add_misnamed(std::size_t own, const Corners& corners,
                               const std::function<Decision()>& learn, Examples& examples) const {
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    Decision rule = learn();
    for (const Explorer::Meeting& corner : corners) {
      for (const Signs signs : explorer_.signs_around(corner)) {
        const std::uint32_t is_inward = side_.answer(signs | 1U << own);
        const std::uint32_t number = rule.answer(signs) / 2;
        if (side_.answer(signs) == is_inward || number == 0) continue;
        const std::uint32_t better = better_number(number, corner.point, own);
        if (better == number) continue;
        if (!examples.add(signs, 2 * better + is_inward)) return false;
        rule = learn();
        has_grown = true;
      }
    }
  }
  return true;
}

}  // namespace tacit::solid
