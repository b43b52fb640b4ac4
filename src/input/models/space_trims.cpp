#include "input/models/space_trims.hpp"

#include "base/parallel.hpp"
#include "geometry/faces/nearest_point.hpp"
#include "geometry/nets/bounds.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>
#include <utility>

namespace tacit {
namespace {

class CurveProjector {
 public:
  CurveProjector(const Spline& spline, const Control& control) : control_(&control) {
    std::optional<Nurbs> nurbs = to_nurbs(spline);
    if (!nurbs) throw ArgumentError("its surface has no form in doubles");
    surface_ = std::move(*nurbs);
    Bounds box;
    for (const auto& [x, y, z, weight] : surface_.poles) box.add(Vector3{x, y, z});
    size_ = box.diagonal();
    const std::vector<double> along_v = grid_lines(1);
    for (const double u : grid_lines(0)) {
      for (const double v : along_v) grid_.emplace_back(Parameters{u, v}, point({u, v}));
    }
  }

  /// Starts in the middle of the curve, since its ends may lie on a seam or at a pole.
  [[nodiscard]] Coedge project(const Coedge& edge) const {
    const auto [low, high] = std::minmax(edge.range[0], edge.range[1]);
    const double middle = (low + high) / 2;
    const Vector3 target = edge.curve.at({middle, 0}).position;
    const auto nearest = std::ranges::min_element(
        grid_, {}, [&](const auto& node) { return squared(node.second - target); });
    const Parameters start = foot(target, nearest->first);

    std::vector<Parameters> points = march(edge.curve, start, middle, edge.range[0]);
    std::ranges::reverse(points);
    points.pop_back();
    std::ranges::copy(march(edge.curve, start, middle, edge.range[1]), std::back_inserter(points));
    std::vector<std::array<double, 4>> poles;
    poles.reserve(points.size());
    for (const auto& [u, v] : points) poles.push_back({u, v, 0, 1});
    return bezier_chain(3, std::move(poles));
  }

  /// A curve along a seam lies on two sides of the parameters. Moves it to the other side, if it
  /// starts nearer to `start` there.
  void choose_side(Coedge& coedge, const Vector3& start) const {
    const auto in_space = [&](const Coedge& own, double share) {
      const Vector3 at = own.curve.at({std::lerp(own.range[0], own.range[1], share), 0}).position;
      return point({at[0], at[1]});
    };
    for (std::size_t axis = 0; axis < 2; ++axis) {
      for (const double side : surface_.range(axis)) {
        const auto is_opposite = [&](const std::array<double, 4>& pole) {
          return std::abs(pole.at(axis) - side) >= (1 - widest_gap) * width(axis);
        };
        if (!std::ranges::all_of(coedge.curve.poles, is_opposite)) continue;
        Coedge twin = coedge;
        for (std::array<double, 4>& pole : twin.curve.poles) pole.at(axis) = side;
        const auto coincides = [&](double share) {
          return norm(in_space(twin, share) - in_space(coedge, share)) <= widest_seam * size_;
        };
        if (std::ranges::all_of(std::array{0.0, 0.5, 1.0}, coincides) &&
            norm(ends_of(twin)[0] - start) < norm(ends_of(coedge)[0] - start))
          coedge = std::move(twin);
      }
    }
  }

  /// Whether each coedge ends where the next starts.
  [[nodiscard]] bool closes(const Loop& loop) const {
    const auto is_near = [&](const Vector3& a, const Vector3& b) {
      return std::abs(a[0] - b[0]) <= widest_gap * width(0) &&
             std::abs(a[1] - b[1]) <= widest_gap * width(1);
    };
    for (std::size_t k = 0; k < loop.size(); ++k) {
      if (!is_near(ends_of(loop[k])[1], ends_of(loop[(k + 1) % loop.size()])[0])) return false;
    }
    return true;
  }

 private:
  /// Between coedges, as a share of the parameters' range. A seam leaves a gap of all of that.
  static constexpr double widest_gap = 1e-2;
  /// These are shares of the size of the surface.
  static constexpr double widest_seam = 1e-4;
  static constexpr double accuracy = 1e-8;
  static constexpr double farthest = 1e-2;

  [[nodiscard]] Vector3 point(const Parameters& at) const { return surface_.at(at).position; }
  [[nodiscard]] double width(std::size_t axis) const {
    return surface_.range(axis)[1] - surface_.range(axis)[0];
  }

  /// Inner values of a parameter, several to each span.
  [[nodiscard]] std::vector<double> grid_lines(std::size_t axis) const {
    const auto [low, high] = surface_.range(axis);
    std::vector<double> ends = surface_.knots_between(axis, low, high);
    ends.push_back(high);
    const std::size_t steps = 2 + 16 / ends.size();
    std::vector<double> lines;
    double last = low;
    for (const double end : ends) {
      for (std::size_t k = 0; k < steps; ++k)
        lines.push_back(
            std::lerp(last, end, (static_cast<double>(k) + 0.5) / static_cast<double>(steps)));
      last = end;
    }
    return lines;
  }

  /// The nearest point of the surface, as far as a search from `start` finds it.
  [[nodiscard]] Parameters foot(const Vector3& target, const Parameters& start) const {
    const auto [u0, u1] = surface_.range(0);
    const auto [v0, v1] = surface_.range(1);
    return descend([this](const Parameters& at) { return surface_.at(at); }, target,
                   {std::clamp(start[0], u0, u1), std::clamp(start[1], v0, v1)}, {u0, u1, v0, v1});
  }

