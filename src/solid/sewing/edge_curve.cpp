#include "solid/sewing/edge_curve.hpp"

#include "geometry/faces/nearest_point.hpp"
#include "geometry/faces/trim.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tacit::sewing {
namespace {

/// How many steps one span of a coedge gets. Between two fits of one curve the error swings about
/// once for each of their coefficients, and the surface's knots count towards those.
std::size_t steps_over(const Face& face, const Coedge& coedge, double from, double to) {
  std::size_t steps = coedge.curve.degrees[0] + 1;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const auto [spline, direction] = face.surface.spline_along(axis);
    if (spline == nullptr) continue;
    const auto knots_before = [&, &knots = spline->knots.at(direction)](double t) {
      return std::ranges::lower_bound(knots, parameters_at(coedge, t).at(axis)) - knots.begin();
    };
    steps += 2 * static_cast<std::size_t>(std::abs(knots_before(to) - knots_before(from)));
  }
  return steps;
}

double share_nearest(const Vector3& point, const Vector3& from, const Vector3& to) {
  const double size = squared(to - from);
  return size > 0 ? std::clamp(dot(point - from, to - from) / size, 0.0, 1.0) : 0;
}

}  // namespace

EdgeCurve::EdgeCurve(const Face& face, Coedge coedge, double noise)
    : face_(&face), coedge_(std::move(coedge)), noise_(noise) {
  constexpr std::size_t least_steps = 7;
  constexpr int most_halvings = 10;  // which follow a helix of a hundred turns in one span
  const std::vector<double> stops = stops_of(coedge_);
  const bool is_polygon = face.surface.kind == SurfaceKind::plane && coedge_.curve.degrees[0] == 1;
  Tangents last = at(stops.front());
  stations_.push_back({stops.front(), last.position});
  for (std::size_t k = 1; k < stops.size(); ++k) {
    const std::size_t steps = is_polygon
                                  ? 1
                                  : std::max(steps_over(face, coedge_, stops[k - 1], stops[k]),
                                             1 + least_steps / (stops.size() - 1));
    for (std::size_t i = 1; i <= steps; ++i) {
      const double t =
          std::lerp(stops[k - 1], stops[k], static_cast<double>(i) / static_cast<double>(steps));
      const Tangents next = at(t);
      add_stations(stations_.back().t, last, t, next, is_polygon ? 0 : most_halvings);
      last = next;
    }
  }
  std::vector<Bounds> boxes;
  for (std::size_t k = 1; k < stations_.size(); ++k) {
    Bounds box{stations_[k - 1].position, stations_[k - 1].position};
    box.add(stations_[k].position);
    length_ += box.diagonal();
    box_.add(boxes.emplace_back(box.widened(stations_[k].sag + noise_)));
  }
  chords_ = BoxTree(boxes);
}

Tangents EdgeCurve::at(double t) const { return edge_point(*face_, coedge_, t); }

void EdgeCurve::add_stations(double from, const Tangents& start, double to, const Tangents& end,
                             int halvings_left) {
  constexpr double most_sag = 0.1;  // as a share of the chord
  const Vector3 chord = end.position - start.position;
  const double size = norm(chord);
  // A cubic with these tangents stays this near to its chord.
  const auto sag_by = [&](const Tangents& point) {
    const Vector3 ahead = (to - from) * point.along[0];
    return (dot(ahead, chord) > 0 ? norm(cross(ahead, chord)) / size : norm(ahead)) / 3;
  };
  const double sag = std::max(sag_by(start), sag_by(end));
  if (halvings_left == 0 || !(sag > most_sag * size + noise_))
    return stations_.push_back({to, end.position, sag});
  const double t = (from + to) / 2;
  const Tangents middle = at(t);
  add_stations(from, start, t, middle, halvings_left - 1);
  add_stations(t, middle, to, end, halvings_left - 1);
}

Vector3 EdgeCurve::direction_at(std::size_t which) const {
  const std::size_t k = which == 0 ? 1 : stations_.size() - 1;
  return normalized(stations_[k].position - stations_[k - 1].position);
}

Vector3 EdgeCurve::point_after(double share) const {
  double left = share * length_;
  for (std::size_t k = 1; k < stations_.size(); ++k) {
    const double size = norm(stations_[k].position - stations_[k - 1].position);
    if (left < size) return at(std::lerp(stations_[k - 1].t, stations_[k].t, left / size)).position;
    left -= size;
  }
  return end(1);
}

EdgeCurve EdgeCurve::between(double from, double to) const {
  Coedge part = coedge_;
  part.range = {from, to};
  return {*face_, std::move(part), noise_};
}

std::optional<EdgeCurve::Foot> EdgeCurve::foot_of(const Vector3& point, double reach,
                                                  double enough) const {
  enough = std::max(enough, noise_);
  std::optional<Foot> nearest;
  chords_.visit_near(point, reach, [&](std::uint32_t k) {
    const Station& from = stations_[k];
    const Station& to = stations_[k + 1];
    const Vector3 chord = to.position - from.position;
    const double share = share_nearest(point, from.position, to.position);
    if (norm(from.position + share * chord - point) > reach + to.sag) return;
    const Station& nearer = share < 0.5 ? from : to;
    Foot foot{nearer.t, nearer.position, norm(nearer.position - point), chord};
    if (foot.distance > enough) {
      const auto on_chord = [&](const Parameters& own) {
        const auto [position, along] = at(std::lerp(from.t, to.t, own[0]));
        return Tangents{position, {(to.t - from.t) * along[0], Vector3{}}};
      };
      const double t =
          std::lerp(from.t, to.t, descend(on_chord, point, {share, 0}, {0, 1, 0, 0}, enough)[0]);
      const Vector3 position = at(t).position;
      if (norm(position - point) < foot.distance)
        foot = {t, position, norm(position - point), chord};
    }
    if (!(foot.distance < reach)) return;
    nearest = foot;
    reach = foot.distance > enough ? foot.distance : 0;
  });
  if (nearest) nearest->direction = normalized(nearest->direction);
  return nearest;
}

std::optional<Opening> EdgeCurve::opening_to(const EdgeCurve& other, double reach,
                                             Opening known) const {
  constexpr int finer_steps = 9;
  const auto distance_of = [&](const Vector3& point) {
    const std::optional<Foot> foot = other.foot_of(point, reach, known.width);
    return foot ? foot->distance : HUGE_VAL;
  };
  std::optional<std::size_t> widest;
  for (std::size_t k = 0; k < stations_.size() && known.width < reach; ++k) {
    const double distance = distance_of(stations_[k].position);
    if (distance <= known.width) continue;
    known = {distance, stations_[k].position};
    if (distance > noise_) widest = k;
  }
  // The peak lies between the neighbours of the station that is farthest off.
  for (int i = 1; widest && i < finer_steps && known.width < reach; ++i) {
    const double from = stations_[std::max<std::size_t>(*widest, 1) - 1].t;
    const double to = stations_[std::min(*widest + 1, stations_.size() - 1)].t;
    const Vector3 point = at(std::lerp(from, to, 1.0 * i / finer_steps)).position;
    if (const double distance = distance_of(point); distance > known.width)
      known = {distance, point};
  }
  return known.width < reach ? std::optional(known) : std::nullopt;
}

}  // namespace tacit::sewing
