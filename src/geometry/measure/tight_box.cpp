#include "geometry/measure/tight_box.hpp"

#include "base/parallel.hpp"
#include "geometry/faces/nearest_point.hpp"
#include "geometry/measure/moments.hpp"
#include "geometry/measure/stations.hpp"
#include "geometry/nets/sign_change.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

namespace tacit::measure {
namespace {

/// Values of a parameter between which a surface is nearly flat.
std::vector<double> summit_grid(const Surface& surface, std::size_t axis, double low, double high) {
  constexpr double most_angle = 0.4;
  const auto [spline, direction] = surface.spline_along(axis);
  std::vector<double> ends =
      spline != nullptr ? spline->knots_between(direction, low, high) : std::vector<double>();
  ends.push_back(high);
  const std::size_t steps =
      2 + (spline != nullptr ? 3 * std::size_t{spline->degrees.at(direction)} / ends.size()
                             : static_cast<std::size_t>(std::min((high - low) / most_angle, 64.0)));
  std::vector<double> grid{low};
  for (const double end : ends) {
    for (std::size_t k = 1; k <= steps; ++k)
      grid.push_back(std::lerp(low, end, static_cast<double>(k) / static_cast<double>(steps)));
    low = end;
  }
  return grid;
}

/// Finds the extremes of one face. Most lie well within the box of the whole body, and are passed
/// over once a rough box of that is known.
class ExtremeSearch {
 public:
  ExtremeSearch(const Region& region, const Frame& motion)
      : face_(*region.face),
        trim_(*region.trim),
        motion_(motion),
        placement_(motion * face_.placement),
        size_(rough_size(face_)) {
    for (const Coedge& coedge : trim_.coedges()) {
      stations_.push_back(stations_along([&](double t) { return on_edge(coedge, t); },
                                         smooth_stops(face_.surface, coedge), noise * size_));
    }
  }

  [[nodiscard]] Bounds rough_box() const {
    Bounds box;
    for (const std::vector<Station>& stations : stations_) {
      for (const Station& station : stations) box.add(station.position);
    }
    return box;
  }

  [[nodiscard]] Bounds widened(Bounds box, const Control& control) const {
    for (std::size_t k = 0; k < stations_.size(); ++k)
      add_turning_points(trim_.coedges()[k], stations_[k], box);
    if (!face_.surface.is_straight_along_v() && !is_hull_within(box)) add_summits(box, control);
    return box;
  }

 private:
  /// As a share of the face's size.
  static constexpr double noise = 1e-12;

  [[nodiscard]] Tangents at(const Parameters& place) const {
    return placement_.apply(face_.surface.at(place));
  }
  [[nodiscard]] Tangents on_edge(const Coedge& coedge, double t) const {
    return motion_.apply(edge_point(face_, coedge, t));
  }

  [[nodiscard]] bool sticks_out(const Bounds& box, std::size_t k, double value) const {
    return value < box.low[k] - noise * size_ || value > box.high[k] + noise * size_;
  }

  [[nodiscard]] bool is_hull_within(const Bounds& box) const {
    const std::vector<std::array<double, 4>>& poles = face_.surface.nurbs.poles;
    return !poles.empty() && std::ranges::all_of(poles, [&](const std::array<double, 4>& pole) {
      return box.contains(placement_.apply(Vector3{pole[0], pole[1], pole[2]}));
    });
  }

  /// Adds the points of a coedge at which a coordinate turns round.
  void add_turning_points(const Coedge& coedge, std::span<const Station> stations,
                          Bounds& box) const {
    for (std::size_t i = 1; i < stations.size(); ++i) {
      const Station& a = stations[i - 1];
      const Station& b = stations[i];
      for (std::size_t k = 0; k < 3; ++k) {
        // The tangents at the ends of a convex arc pass outside it.
        if (!sticks_out(box, k, a.position[k] + (b.t - a.t) * a.slope[k]) &&
            !sticks_out(box, k, b.position[k] - (b.t - a.t) * b.slope[k]))
          continue;
        const auto slope_at = [&](double t) {
          const Tangents point = on_edge(coedge, t);
          box.add(point.position);
          return point.along[0][k];
        };
        // With the middle, an arc may turn round twice.
        const double middle = (a.t + b.t) / 2;
        const double slope = slope_at(middle);
        for (const Station* end : {&a, &b}) {
          if (slope * end->slope[k] < 0) slope_at(sign_change(slope_at, end->t, middle));
        }
      }
    }
  }

