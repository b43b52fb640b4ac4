#include "solid/query/facets.hpp"

#include <algorithm>
#include <cmath>

namespace tacit::solid {
namespace {

/// Whether a chord of this length may be so far from its arc. A small circle gets 16 of them.
bool is_slight_sag(double sag, double length, double deflection) {
  return sag <= std::clamp(0.05 * length, deflection / 50, deflection);
}

void add_chord_stops(const Face& face, const Coedge& coedge, double to, double deflection,
                     int halvings, std::vector<double>& stops) {
  const double from = stops.back();
  const Vector3 start = face.at(place_on(coedge, from)).position;
  const Vector3 end = face.at(place_on(coedge, to)).position;
  const auto is_near = [&](double share) {
    const Vector3 point = face.at(place_on(coedge, std::lerp(from, to, share))).position;
    return is_slight_sag(distance_from_chord(point, start, end), norm(end - start), deflection);
  };
  if (halvings == 0 || (is_near(0.5) && is_near(0.2) && is_near(0.8))) return stops.push_back(to);
  add_chord_stops(face, coedge, (from + to) / 2, deflection, halvings - 1, stops);
  add_chord_stops(face, coedge, to, deflection, halvings - 1, stops);
}

/// Halves a rectangle until it is flat and few chords cross it, and then cuts it into trapezoids.
class FacetMaker {
 public:
  /// A chord in the parameters, along which u ascends.
  struct Chord {
    Parameters from, to;

    [[nodiscard]] double v_at(double u) const {
      return std::lerp(from[1], to[1], (u - from[0]) / (to[0] - from[0]));
    }
    [[nodiscard]] bool may_cross(const Extent& extent) const {
      return std::max(from[1], to[1]) > extent[2] && std::min(from[1], to[1]) < extent[3];
    }
  };

  FacetMaker(const Face& face, double deflection) : face_(face), deflection_(deflection) {}

  void cover(const Extent& extent, std::vector<Chord> chords, int halvings) {
    constexpr std::ptrdiff_t few = 24;
    std::erase_if(chords, [&](const Chord& own) {
      return own.to[0] <= extent[0] || own.from[0] >= extent[1];
    });
    const auto count =
        std::ranges::count_if(chords, [&](const Chord& own) { return own.may_cross(extent); });
    if (count == 0 && !starts_inside(extent, chords, (extent[0] + extent[1]) / 2)) return;
    const auto [axis, is_flat] = bend_of(extent);
    if (halvings == 0 || (is_flat && count <= few)) return add_trapezoids(extent, chords);
    for (const Extent& half : halves_of(extent, axis)) cover(half, chords, halvings - 1);
  }

  std::vector<Facet> facets;

 private:
  /// By the chords that pass wholly below the rectangle.
  static bool starts_inside(const Extent& extent, std::span<const Chord> chords, double u) {
    return std::ranges::count_if(chords,
                                 [&](const Chord& own) {
                                   return own.from[0] <= u && u < own.to[0] &&
                                          std::max(own.from[1], own.to[1]) <= extent[2];
                                 }) %
               2 ==
           1;
  }

  /// The parameter to halve, and whether there is no need.
  [[nodiscard]] std::pair<std::size_t, bool> bend_of(const Extent& extent) const {
    std::array<std::array<Vector3, 5>, 5> grid;
    for (std::size_t k = 0; k < 25; ++k) {
      const auto share = [](std::size_t step) { return 0.25 * static_cast<double>(step); };
      grid.at(k / 5).at(k % 5) = face_
                                     .at({std::lerp(extent[0], extent[1], share(k / 5)),
                                          std::lerp(extent[2], extent[3], share(k % 5))})
                                     .position;
    }
    std::array<double, 2> sags{};
    std::array<double, 2> lengths{};
    for (std::size_t k = 0; k < 50; ++k) {
      const std::size_t axis = k / 25;
      const auto at = [&](std::size_t step) {
        return axis == 0 ? grid.at(step).at(k % 5) : grid.at(k % 5).at(step);
      };
      const Vector3 along = normalized(at(4) - at(0));
      const Vector3 offset = at(k / 5 % 5) - at(0);
      sags.at(axis) = std::max(sags.at(axis), norm(offset - dot(offset, along) * along));
      lengths.at(axis) = std::max(lengths.at(axis), norm(offset));
    }
    for (const std::size_t axis : {sags[0] > sags[1] ? 0U : 1U, sags[0] > sags[1] ? 1U : 0U}) {
      if (!is_slight_sag(sags.at(axis), lengths.at(axis), deflection_)) return {axis, false};
    }
    const Vector3 normal = normalized(cross(grid[4][4] - grid[0][0], grid[4][0] - grid[0][4]));
    const double twist = std::abs(dot(normal, grid[4][0] - grid[0][0])) / 2;
    return {lengths[0] > lengths[1] ? 0 : 1, twist <= deflection_};
  }

