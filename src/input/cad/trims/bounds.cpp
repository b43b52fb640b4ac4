#include "input/cad/trims/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace tacit::cad {
namespace {

/// Where an edge runs back along another, makes it a use of that one.
void unite_twins(std::vector<SpaceEdge>& loop, double reach) {
  constexpr std::size_t most_tries = 16;  // which bounds the work on a heap of equal edges
  std::vector<std::pair<double, SpaceEdge*>> by_level;
  for (SpaceEdge& edge : loop) {
    const Vector3 middle = 0.5 * (edge.point_after(0) + edge.point_after(1));
    by_level.emplace_back(dot(middle, {0.537667, 0.318765, 0.718281}), &edge);
  }
  std::ranges::sort(by_level);
  for (std::size_t k = 0; k < by_level.size(); ++k) {
    const auto [level, edge] = by_level[k];
    const double most = reach + 1e-12 * norm(edge->point_after(0.3));
    for (std::size_t j = k + 1; j < std::min(by_level.size(), k + most_tries); ++j) {
      if (by_level[j].first > level + most) break;
      SpaceEdge& other = *by_level[j].second;
      const auto meet = [&, own = edge](double share) {
        return norm(own->point_after(share) - other.point_after(1 - share)) <= most;
      };
      if (!meet(0) || !meet(1) || !meet(0.3)) continue;
      other = {edge->curve, {edge->range[1], edge->range[0]}, edge->entity};
      break;
    }
  }
}

}  // namespace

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

CurvePart segment_between(const Vector3& a, const Vector3& b) {
  return {{{1, 0}, {{{0, 0, 1, 1}, {0, 1}}}, {{a[0], a[1], a[2], 1}, {b[0], b[1], b[2], 1}}, {}},
          {0, 1}};
}

CurvePart elliptic_arc(const Vector3& centre, const std::array<Vector3, 2>& axes,
                       const std::array<double, 2>& angles) {
  constexpr double widest_span = std::numbers::pi / 5;
  const auto [start, end] = angles;
  const auto spans = static_cast<std::size_t>(std::ceil((end - start) / widest_span));
  const double step = (end - start) / static_cast<double>(2 * spans);
  CurvePart part{{{2, 0}, {{{start}, {0, 1}}}, {}, {}}, angles};
  for (std::size_t k = 0; k <= 2 * spans; ++k) {
    const double angle = k == 2 * spans ? end : start + static_cast<double>(k) * step;
    const double weight = k % 2 == 0 ? 1 : std::cos(step);
    const Vector3 pole =
        centre + 1 / weight * (std::cos(angle) * axes[0] + std::sin(angle) * axes[1]);
    part.curve.poles.push_back({pole[0], pole[1], pole[2], weight});
    if (k % 2 == 0) part.curve.knots[0].insert(part.curve.knots[0].end(), 2, angle);
  }
  part.curve.knots[0].push_back(end);
  return part;
}

bool FaceBounds::remove_seams(double reach) {
  for (std::vector<SpaceEdge>& loop : loops) unite_twins(loop, reach);
  std::map<std::uint64_t, int> balances;  // the uses of each edge one way, less those the other
  for (const std::vector<SpaceEdge>& loop : loops) {
    for (const SpaceEdge& edge : loop)
      balances[edge.entity] += edge.range[0] < edge.range[1] ? 1 : -1;
  }
  const auto is_seam = [&](const SpaceEdge& edge) { return balances[edge.entity] == 0; };
  for (std::vector<SpaceEdge>& loop : loops) {
    for (const SpaceEdge& edge : loop) {
      if (is_seam(edge)) marks.push_back(edge.point_after(0.47));
    }
    std::erase_if(loop, is_seam);
  }
  std::erase_if(loops, [](const std::vector<SpaceEdge>& loop) { return loop.empty(); });
  return std::ranges::all_of(balances, [](const auto& own) { return std::abs(own.second) <= 1; });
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