  void add_summits(Bounds& box, const Control& control) const {
    const auto [u0, u1, v0, v1] = trim_.extent();
    if (!(u0 < u1 && v0 < v1)) return;
    const std::vector<double> us = summit_grid(face_.surface, 0, u0, u1);
    const std::vector<double> vs = summit_grid(face_.surface, 1, v0, v1);
    std::vector<Tangents> last(vs.size());
    std::vector<Tangents> row(vs.size());
    for (std::size_t i = 0; i < us.size(); ++i, std::swap(last, row)) {
      checkpoint(control);
      for (std::size_t j = 0; j < vs.size(); ++j) {
        row[j] = at({us[i], vs[j]});
        if (!box.contains(row[j].position) && trim_.contains({us[i], vs[j]}))
          box.add(row[j].position);
        if (i > 0 && j > 0)
          add_summits_in({us[i - 1], us[i], vs[j - 1], vs[j]},
                         {&last[j - 1], &last[j], &row[j - 1], &row[j]}, box);
      }
    }
  }

  void add_summits_in(const Extent& cell, const std::array<const Tangents*, 4>& corners,
                      Bounds& box) const {
    for (std::size_t k = 0; k < 3; ++k) {
      Bounds seen;  // the two rises across the cell, and the height
      for (const Tangents* corner : corners)
        seen.add(Vector3{(cell[1] - cell[0]) * corner->along[0][k],
                         (cell[3] - cell[2]) * corner->along[1][k], corner->position[k]});
      const Vector3 spread = seen.high - seen.low;
      const auto may_be_level = [&](std::size_t axis) {
        return std::abs(seen.centre()[axis]) <= spread[axis] + noise * size_;
      };
      if (!may_be_level(0) || !may_be_level(1)) continue;
      const double bulge = (spread[0] + spread[1]) / 2;
      for (const double sign : {-1, 1}) {
        const double most = sign < 0 ? seen.low[2] - bulge : seen.high[2] + bulge;
        if (!sticks_out(box, k, most) || sign * (most - box.centre()[k]) < 0 || !trim_.meets(cell))
          continue;
        const Parameters summit = summit_of(cell, sign * Frame().axes.at(k));
        if (trim_.contains(summit)) box.add(at(summit).position);
      }
    }
  }

  /// The place of a cell that is farthest in a direction: the nearest one to a distant point that
  /// way. A second pass, from less far, wins back the digits that the distance costs.
  [[nodiscard]] Parameters summit_of(const Extent& cell, const Vector3& direction) const {
    constexpr double margin = 1e-9;  // so that the tangents at a knot are those of the cell
    const auto [u0, u1, v0, v1] = cell;
    const Extent within{std::lerp(u0, u1, margin), std::lerp(u1, u0, margin),
                        std::lerp(v0, v1, margin), std::lerp(v1, v0, margin)};
    Parameters place{(u0 + u1) / 2, (v0 + v1) / 2};
    for (const double sizes : {1e6, 1e3}) {
      const Vector3 far = at(place).position + sizes * size_ * direction;
      place = descend([this](const Parameters& own) { return at(own); }, far, place, within);
    }
    return place;
  }

  const Face& face_;
  const Trim& trim_;
  Frame motion_;
  Frame placement_;  ///< with that motion
  double size_;
  std::vector<std::vector<Station>> stations_;  ///< for each of the trim's coedges
};

}  // namespace

Bounds tight_box(std::span<const Region> regions, const Frame& motion, const Control& control) {
  std::vector<std::unique_ptr<ExtremeSearch>> searches(regions.size());
  parallel_for(regions.size(), control, [&](std::size_t k) {
    searches[k] = std::make_unique<ExtremeSearch>(regions[k], motion);
  });
  Bounds box;
  for (const auto& search : searches) box.add(search->rough_box());
  std::vector<Bounds> boxes(regions.size());
  parallel_for(regions.size(), control,
               [&](std::size_t k) { boxes[k] = searches[k]->widened(box, control); });
  for (const Bounds& own : boxes) box.add(own);
  return box;
}

}  // namespace tacit::measure