  void add_trapezoids(const Extent& extent, std::span<const Chord> chords) {
    std::vector stops{extent[0], extent[1]};
    for (const Chord& own : chords) {
      if (!own.may_cross(extent)) continue;
      stops.insert(stops.end(), {own.from[0], own.to[0]});
      for (const double v : {extent[2], extent[3]}) {
        if ((own.from[1] < v) != (own.to[1] < v))
          stops.push_back(
              std::lerp(own.from[0], own.to[0], (v - own.from[1]) / (own.to[1] - own.from[1])));
      }
    }
    std::erase_if(stops, [&](double u) { return u < extent[0] || u > extent[1]; });
    std::ranges::sort(stops);
    for (std::size_t k = 1; k < stops.size(); ++k) {
      if (stops[k] - stops[k - 1] > 1e-6 * (extent[1] - extent[0]))
        add_slab({stops[k - 1], stops[k], extent[2], extent[3]}, extent, chords);
    }
  }

  /// No chord ends within the slab, or leaves it above or below.
  void add_slab(const Extent& slab, const Extent& extent, std::span<const Chord> chords) {
    const double middle = (slab[0] + slab[1]) / 2;
    std::vector<std::array<double, 2>> levels{{slab[2], slab[2]}, {slab[3], slab[3]}};
    for (const Chord& own : chords) {
      if (own.may_cross(extent) && own.from[0] <= middle && middle < own.to[0])
        levels.push_back({std::clamp(own.v_at(slab[0]), slab[2], slab[3]),
                          std::clamp(own.v_at(slab[1]), slab[2], slab[3])});
    }
    std::ranges::sort(levels, {}, [](const auto& own) { return own[0] + own[1]; });
    const double least = 1e-6 * (slab[3] - slab[2]);
    for (std::size_t k = starts_inside(extent, chords, middle) ? 1 : 2; k < levels.size(); k += 2) {
      const auto& low = levels[k - 1];
      const auto& high = levels[k];
      if (high[1] - low[1] > least)
        facets.push_back({{{slab[0], low[0]}, {slab[1], low[1]}, {slab[1], high[1]}}});
      if (high[0] - low[0] > least)
        facets.push_back({{{slab[0], low[0]}, {slab[1], high[1]}, {slab[0], high[0]}}});
    }
  }

  const Face& face_;
  double deflection_;
};

}  // namespace

double distance_from_chord(const Vector3& point, const Vector3& from, const Vector3& to) {
  const Vector3 chord = to - from;
  const double share = squared(chord) > 0 ? dot(point - from, chord) / squared(chord) : 0;
  return norm(point - from - std::clamp(share, 0.0, 1.0) * chord);
}

Parameters place_on(const Coedge& coedge, double t) {
  const Vector3 place = coedge.curve.at({t, 0}).position;
  return {place[0], place[1]};
}

std::vector<double> chord_stops(const Face& face, const Coedge& coedge, double deflection) {
  constexpr int most_halvings = 14;
  const std::vector<double> knots = stops_of(coedge);
  std::vector stops{knots.front()};
  for (const double knot : std::span(knots).subspan(1))
    add_chord_stops(face, coedge, knot, deflection, most_halvings, stops);
  return stops;
}

std::vector<Facet> facets_of(const Face& face, const Trim& trim, double deflection) {
  constexpr int most_halvings = 22;
  std::vector<FacetMaker::Chord> chords;
  for (const Coedge& coedge : trim.path()) {
    const std::vector<double> stops = chord_stops(face, coedge, deflection);
    for (std::size_t k = 1; k < stops.size(); ++k) {
      const std::array ends{place_on(coedge, stops[k - 1]), place_on(coedge, stops[k])};
      if (ends[0][0] != ends[1][0])
        chords.push_back({std::ranges::min(ends), std::ranges::max(ends)});
    }
  }
  FacetMaker maker(face, deflection);
  maker.cover(trim.extent(), std::move(chords), most_halvings);
  return std::move(maker.facets);
}

}  // namespace tacit::solid
