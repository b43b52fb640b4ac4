#include "input/cad/trims/coedges.hpp"

#include "base/parallel.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <utility>

namespace tacit::cad {

Coedge chain_of_spans(unsigned degree, const std::vector<Vector3>& points) {
  std::vector<double> ends((points.size() - 1) / degree + 1);
  std::iota(ends.begin(), ends.end(), 0);
  Coedge chain{{{degree, 0}, {{bezier_knots(ends, degree), {0, 1}}}, {}, {}}, {0, ends.back()}};
  for (const Vector3& p : points) chain.curve.poles.push_back({p[0], p[1], p[2], 1});
  return chain;
}

Coedge elliptic_arc(const Vector3& centre, const std::array<Vector3, 2>& axes,
                    const std::array<double, 2>& angles) {
  constexpr double widest_span = std::numbers::pi / 5;
  const auto [start, end] = angles;
  const auto spans = static_cast<std::size_t>(std::ceil((end - start) / widest_span));
  const double step = (end - start) / static_cast<double>(2 * spans);
  Coedge part{{{2, 0}, {{{start}, {0, 1}}}, {}, {}}, angles};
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

void apply_to(Coedge& coedge, const Frame& map) {
  for (std::array<double, 4>& pole : coedge.curve.poles)
    std::ranges::copy(map.apply(Vector3{pole[0], pole[1], pole[2]}), pole.begin());
}

std::array<Vector3, 2> ends_of(const Coedge& coedge) {
  return {coedge.curve.at({coedge.range[0], 0}).position,
          coedge.curve.at({coedge.range[1], 0}).position};
}

std::vector<double> samples_of(const Coedge& coedge, int steps) {
  const std::vector<double> stops = stops_of(coedge);
  if (coedge.curve.degrees[0] == 1) steps = 1;
  std::vector<double> samples{stops.front()};
  for (std::size_t span = 1; span < stops.size(); ++span) {
    for (int k = 1; k <= steps; ++k)
      samples.push_back(std::lerp(stops[span - 1], stops[span], 1.0 * k / steps));
  }
  return samples;
}

double area_within(std::span<const Coedge> coedges, int steps) {
  double twice = 0;
  for (const Coedge& coedge : coedges) {
    const Vector3 base = ends_of(coedges.front())[0];
    Vector3 last = ends_of(coedge)[0] - base;
    for (const double t : samples_of(coedge, steps)) {
      const Vector3 next = coedge.curve.at({t, 0}).position - base;
      twice += cross(std::exchange(last, next), next)[2];
    }
  }
  return twice / 2;
}

Loop bridged(Loop loop) {
  constexpr double rounding = 1e-9;
  Loop closed;
  for (std::size_t k = 0; k < loop.size(); ++k) {
    const Vector3 end = ends_of(closed.emplace_back(std::move(loop[k])))[1];
    const Vector3 next = ends_of(k + 1 < loop.size() ? loop[k + 1] : closed.front())[0];
    if (norm(next - end) > rounding) closed.push_back(chain_of_spans(1, {end, next}));
  }
  return closed;
}

std::vector<Loop> linked_up(std::vector<Coedge> coedges, const Extent& extent,
                            const Control& control) {
  std::vector<std::pair<Vector3, Coedge*>> left;  // with their starts
  left.reserve(coedges.size());
  for (Coedge& coedge : coedges) left.emplace_back(ends_of(coedge)[0], &coedge);
  std::vector<Loop> loops;
  Vector3 start{};
  Vector3 end{};
  const auto gap = [&](const Vector3& place) {
    return std::abs(place[0] - end[0]) / (extent[1] - extent[0]) +
           std::abs(place[1] - end[1]) / (extent[3] - extent[2]);
  };
  while (!left.empty()) {
    checkpoint(control);
    const auto next = std::ranges::min_element(left, {}, [&](auto& own) { return gap(own.first); });
    if (loops.empty() || gap(start) <= gap(next->first)) {
      loops.emplace_back();
      start = next->first;
    }
    end = ends_of(loops.back().emplace_back(std::move(*next->second)))[1];
    left.erase(next);
  }
  return loops;
}

}  // namespace tacit::cad
