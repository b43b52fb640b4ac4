#include "input/cad/trims/bounds.hpp"

#include <algorithm>

namespace tacit::cad {

std::vector<measure::Station> SpaceEdge::stations() const {
  const auto [low, high] = std::minmax(range[0], range[1]);
  std::vector<double> stops = curve->knots_between(0, low, high);
  stops.insert(stops.begin(), low);
  stops.push_back(high);
  if (range[0] > range[1]) std::ranges::reverse(stops);
  const auto& [x, y, z, weight] = curve->poles.front();
  return measure::stations_along([this](double t) { return at(t); }, stops,
                                 1e-13 * norm({x, y, z}));
}

Bounds FaceBounds::box() const {
  Bounds box;
  for (const Vector3& mark : marks) box.add(mark);
  for (const std::vector<SpaceEdge>& loop : loops) {
    for (const SpaceEdge& edge : loop) {
      for (const measure::Station& station : edge.stations()) box.add(station.position);
    }
  }
  return box;
}

}  // namespace tacit::cad