  /// At a crease, the tangents of one side do not lead to the other. So a foot that misses its
  /// target is sought from the points around it too.
  [[nodiscard]] Parameters next_foot(const Vector3& target, const Parameters& last) const {
    const auto miss = [&](const Parameters& at) { return norm(point(at) - target); };
    Parameters best = foot(target, last);
    for (std::size_t axis = 0; axis < 2; ++axis) {
      for (const double way : {-1.0, 1.0}) {
        if (miss(best) <= accuracy * size_) return best;
        Parameters beside = best;
        beside.at(axis) += way * widest_gap * width(axis);
        if (const Parameters other = foot(target, beside); miss(other) < miss(best) / 2)
          best = other;
      }
    }
    return best;
  }

  /// The poles of cubics that follow the curve from one parameter to another.
  [[nodiscard]] std::vector<Parameters> march(const Nurbs& curve, const Parameters& start,
                                              double from, double to) const {
    std::vector<double> stops = curve.knots_between(0, std::min(from, to), std::max(from, to));
    if (from > to) std::ranges::reverse(stops);
    stops.push_back(to);
    std::vector<Parameters> poles{start};
    for (const double stop : stops) extend(poles, curve, std::exchange(from, stop), stop, 0);
    return poles;
  }

  /// Adds the cubic through the feet at the thirds of an interval, if it passes near the feet
  /// between them, and else those of its halves.
  void extend(std::vector<Parameters>& poles, const Nurbs& curve, double from, double to,
              int depth) const {
    constexpr int most_depth = 8;
    checkpoint(*control_);
    std::array<Parameters, 7> feet{poles.back()};
    double distance = 0;
    for (std::size_t k = 1; k < feet.size(); ++k) {
      const Vector3 target =
          curve.at({std::lerp(from, to, static_cast<double>(k) / 6), 0}).position;
      feet.at(k) = next_foot(target, feet.at(k - 1));
      if (const double own = norm(point(feet.at(k)) - target); !(own <= distance)) distance = own;
    }
    const auto mix = [&](double a, double b, double c, double d) {
      const auto part = [&](std::size_t k) {
        return (a * feet[0].at(k) + b * feet[2].at(k) + c * feet[4].at(k) + d * feet[6].at(k)) /
               (a + b + c + d);
      };
      return Parameters{part(0), part(1)};
    };
    const double error = std::max({norm(point(mix(5, 15, -5, 1)) - point(feet[1])),
                                   norm(point(mix(-1, 9, 9, -1)) - point(feet[3])),
                                   norm(point(mix(1, -5, 15, 5)) - point(feet[5]))});
    const bool is_on_surface = distance <= farthest * size_;
    // Nothing is gained by following a curve more closely than it follows the surface.
    if (depth < most_depth && !(is_on_surface && error <= accuracy * size_ + 0.01 * distance)) {
      extend(poles, curve, from, (from + to) / 2, depth + 1);
      return extend(poles, curve, (from + to) / 2, to, depth + 1);
    }
    if (!is_on_surface)
      throw ArgumentError(
          "a curve that is given only in space leaves the surface or crosses a seam");
    poles.insert(poles.end(), {mix(-5, 18, -9, 2), mix(2, -9, 18, -5), feet[6]});
  }

  const Control* control_;
  Nurbs surface_;
  double size_ = 0;
  std::vector<std::pair<Parameters, Vector3>> grid_;
};

}  // namespace

std::vector<TrimRegion> regions_on(const Spline& surface, std::vector<std::vector<TrimCurve>> loops,
                                   const Control& control) {
  std::optional<CurveProjector> projector;
  std::vector<TrimRegion> result;
  for (std::vector<TrimCurve>& curves : loops) {
    const bool is_projected = std::ranges::any_of(curves, &TrimCurve::is_in_space);
    if (is_projected && !projector) projector.emplace(surface, control);
    Loop& loop = result.emplace_back(TrimRegion{{}, result.empty()}).loop;
    for (TrimCurve& own : curves)
      loop.push_back(own.is_in_space ? projector.value().project(own.coedge)
                                     : std::move(own.coedge));
    if (!is_projected) continue;
    // Twice round, since the side of the first coedge follows from that of the last.
    for (std::size_t k = 1; k <= 2 * loop.size(); ++k) {
      const Vector3 start = ends_of(loop[(k - 1) % loop.size()])[1];
      if (curves[k % loop.size()].is_in_space)
        projector.value().choose_side(loop[k % loop.size()], start);
    }
    if (!projector.value().closes(loop))
      throw ArgumentError("a loop that is given only in space does not close in the parameters");
  }
  return result;
}

Coedge bezier_chain(unsigned degree, std::vector<std::array<double, 4>> poles) {
  const std::size_t spans = (poles.size() - 1) / degree;
  std::vector<double> knots{0};
  for (std::size_t k = 0; k <= spans; ++k)
    knots.insert(knots.end(), degree, static_cast<double>(k));
  knots.push_back(knots.back());
  const double last = knots.back();
  return {{{degree, 0}, {{std::move(knots), {0, 1}}}, std::move(poles), {}}, {0, last}};
}

}  // namespace tacit
