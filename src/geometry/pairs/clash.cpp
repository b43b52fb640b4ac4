#include "base/parallel.hpp"
#include "geometry/pairs/body_pair.hpp"

#include <algorithm>

namespace tacit::pairs {
namespace {

/// A witness may be this share of the tolerance deep. No search could tell a depth from its very
/// limit.
constexpr double least_depth = 0.97;

/// If no face of one body passes through the faces of the other, then each lies on one side of them
/// all over, and one point of it tells which.
class ClashSearch {
 public:
  ClashSearch(const BodyPair& pair, const Control& control) : pair_(pair), control_(control) {}

  Sharing run() {
    for (const std::size_t side : {0U, 1U}) try_faces(side);
    pair_.visit_faces(2 * pair_.tolerance, [this](const PiecePair& roots, const FacePair& faces) {
      if (ball_ || are_apart(roots) || lie_on_each_other(pair_, faces)) return;
      const std::optional<CoaxialFaces> coaxial = CoaxialFaces::of(pair_, faces);
      if (!coaxial || !coaxial->keep_clear()) descend(roots);
    });
    return {ball_, shallow_point_};
  }

 private:
  void try_faces(std::size_t side) {
    const Shape& own = *pair_.shapes.at(side);
    const Bounds& box = pair_.shapes.at(1 - side)->faces().rough_box();
    const Bounds seen = pair_.to_other.at(1 - side).apply(box);
    own.faces().tree().visit_where(
        [&](const Bounds& other) { return !ball_ && other.meets(seen); },
        [&](std::uint32_t face) {
          if (own.root(face) == nullptr) return;
          const SurfacePoint& mark = own.mark(face);
          if (box.widened(pair_.tolerance).contains(pair_.to_other.at(side).apply(mark.position)))
            try_point(side, mark);
        });
  }

  /// A point of a face is a witness if it is deep in the other body, or if both bodies lie under
  /// it.
  void try_point(std::size_t side, const SurfacePoint& point) {
    const double tolerance = pair_.tolerance;
    const Frame& motion = pair_.to_other.at(side);
    const FaceSet& other = pair_.shapes.at(1 - side)->faces();
    const auto in_first = [&](const Vector3& own) { return side == 0 ? own : motion.apply(own); };
    const auto near = other.nearest(motion.apply(point.position), least_depth * tolerance);
    if (!near || near->distance > least_depth * tolerance) {
      if (other.contains(motion.apply(point.position))) ball_ = grown_from(side, point.position);
      return;
    }
    if (!shallow_point_ && near->distance > other.resolution() &&
        other.side_of(motion.apply(point.position)) == true)
      shallow_point_ = in_first(point.position);
    if (!near->is_on_edge && dot(near->normal, motion.turn(point.normal)) < -0.5) return;
    try_under(in_first(point.position), side == 0 ? point.normal : motion.turn(point.normal));
  }

  /// Tries two balls at a small and a larger depth, against a way up.
  void try_under(const Vector3& point, const Vector3& up) {
    for (const double depth : {2 * pair_.tolerance, pair_.tolerance / 2}) {
      const Vector3 under = point - depth * up;
      if (!ball_ && 2 * room_at(under).first > least_depth * pair_.tolerance) ball_ = grown(under);
    }
  }

  /// The radius of the largest ball there that lies in both, and the way in which that grows.
  [[nodiscard]] std::pair<double, Vector3> room_at(const Vector3& point) const {
    const auto first = pair_.shapes[0]->depth_at(point);
    const auto [depth, way] = pair_.shapes[1]->depth_at(pair_.to_other[0].apply(point));
    return first.first < depth ? first : std::pair(depth, pair_.to_other[1].turn(way));
  }

  /// For a point of one body's faces that is deep in the other. No ball may grow from a sharp
  /// corner, so then it starts further along a face.
  [[nodiscard]] SharedBall grown_from(std::size_t side, const Vector3& point) const {
    const Shape& own = *pair_.shapes.at(side);
    const auto from = [&](const Vector3& start) {
      return grown(side == 0 ? start : pair_.to_other[1].apply(start));
    };
    const SharedBall first = from(point);
    if (first.radius > 0) return first;
    const std::uint32_t face = own.faces().nearest(point).value().face;
    for (Vector3 way = own.mark(face).position - point; norm(way) > pair_.tolerance / 64;
         way = way / 2.0) {
      const Vector3 start = own.faces().nearest_on(face, point + way).value().point;
      if (!pair_.shapes.at(1 - side)->faces().contains(pair_.to_other.at(side).apply(start)))
        continue;
      if (const SharedBall ball = from(start); ball.radius > 0) return ball;
    }
    return first;
  }

