#pragma once

#include "geometry/surfaces/nurbs.hpp"

#include <algorithm>
#include <span>
#include <vector>

namespace tacit::measure {

/// A point of a curve in space.
struct Station {
  double t = 0;
  Vector3 position{};
  Vector3 slope{};  ///< the derivative
};

/// About the farthest that a curve is from its chord: a bound for the cubic with these ends.
[[nodiscard]] inline double sag_between(const Station& a, const Station& b) {
  const auto squared_miss = [&](const Station& own) {
    return squared((b.t - a.t) * own.slope - (b.position - a.position));
  };
  return std::sqrt(std::max(squared_miss(a), squared_miss(b))) / 3;
}

/// The stops, and as few stations between them as let the curve turn by no more than about 45
/// degrees from one to the next. `at` gives `Tangents`. A sag below `noise` counts as none.
template <class Curve>
[[nodiscard]] std::vector<Station> stations_along(const Curve& at, std::span<const double> stops,
                                                  double noise) {
  constexpr double most_sag = 0.15;         // as a share of the chord
  constexpr std::size_t most_halvings = 9;  // which follow a helix of 64 turns in one span
  const auto station_at = [&](double t) {
    const Tangents point = at(t);
    return Station{t, point.position, point.along[0]};
  };
  std::vector<Station> stations{station_at(stops.front())};
  const auto reach = [&](const auto& self, const Station& end, std::size_t halvings) -> void {
    const Station& last = stations.back();
    if (halvings == most_halvings ||
        !(sag_between(last, end) > most_sag * norm(end.position - last.position) + noise))
      return stations.push_back(end);
    self(self, station_at((last.t + end.t) / 2), halvings + 1);
    self(self, end, halvings + 1);
  };
  for (const double stop : stops.subspan(1)) reach(reach, station_at(stop), 0);
  return stations;
}

}  // namespace tacit::measure
