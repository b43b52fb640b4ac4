#pragma once

#include "geometry/faces/trim.hpp"

#include <tacit/control.hpp>

#include <span>

/// Making curves in doubles, and loops of them. Here a coedge may be in space too.
namespace tacit::cad {

/// The knots of Bézier spans of one degree between some parameters.
template <class Number>
[[nodiscard]] std::vector<Number> bezier_knots(const std::vector<Number>& ends, unsigned degree) {
  std::vector<Number> knots{ends.front()};
  for (const Number& end : ends) knots.insert(knots.end(), degree, end);
  knots.push_back(ends.back());
  return knots;
}

/// Such spans of the width 1, each of which starts with the last point of the one before.
[[nodiscard]] Coedge chain_of_spans(unsigned degree, const std::vector<Vector3>& points);

/// centre + cos(t) axes[0] + sin(t) axes[1], over ascending angles. Its parameter is the angle at
/// its ends and its middle.
[[nodiscard]] Coedge elliptic_arc(const Vector3& centre, const std::array<Vector3, 2>& axes,
                                  const std::array<double, 2>& angles);

void apply_to(Coedge& coedge, const Frame& map);

/// The points at which it starts and ends.
[[nodiscard]] std::array<Vector3, 2> ends_of(const Coedge& coedge);

/// Parameters from its start to its end, with so many steps to each span that is curved.
[[nodiscard]] std::vector<double> samples_of(const Coedge& coedge, int steps);

/// Of such polygons, which close up in some order. Positive if they run counterclockwise.
[[nodiscard]] double area_within(std::span<const Coedge> coedges, int steps);

/// With a straight line across each gap of more than rounding.
[[nodiscard]] Loop bridged(Loop loop);

/// Follows each coedge by the one that starts nearest to its end, relative to the extent's sides.
[[nodiscard]] std::vector<Loop> linked_up(std::vector<Coedge> coedges, const Extent& extent,
                                          const Control& control);

}  // namespace tacit::cad
