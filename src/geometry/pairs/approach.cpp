#include "base/parallel.hpp"
#include "geometry/pairs/body_pair.hpp"

#include <algorithm>

namespace tacit::pairs {
namespace {

using queries::EdgePiece;

/// Branch and bound. Two nearest points are both on edges, where chords give cheap bounds, or else
/// one is the foot of the other on a surface, which rules out most pairs of pieces at once.
class ApproachSearch {
 public:
  ApproachSearch(const BodyPair& pair, double reach, double gate, const Control& control)
      : pair_(pair),
        reach_(reach),
        gate_(gate),
        control_(control),
        accuracy_(faces_of(0).accuracy() + faces_of(1).accuracy()) {}

  Approach run() {
    lower_to(HUGE_VAL);
    std::vector<NearFaces> near = near_faces();
    if (!near.empty() && near.front().bound <= pair_.tolerance)
      try_point(0, pair_.shapes[0]->mark(near.front().faces[0]).position);
    for (NearFaces& own : near) {
      if (!drops(own.bound)) own.bound = std::max(own.bound, coaxial_bound(own));
      if (!drops(own.bound)) search_edges(own.faces);
    }
    settle_edge_points();
    for (const NearFaces& own : near) {
      if (!drops(own.bound)) descend(own.roots, bound_on(own.roots));
    }
    best_.distance.low = std::max(0.0, std::min(low_, best_.distance.high));
    return best_;
  }

 private:
  struct NearFaces {
    double bound;
    PiecePair roots;
    FacePair faces;
  };

  [[nodiscard]] const FaceSet& faces_of(std::size_t side) const {
    return pair_.shapes.at(side)->faces();
  }

  /// For two points that are at most this far apart.
  void lower_to(double high) {
    const double tolerance = pair_.tolerance;
    high_ = high;
    enough_ = high <= tolerance ? 0 : high - 1.9 * tolerance;
    for (const double limit : {tolerance, gate_, reach_}) {
      if (high > limit)
        enough_ = std::max(enough_, std::min(bound_slack * limit, high - tolerance / 16));
    }
    enough_ = std::min(enough_, bound_slack * std::max(reach_, tolerance));
  }

  /// Whether all that is so far apart needs no search. If so, that bound becomes part of the
  /// result.
  bool drops(double bound) {
    if (bound < enough_ && enough_ > 0) return false;
    low_ = std::min(low_, bound);
    return true;
  }

  void step() {
    if (++steps_ % 256 == 0) checkpoint(control_);
  }

  /// By ascending bound.
  std::vector<NearFaces> near_faces() {
    constexpr std::size_t few_pairs = 1000;  // whose boxes cost less than a first guess
    if (faces_of(0).faces().size() * faces_of(1).faces().size() > few_pairs) {
      const Vector3 far = pair_.to_other[1].apply(faces_of(1).rough_box().low);
      if (const auto start = faces_of(0).nearest(far)) try_point(0, start->point);
    }
    std::vector<NearFaces> near;
    pair_.visit_faces(enough_, [&](const PiecePair& roots, const FacePair& faces) {
      step();
      const double bound = gap_between(roots[0]->box(), pair_.moved_box(roots), way_).first;
      if (!drops(bound)) near.push_back({bound, roots, faces});
    });
    low_ = std::min(low_, enough_);  // no box that was passed over is nearer
    std::ranges::stable_sort(near, {}, &NearFaces::bound);
    return near;
  }

  /// Projects to and fro between the bodies, from a point on one of them, while that helps.
  void try_point(std::size_t side, Vector3 point) {
    constexpr int most_rounds = 8;
    for (int round = 0; round < most_rounds; ++round, side = 1 - side) {
      const double before = high_;
      const auto nearest = faces_of(1 - side).nearest(pair_.to_other.at(side).apply(point), before);
      if (!nearest || nearest->distance >= before) return;
      best_.points.at(side) = point;
      point = best_.points.at(1 - side) = nearest->point;
      accept_points();
      if (enough_ == 0 || high_ > before - pair_.tolerance / 64) return;
    }
  }

  void accept_points() {
    const Vector3 offset = pair_.to_other[1].apply(best_.points[1]) - best_.points[0];
    lower_to(best_.distance.high = norm(offset));
    if (high_ > 0) way_ = offset / high_;
    beside_edges_.reset();
  }

  void try_points(const PiecePair& pieces) {
    for (std::size_t side = 0; side < 2 && pieces[0]->has_net() && pieces[1]->has_net(); ++side) {
      const std::vector<Vector3>& points = pieces.at(side)->points();
      const auto square = [&](const Vector3& point) {
        return pieces.at(1 - side)->box().squared_distance(pair_.to_other.at(side).apply(point));
      };
      const auto nearest = std::ranges::min_element(points, {}, square);
      if (nearest != points.end() &&
          std::sqrt(square(*nearest)) <
              std::min(enough_ + pair_.tolerance, high_ - pair_.tolerance / 32))
        try_point(side, *nearest);
    }
  }

