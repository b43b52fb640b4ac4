#include "geometry/pairs/body_pair.hpp"

#include <algorithm>

namespace tacit::pairs {
namespace {

Vector3 nearest_in(const OrientedBox& box, const Vector3& point) {
  Vector3 local = times(box.axes, point - box.centre);
  for (std::size_t k = 0; k < 3; ++k) local[k] = std::clamp(local[k], -box.radii[k], box.radii[k]);
  return box.centre + transposed_times(box.axes, local);
}

}  // namespace

const Piece* Shape::root(std::uint32_t face) const {
  const Bounds& box = faces_.rough_boxes()[face];
  if (box.low[0] > box.high[0] || faces_.prepared(face).is_empty()) return nullptr;
  return &roots_[face].get([&] { return Piece(faces_.prepared(face)); });
}

const SurfacePoint& Shape::mark(std::uint32_t face) const {
  return marks_[face].get([&] {
    const queries::PreparedFace& own = faces_.prepared(face);
    const auto [u0, u1, v0, v1] = own.trim().extent();
    Parameters place{(u0 + u1) / 2, (v0 + v1) / 2};
    double widest = -1;
    for (const auto& [from, to] : own.trim().lines_across(0, std::lerp(u0, u1, 0.4871))) {
      if (to[1] - from[1] > widest)
        std::tie(widest, place) =
            std::pair(to[1] - from[1], Parameters{from[0], (from[1] + to[1]) / 2});
    }
    return SurfacePoint{own.face().at(place).position, own.normal_at(place)};
  });
}

std::pair<double, Vector3> Shape::depth_at(const Vector3& point) const {
  const std::optional<FaceSet::Nearest> nearest = faces_.nearest(point);
  if (!nearest) return {-HUGE_VAL, {}};
  if (nearest->distance <= faces_.resolution()) return {0, -nearest->normal};
  const double sign = faces_.contains(point) ? 1 : -1;
  return {sign * nearest->distance, sign * normalized(point - nearest->point)};
}

OrientedBox BodyPair::moved_box(const PiecePair& pieces, std::size_t side) const {
  const auto& [centre, axes, radii] = pieces.at(side)->box();
  const Frame& motion = to_other.at(side);
  return {motion.apply(centre),
          {motion.turn(axes[0]), motion.turn(axes[1]), motion.turn(axes[2])},
          radii};
}

double BodyPair::gap_along(const PiecePair& pieces, std::size_t side, const Quadric& g,
                           double play) const {
  return -pieces.at(1 - side)->highest(-g.moved(to_other.at(side))) -
         pieces.at(side)->highest(g, play);
}

bool BodyPair::may_rise_by(const PiecePair& pieces, std::size_t side, const Quadric& g,
                           double rise) const {
  return pieces.at(1 - side)->values_at_points(g.moved(to_other.at(side))).low >=
         pieces.at(side)->values_at_points(g).high + rise;
}

void BodyPair::visit_faces(
    const double& reach,
    const std::function<void(const PiecePair&, const FacePair&)>& visit) const {
  const auto is_near = [&](const Bounds& a, const Bounds& b) {
    return Bounds{b.low - a.high, b.high - a.low}.squared_distance({}) < reach * reach;
  };
  const FaceSet& first = shapes[0]->faces();
  const FaceSet& second = shapes[1]->faces();
  const Bounds all = to_other[1].apply(second.rough_box());
  first.tree().visit_where([&](const Bounds& box) { return is_near(box, all); },
                           [&](std::uint32_t i) {
                             const Bounds own = to_other[0].apply(first.rough_boxes()[i]);
                             second.tree().visit_where(
                                 [&](const Bounds& box) { return is_near(box, own); },
                                 [&](std::uint32_t j) {
                                   const PiecePair roots{shapes[0]->root(i), shapes[1]->root(j)};
                                   if (roots[0] != nullptr && roots[1] != nullptr)
                                     visit(roots, {i, j});
                                 });
                           });
}

bool BodyPair::halve(const PiecePair& pieces,
                     const std::function<void(std::span<const PiecePair>)>& visit) const {
  const auto need = [&](const Piece* piece) {
    if (!piece->has_net()) return 1e6 * piece->radius();
    return piece->can_be_halved() && piece->radius() > tolerance / 8 ? piece->looseness() : 0;
  };
  const std::size_t side = need(pieces[0]) >= need(pieces[1]) ? 0 : 1;
  if (need(pieces.at(side)) == 0) return false;
  pieces.at(side)->with_halves(shapes.at(side)->allowance(), [&](const std::vector<Piece>& halves) {
    std::array pairs{pieces, pieces};
    for (std::size_t k = 0; k < halves.size(); ++k) pairs.at(k).at(side) = &halves[k];
    visit(std::span(pairs).first(halves.size()));
  });
  return true;
}

bool BodyPair::keeps_to_side(const PiecePair& pieces, std::size_t side, double sign,
                             double slack) const {
  const Sheath& skin = pieces.at(side)->skin();
  const Quadric g = skin.quadric.moved(to_other.at(side));
  const Piece& other = *pieces.at(1 - side);
  const Quadric fall = sign > 0 ? -g : g;
  const double most = slack * skin.rise - (sign * skin.values).high;
  return other.values_at_points(fall).high <= most && other.highest(fall) <= most;
}

bool BodyPair::part_at_edges(const PiecePair& pieces) const {
  const Vector3 first = pieces[0]->skin().normal();
  const Vector3 second = to_other[1].turn(pieces[1]->skin().normal());
  // A wall of one then stands across the other too, which cannot lie along it.
  const bool are_parallel = std::abs(dot(first, second)) > 0.9 &&
                            pieces[0]->normals().tilt + pieces[1]->normals().tilt < 0.7;
  const auto parts = [&](std::size_t side, const Quadric& g, double play) {
    const auto rises = [&](const Quadric& own) {
      return may_rise_by(pieces, side, own, -play) && gap_along(pieces, side, own, play) > 0 &&
             (are_parallel || gap_along(pieces, 1 - side, -own.moved(to_other.at(side)), play) > 0);
    };
    return rises(g) || rises(-g);
  };
  // Two wedges that share an edge are parted by the plane that bisects their faces.
  const Vector3 way = normalized(first - second);
  const double steepness = norm(cross(way, first));
  if (steepness > 0.01 &&
      parts(0, Quadric::plane(pieces[0]->box().centre, way), tolerance * steepness))
    return true;
  for (const std::size_t side : {0U, 1U}) {
    for (const Sheath& wall : pieces.at(side)->walls()) {
      if (parts(side, wall.quadric, tolerance * wall.rise)) return true;
    }
  }
  return false;
}

std::pair<double, Vector3> gap_between(const OrientedBox& a, const OrientedBox& b,
                                       const Vector3& guess) {
  const Vector3 offset = b.centre - a.centre;
  std::pair<double, Vector3> best{-HUGE_VAL, guess};
  const auto consider = [&](const Vector3& way) {
    const double gap = dot(way, offset) - a.reach_along(way) - b.reach_along(way);
    if (gap > best.first) best = {gap, way};
  };
  for (const Vector3& way : {guess, a.axes[2], b.axes[2]})
    consider(dot(way, offset) < 0 ? -way : way);
  Vector3 from = a.centre;
  Vector3 to = b.centre;
  for (int round = 0; round < 2; ++round) {
    from = nearest_in(a, to);
    to = nearest_in(b, from);
  }
  from = nearest_in(a, to);
  if (const double distance = norm(to - from); distance > 0) consider((to - from) / distance);
  return best;
}

}  // namespace tacit::pairs
