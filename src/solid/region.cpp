#include "solid/region.hpp"

#include <set>

namespace tacit::solid {
namespace {

using Points = std::vector<SurfacePoint>;

bool may_meet(const Facet& facet, const Bounds& box) {
  const Vector3 half = 0.5 * (box.high - box.low);
  const Vector3& n = facet.normal;
  return facet.box.meets(box) &&
         std::abs(dot(box.centre() - facet.centre, n)) <=
             facet.thickness + dot(half, {std::abs(n[0]), std::abs(n[1]), std::abs(n[2])});
}

/// The facets that may meet the region, in parts that are well smaller than it.
std::vector<Facet> facets_within(std::vector<Facet> open, const ShellFace& face,
                                 const Region& region) {
  std::vector<Facet> kept;
  while (!open.empty()) {
    const Facet facet = open.back();
    open.pop_back();
    if (!may_meet(facet, region.reach)) continue;
    if (std::max(facet.lengths[0], facet.lengths[1]) >
        0.6 * (region.reach.high[0] - region.reach.low[0])) {
      face.halve(facet, open);
    } else {
      kept.push_back(facet);
    }
  }
  return kept;
}

/// Points of a part's surface, in the region and somewhat around it, even if that is past the trim.
Points surface_points(const FacePart& part, const ShellFace& face, const Region& region,
                      std::size_t count, Random& random) {
  const Bounds room = region.reach.widened(0.08 * region.size);
  Points near;
  Points all;
  // The sides of a facet get more than their share, as the sides of the face are among them.
  const auto share = [&] { return std::clamp(1.1 * random.uniform() - 0.05, 1e-6, 1 - 1e-6); };
  count = std::max(count, 2 * part.facets.size());
  for (std::size_t k = 0; k < 4 * count && (near.size() < count || k % part.facets.size() != 0);
       ++k) {
    const double s = share();
    all.push_back(face.at(part.facets[k % part.facets.size()].at(s, share())));
    if (room.contains(all.back().position)) near.push_back(all.back());
  }
  if (2 * near.size() >= count) return near;
  near.insert(near.end(), all.begin(), all.begin() + static_cast<std::ptrdiff_t>(count / 2));
  return near;
}

/// Those of every `step`th chord and of the last, with the directions into their face.
Points ends_of(std::span<const Segment* const> chords, std::size_t step) {
  Points points;
  for (std::size_t k = 0; k < chords.size(); k += step) {
    for (const Vector3& end : chords[k]->ends) points.push_back({end, chords[k]->inward});
  }
  points.push_back({chords.back()->ends[1], chords.back()->inward});
  return points;
}

bool are_one_plane(const Quartic& f, const Quartic& g, const Bounds& box, double accuracy) {
  if (f.degree != 1 || g.degree != 1) return false;
  Vector3 first;
  Vector3 second;
  const double a = f.at(box.centre(), first);
  const double b = g.at(box.centre(), second);
  const double scale = (dot(first, second) > 0 ? 1 : -1) * norm(first) / norm(second);
  return std::abs(a - scale * b) + norm(first - scale * second) * box.diagonal() / 2 <
         accuracy * norm(first);
}

/// True for one side of such an edge only.
bool needs_separator(const Segment& own, const Segment& mate, double tolerance) {
  constexpr double least_cosine = 0.95;
  const double cosine = dot(own.normal, mate.normal);
  const bool is_one_sheet = own.face == mate.face && (own.edge != 0 || cosine > 1 - 1e-6);
  // Past a knife edge with a gap, the surfaces run on for gap / |n + n'| until they meet.
  const bool is_blunt = cosine < -0.5 && own.gap > 0.5 * tolerance * norm(own.normal + mate.normal);
  return own.chain < mate.chain && (std::abs(cosine) > least_cosine || is_blunt) && !is_one_sheet;
}

/// Those of the region's cones that pass through it.
std::vector<QuarticPtr> dividers(const Region& region, const Setting& setting) {
  std::set<QuarticPtr> cones;
  std::vector<QuarticPtr> found;
  for (const FacePart& part : region.parts) {
    const QuarticPtr& plane = setting.naturals[part.face].divider;
    if (plane && std::abs(plane->at(region.reach.centre())) < region.reach.diagonal() / 2 &&
        cones.insert(part.polynomial).second)
      found.push_back(plane);
  }
  return found;
}

}  // namespace

std::optional<Shell::Nearest> Setting::astray(const Vector3& point) const {
  const double near_enough = 0.6 * tolerance;
  const Shell::Nearest near = shell.nearest(point, near_enough);
  if (near.distance <= std::max(near_enough, leeway(near.face))) return std::nullopt;
  return near;
}

const Facet& FacePart::facet_near(const Vector3& point) const {
  return *std::ranges::min_element(facets, {},
                                   [&](const Facet& f) { return squared(f.centre - point); });
}

bool FacePart::opposes(const FacePart& other) const {
  return std::ranges::any_of(facets, [&](const Facet& a) {
    return std::ranges::any_of(other.facets,
                               [&](const Facet& b) { return dot(a.normal, b.normal) < -0.5; });
  });
}

Region Region::whole(const Setting& setting) {
  const Bounds box = setting.shell.box().widened(2 * setting.tolerance);
  Region region;
  region.size = 1.0371 * std::ranges::max(box.high - box.low);
  // An odd offset keeps the planes of a design off the walls of the cells.
  region.corner = box.low - region.size * Vector3{0.0113, 0.0171, 0.0229};
  region.reach = region.cube();
  for (std::uint32_t k = 0; k < setting.shell.faces().size(); ++k) {
    std::map<std::uint32_t, std::vector<Facet>> sheets;
    const QuarticPtr& natural = setting.naturals[k].polynomial;
    for (const Facet& facet : setting.shell.faces()[k].facets())
      sheets[natural ? 0 : facet.sheet].push_back(facet);
    for (auto& [sheet, facets] : sheets) region.parts.push_back({k, std::move(facets), natural});
  }
  for (std::uint32_t k = 0; k < setting.shell.segments().size(); ++k) region.segments.push_back(k);
  return region;
}

Region Region::child(unsigned number, const Setting& setting) const {
  Region inner;
  inner.size = size / 2;
  inner.corner = child_corner(corner, size, number);
  inner.depth = depth + 1;
  inner.seed = Random(8 * seed + number).next();
  inner.reach = inner.cube().widened(0.04 * inner.size + 0.7 * setting.tolerance);
  for (const FacePart& part : parts) {
    std::vector<Facet> facets = facets_within(part.facets, setting.shell.faces()[part.face], inner);
    if (!facets.empty()) inner.parts.push_back({part.face, std::move(facets), part.polynomial});
  }
  for (const std::uint32_t k : segments) {
    const Segment& segment = setting.shell.segments()[k];
    double from = 0;
    double to = 1;
    if (!inner.reach.clip(segment.ends[0], segment.ends[1] - segment.ends[0], from, to)) continue;
    inner.segments.push_back(k);
    if (const auto known = separators.find(segment.chain); known != separators.end())
      inner.separators.insert(*known);
  }
  return inner;
}

bool Region::fit_parts(const Setting& setting) {
  Random random(seed);
  for (FacePart& part : parts) {
    if (part.polynomial) continue;
    const ShellFace& face = setting.shell.faces()[part.face];
    const Points points = surface_points(part, face, *this, 90, random);
    const double accuracy = fit_share * setting.tolerance;
    const LocalFit fit =
        fit_locally(points, surface_points(part, face, *this, 200, random), accuracy);
    if (fit.error > accuracy) return false;
    part.polynomial = std::make_shared<Quartic>(fit.polynomial);
  }
  return true;
}

std::vector<QuarticPtr> Region::fit_separators(const Setting& setting) {
  const std::vector<Segment>& all = setting.shell.segments();
  std::map<std::uint32_t, std::vector<const Segment*>> chains;
  for (const std::uint32_t k : segments) {
    if (needs_separator(all[k], all[all[k].mate], setting.tolerance))
      chains[all[k].chain].push_back(&all[k]);
  }
  std::vector<QuarticPtr> found = dividers(*this, setting);
  for (const auto& [chain, chords] : chains) {
    if (const auto known = separators.find(chain); known != separators.end()) {
      found.push_back(known->second);
      continue;
    }
    // At a sharp edge the separator bounds the body, so its whole error shows.
    const bool is_sharp = dot(chords.front()->normal, all[chords.front()->mate].normal) < 0;
    const double accuracy = (is_sharp ? 0.25 : 1) * setting.tolerance;
    const LocalFit fit =
        fit_locally(ends_of(chords, 1 + chords.size() / 40),
                    ends_of(chords, is_sharp ? 1 : 1 + chords.size() / 200), accuracy, true);
    if (fit.error > std::max(is_sharp ? 0 : size / 50, accuracy)) continue;
    found.push_back(std::make_shared<Quartic>(fit.polynomial));
    if (fit.error <= accuracy) separators[chain] = found.back();
  }
  // Such a twin could bound the body in place of the plane, whose faces would then go unnamed.
  std::erase_if(found, [&](const QuarticPtr& f) {
    return std::ranges::any_of(parts, [&](const FacePart& part) {
      return are_one_plane(*f, *part.polynomial, reach, 0.25 * setting.tolerance);
    });
  });
  return found;
}

bool Region::is_near_facet(const Vector3& point, double distance) const {
  const auto is_near = [box = Bounds{point, point}.widened(distance)](const Facet& facet) {
    return may_meet(facet, box);
  };
  return std::ranges::any_of(
      parts, [&](const FacePart& part) { return std::ranges::any_of(part.facets, is_near); });
}

std::vector<SurfacePoint> Region::points_on(const FacePart& part, std::size_t count,
                                            const Setting& setting, Random& random) const {
  const ShellFace& face = setting.shell.faces()[part.face];
  Points points;
  for (std::size_t k = 0; k < 6 * count && points.size() < count; ++k) {
    const Facet& facet = part.facets[random.below(part.facets.size())];
    const double s = random.uniform();
    const Parameters parameters = facet.at(s, random.uniform());
    if (!face.trim().contains(parameters)) continue;
    if (const SurfacePoint point = face.at(parameters); reach.contains(point.position))
      points.push_back(point);
  }
  return points;
}

}  // namespace tacit::solid