  /// By Wolfe's method of conjugate subgradients, which climbs along the ridges of the distance.
  [[nodiscard]] SharedBall grown(const Vector3& start) const {
    auto [radius, way] = room_at(start);
    Vector3 centre = start;
    double step = pair_.tolerance;
    for (int round = 0, misses = 0;
         round < 300 && step > std::max(radius, pair_.tolerance / 16) / 500; ++round) {
      const Vector3 trial = centre + step * normalized(way);
      const auto [own, slope] = room_at(trial);
      const bool is_better = own > radius + 0.05 * step * norm(way);
      if (is_better) std::tie(centre, radius, step, misses) = std::tuple(trial, own, 2 * step, 0);
      const Segment mixtures{way, slope};
      way = mixtures.at(mixtures.share_nearest(Vector3{}));
      if (is_better || (++misses < 4 && norm(way) > 0.01)) continue;
      std::tie(way, step, misses) = std::tuple(slope, step / 4, 0);
    }
    // A distance may be too large by the accuracy of the faces.
    return {centre,
            std::max(0.0, radius - std::min(pair_.shapes[0]->faces().accuracy(), radius / 64))};
  }

  /// A point that is as deep as the tolerance is well within this reach.
  [[nodiscard]] bool are_apart(const PiecePair& pieces) const {
    return gap_between(pieces[0]->box(), pair_.moved_box(pieces), {0, 0, 1}).first >
           1.25 * pair_.tolerance;
  }

  /// Whether neither piece passes through the other by more than the tolerance, away from its
  /// edges.
  [[nodiscard]] bool keep_clear(const PiecePair& pieces) const {
    const double tolerance = pair_.tolerance;
    for (const std::size_t side : {0U, 1U}) {
      // A face can cut right through a needle without getting deep under its surface.
      const Quadric& g = pieces.at(side)->skin().quadric;
      const bool is_needle = norm({g.form[0][0], g.form[0][1], g.form[1][1]}) * tolerance > 0.05 &&
                             pieces.at(side)->normals().tilt > 0.2;
      // Under a plane, the boxes would have been apart.
      if (pair_.keeps_to_side(pieces, side, 1, is_needle ? 0 : tolerance) ||
          (!g.is_plane && pair_.keeps_to_side(pieces, side, -1, -2 * tolerance)))
        return true;
    }
    return pair_.part_at_edges(pieces);
  }

  /// Where two pieces touch and face the same way, both bodies lie under them unless one is thin.
  /// It cannot get thicker without its other side passing through a face, so a few points suffice.
  void try_contacts(const PiecePair& pieces) {
    const double reach = 2 * pair_.tolerance;
    for (const std::size_t side : {0U, 1U}) {
      const Frame& motion = pair_.to_other.at(side);
      const Piece& other = *pieces.at(1 - side);
      const auto try_one = [&](const Vector3& point) {
        const Vector3 there = motion.apply(point);
        if (ball_ || other.box().squared_distance(there) > reach * reach ||
            !other.skin().values.widened(reach).contains(other.skin().quadric.at(there)))
          return;
        const Vector3 own =
            motion.turn(normalized(pieces.at(side)->skin().quadric.gradient_at(point)));
        const Vector3 theirs = normalized(other.skin().quadric.gradient_at(there));
        const Vector3 up = (own + theirs) / (1 + dot(own, theirs));
        if (dot(own, theirs) > 0.05)
          try_under(side == 0 ? point : there, side == 0 ? pair_.to_other[1].turn(up) : up);
      };
      if (const auto middle = pieces.at(side)->middle()) try_one(middle->position);
      for (const Vector3& point : pieces.at(side)->edge_middles()) try_one(point);
    }
  }

  /// Tries the point of each piece that is lowest under the other's surface.
  void try_points(const PiecePair& pieces) {
    for (std::size_t side = 0; side < 2 && !ball_; ++side) {
      const Frame& motion = pair_.to_other.at(side);
      const Sheath& skin = pieces.at(1 - side)->skin();
      const std::vector<Vector3>& points = pieces.at(side)->points();
      const auto height = [&](const Vector3& point) {
        return skin.quadric.at(motion.apply(point));
      };
      const auto lowest = std::ranges::min_element(points, {}, height);
      if (lowest != points.end() && height(*lowest) < -least_depth * pair_.tolerance * skin.rise)
        try_point(side, {*lowest, pieces.at(side)->skin().normal()});
    }
  }

  /// Depth first, since one witness ends the search.
  void descend(const PiecePair& pieces) {
    if (++steps_ % 256 == 0) checkpoint(control_);
    if (ball_ || are_apart(pieces)) return;
    if (pieces[0]->has_net() && pieces[1]->has_net()) {
      if (keep_clear(pieces)) return try_contacts(pieces);
      try_points(pieces);
    }
    pair_.halve(pieces, [this](std::span<const PiecePair> halves) {
      for (const PiecePair& own : halves) descend(own);
    });
  }

  const BodyPair& pair_;
  const Control& control_;
  std::optional<SharedBall> ball_;
  std::optional<Vector3> shallow_point_;
  std::size_t steps_ = 0;
};

}  // namespace

Sharing find_sharing(const BodyPair& pair, const Control& control) {
  return ClashSearch(pair, control).run();
}

}  // namespace tacit::pairs