  double coaxial_bound(const NearFaces& near) {
    const std::optional<CoaxialFaces> coaxial = CoaxialFaces::of(pair_, near.faces);
    if (!coaxial) return near.bound;
    const auto [bound, points] = coaxial->gap(high_);
    // Sectors of rings that are far around from each other gain nothing.
    for (std::size_t k = 0;
         k < points.size() && near.bound < bound + pair_.tolerance && bound < enough_; ++k) {
      if (const auto own = faces_of(0).nearest_on(near.faces[0], points[k]))
        try_point(0, own->point);
    }
    return bound;
  }

  /// Where the chords of two pieces of edges are nearest, in the coordinates of the first.
  struct Chords {
    std::array<const EdgePiece*, 2> pieces;
    std::array<Vector3, 2> points;
    double distance;

    [[nodiscard]] double sag() const { return pieces[0]->sag() + pieces[1]->sag(); }
  };

  [[nodiscard]] Chords chords_of(const EdgePiece& a, const EdgePiece& b) const {
    const Vector3 start = pair_.to_other[1].apply(b.start());
    const Segment first{a.start(), a.start() + a.chord()};
    const Segment second{start, start + pair_.to_other[1].turn(b.chord())};
    const Vector3 from = first.at(first.share_nearest(second));
    const Vector3 to = second.at(second.share_nearest(from));
    return {{&a, &b}, {from, to}, norm(to - from)};
  }

  void search_edges(const FacePair& faces) {
    const queries::EdgeTree& second = faces_of(1).prepared(faces[1]).own_edges();
    for (const queries::EdgeRoot& root : faces_of(0).prepared(faces[0]).own_edges().roots) {
      const EdgePiece& own = root.piece;
      const double reach = enough_ + accuracy_ + norm(own.chord()) / 2 + own.sag();
      low_ = std::min(low_, enough_);
      second.tree.visit_near(
          pair_.to_other[0].apply(own.start() + own.chord() / 2), reach,
          [&](std::uint32_t k) { descend(chords_of(own, second.roots[k].piece), faces); });
    }
  }

  /// One side of an edge stands for both, up to a part of the accuracy.
  void descend(const Chords& chords, const FacePair& faces) {
    if (const double high = chords.distance + chords.sag() + accuracy_; high < high_) {
      lower_to(high);
      beside_edges_ = {faces, chords.points};
    }
    const double bound = chords.distance - chords.sag() - accuracy_ / 4;
    if (drops(bound)) return;
    step();
    const auto [a, b] = chords.pieces;
    const auto need = [](const EdgePiece* own) { return own->can_be_halved() ? own->sag() : 0; };
    if (need(a) + need(b) <= accuracy_ / 4) {
      low_ = std::min(low_, bound);
      return;
    }
    const bool is_first = need(a) >= need(b);
    (is_first ? a : b)->with_halves([&, a = a, b = b](const std::array<EdgePiece, 2>& halves) {
      std::array both{chords_of(is_first ? halves[0] : *a, is_first ? *b : halves[0]),
                      chords_of(is_first ? halves[1] : *a, is_first ? *b : halves[1])};
      if (both[1].distance < both[0].distance) std::swap(both[0], both[1]);
      for (const Chords& own : both) descend(own, faces);
    });
  }

  /// Moves the best points of chords onto their edges, and then further if that helps.
  void settle_edge_points() {
    if (!beside_edges_) return;
    const auto [faces, points] = *beside_edges_;
    const std::array own{points[0], pair_.to_other[0].apply(points[1])};
    for (const std::size_t side : {0U, 1U})
      best_.points.at(side) =
          faces_of(side).nearest_on_edges(faces.at(side), own.at(side)).value().point;
    accept_points();
    if (enough_ > 0) try_point(0, best_.points[0]);
  }

  /// From how much a quadric near one piece must change on the way to the other. A step along a
  /// ruling comes on top.
  [[nodiscard]] double distance_by(const PiecePair& pieces, std::size_t side, Quadric g) const {
    if (pieces[0]->points().empty() || pieces[1]->points().empty()) return 0;
    const Vector3 here = pieces.at(side)->points().front();
    const Vector3 there = pair_.to_other.at(1 - side).apply(pieces.at(1 - side)->points().front());
    if (g.at(here) > g.at(there)) g = -g;
    if (g.is_plane) return pair_.gap_along(pieces, side, g);
    double along = 0;
    if (const std::optional<Vector3> way = g.ruling())
      along = std::max(
          0.0,
          pair_.gap_along(pieces, side,
                          Quadric::plane(here, std::copysign(1, dot(*way, there - here)) * *way)));
    const auto climb = g.climb(std::sqrt(std::max(0.0, enough_ * enough_ - along * along)));
    if (!climb) return along;
    const double rise = -pieces.at(1 - side)->highest(-g.moved(pair_.to_other.at(side))) -
                        pieces.at(side)->highest(climb->start) - climb->lead;
    return std::sqrt(std::max(0.0, rise / climb->rate) + along * along) /
           (1 + rounding_error(64, 1));
  }

  /// From an edge of the first piece to one of the second, where they are nearest.
  [[nodiscard]] std::optional<Vector3> way_between_edges(const PiecePair& pieces) const {
    Vector3 shortest{1e100, 0, 0};
    for (const Segment& own : pieces[1]->chords()) {
      const Segment second{pair_.to_other[1].apply(own.from), pair_.to_other[1].apply(own.to)};
      for (const Segment& first : pieces[0]->chords()) {
        const Vector3 from = first.at(first.share_nearest(second));
        const Vector3 offset = second.at(second.share_nearest(from)) - from;
        if (squared(offset) < squared(shortest)) shortest = offset;
      }
    }
    return shortest[0] < 1e100 && squared(shortest) > 0 ? std::optional(shortest / norm(shortest))
                                                        : std::nullopt;
  }

  /// Whether one of two nearest points may be on a piece, away from the edges.
  [[nodiscard]] bool may_have_foot(const PiecePair& pieces) const {
    const bool first = pieces[0]->may_face(pair_.moved_box(pieces, 1));
    if (!first && !pieces[0]->has_edges()) return false;
    return pieces[1]->may_face(pair_.moved_box(pieces, 0)) || (first && pieces[1]->has_edges());
  }

  /// The cheap bounds come first, and the rest only if those do not suffice.
  [[nodiscard]] double bound_on(const PiecePair& pieces) const {
    if (!may_have_foot(pieces)) return HUGE_VAL;
    auto [bound, way] = gap_between(pieces[0]->box(), pair_.moved_box(pieces), way_);
    if (bound >= enough_ || !pieces[0]->has_net() || !pieces[1]->has_net()) return bound;
    const auto suffices = [&bound = bound, this](double own) {
      bound = std::max(bound, own);
      return bound >= enough_;
    };
    const auto along = [&](const Vector3& own) {
      const Quadric plane = Quadric::plane(pieces[0]->box().centre, own);
      return pair_.may_rise_by(pieces, 0, plane, enough_) ? pair_.gap_along(pieces, 0, plane) : 0;
    };
    const std::optional<Vector3> across = way_between_edges(pieces);
    if ((across && suffices(along(*across))) || suffices(along(way_)) ||
        (way != way_ && suffices(along(way))))
      return bound;
    for (const std::size_t side : {0U, 1U}) {
      if (suffices(distance_by(pieces, side, pieces.at(side)->skin().quadric))) return bound;
    }
    // Flat faces that lie side by side, or one above the other, are parted at their round edges.
    for (std::size_t side = 0;
         side < 2 && pieces[0]->skin().quadric.is_plane && pieces[1]->skin().quadric.is_plane;
         ++side) {
      const std::vector<Sheath>& walls = pieces.at(side)->walls();
      const auto round =
          std::ranges::find(walls, false, [](const Sheath& wall) { return wall.quadric.is_plane; });
      if (round != walls.end() && suffices(distance_by(pieces, side, round->quadric))) return bound;
    }
    return bound;
  }

  /// Depth first, with the nearer half first.
  void descend(const PiecePair& pieces, double bound) {
    if (drops(bound)) return;
    step();
    try_points(pieces);
    if (drops(bound)) return;
    const bool is_halved = pair_.halve(pieces, [&](std::span<const PiecePair> halves) {
      std::array<double, 2> bounds{HUGE_VAL, HUGE_VAL};
      for (std::size_t k = 0; k < halves.size(); ++k)
        bounds.at(k) = std::max(bound, bound_on(halves[k]));
      const std::size_t first = bounds[1] < bounds[0] ? 1 : 0;
      for (const std::size_t k : {first, 1 - first}) {
        if (k < halves.size()) descend(halves[k], bounds.at(k));
      }
    });
    if (!is_halved) low_ = std::min(low_, bound);
  }

  const BodyPair& pair_;
  double reach_;
  double gate_;
  const Control& control_;
  double accuracy_;
  Approach best_{{0, HUGE_VAL}};
  Vector3 way_{0, 0, 1};  ///< from its first point to its second
  /// Points of chords that are better than those, with their faces.
  std::optional<std::pair<FacePair, std::array<Vector3, 2>>> beside_edges_;
  double high_ = HUGE_VAL;  ///< a bound from above on the distance, by either
  double enough_ = 0;       ///< what is this far apart cannot change the answer
  double low_ = HUGE_VAL;   ///< the least bound of all that was dropped
  std::size_t steps_ = 0;
};

}  // namespace

Approach closest_approach(const BodyPair& pair, double reach, double gate, const Control& control) {
  return ApproachSearch(pair, reach, gate, control).run();
}

}  // namespace tacit::pairs
