#include "geometry/faces/nearest_point.hpp"
#include "geometry/nets/net_ranges.hpp"
#include "geometry/queries/face_set.hpp"
#include "geometry/queries/hessian_range.hpp"
#include "geometry/queries/near_place.hpp"

#include <span>

/// The nearest point of a face is on an edge, or is a local minimum of the distance within it. Both
/// are found by branch and bound.
namespace tacit {
namespace queries {
namespace {

/// Searches that are put off, each with a bound from below on its squared distance.
class WaitingList {
 public:
  struct Item {
    double square;
    std::uint32_t face;
    const SurfacePiece* piece;  ///< null for the face's edges
  };

  [[nodiscard]] bool is_empty() const { return size_ == 0; }
  [[nodiscard]] bool is_full() const { return size_ == items_.size(); }
  [[nodiscard]] std::span<Item> items() { return std::span(items_).first(size_); }
  void add(const Item& item) { items_[size_++] = item; }

  /// Empties it, and visits what is within a bar that may fall, the nearest first.
  template <class Visit>
  void take_each(const double& bar, Visit visit) {
    while (size_ > 0) {
      Item& least = *std::ranges::min_element(items(), {}, &Item::square);
      const Item item = std::exchange(least, items_[--size_]);
      if (!(item.square < bar * bar)) break;
      visit(item);
    }
    size_ = 0;
  }

 private:
  std::array<Item, 24> items_;
  std::size_t size_ = 0;
};

/// Finds a point of the faces at some distance d, and proves that none is nearer than
/// `lowered(lowered(d))`. One step is lost to pruning, and one where an edge stands for a point
/// beside it.
class NearestSearch {
 public:
  /// `lowered(d)` is `share` d - `slack`. The search starts as if it had a point at `reach`.
  NearestSearch(const FaceSet& set, const Vector3& point, double reach, double share, double slack)
      : set_(set),
        point_(point),
        share_(share),
        slack_(std::max(slack,
                        0x1p-42 * (std::abs(point[0]) + std::abs(point[1]) + std::abs(point[2])))) {
    lower_to(std::min(reach, 1e150));
  }

  /// With `is_thorough`, no edge is left to the face that owns it.
  ///
  /// The sooner the best point is found, the less else needs a close search. So the faces whose
  /// boxes are within a horizon come first, and only with their pieces that are. Edges come last.
  void search_all(bool is_thorough, std::optional<std::uint32_t> hint = {}) {
    // As a share of the model's size. The points of a scan, or of a particle's track, are so near.
    constexpr double horizon = 1.0 / 512;
    const double horizon_square = squared(horizon * (set_.rough_box().high - set_.rough_box().low));
    is_thorough_ = is_thorough;
    if (hint) {
      search_if_near(*hint);
    } else {
      horizon_square_ = horizon_square;
    }
    set_.tree().visit_near(point_, reach_, [&](std::uint32_t face) {
      if (face == hint) return;
      const bool may_gain = !surfaces_.is_empty() || (!borders_.is_empty() && !best_face_);
      if (!may_gain || set_.rough_boxes()[face].squared_distance(point_) < horizon_square)
        return search(face);
      finish_surfaces();
      if (!best_face_) finish_edges();
      search_if_near(face);
    });
    finish_surfaces();
    finish_edges();
  }

  /// Then `nearest` must not be asked.
  void do_without_place() { keeps_place_ = false; }

  void search_face(std::uint32_t face) {
    is_thorough_ = true;
    search_if_near(face);
    finish_edges();
  }

  void search_edges(std::uint32_t face) {
    if (!(set_.rough_boxes().at(face).squared_distance(point_) < reach_ * reach_)) return;
    number_ = face;
    for (const EdgeTree* edges : set_.prepared(face).all_edges()) search(*edges);
  }

  [[nodiscard]] double lowered(double distance) const { return share_ * distance - slack_; }
  [[nodiscard]] double best() const { return best_; }
  [[nodiscard]] std::optional<std::uint32_t> face() const { return best_face_; }

  /// The point that was found, after Newton's method.
  [[nodiscard]] std::optional<FaceSet::Nearest> nearest() const {
    if (!best_face_) return std::nullopt;
    FaceSet::Nearest found = foot_near(set_.prepared(*best_face_), best_place_, point_, best_);
    found.face = *best_face_;
    return found;
  }

 private:
  void lower_to(double distance) {
    best_ = distance;
    reach_ = share_ * distance;
    bar_ = std::max(0.0, lowered(distance));
  }

  void accept(double distance, const NearPlace& place) {
    lower_to(distance);
    best_place_ = place;
    best_face_ = number_;
  }

  void turn_to(std::uint32_t number) {
    number_ = number;
    face_ = &set_.prepared(number);
  }

  void search_if_near(std::uint32_t face) {
    if (set_.rough_boxes().at(face).squared_distance(point_) < reach_ * reach_) search(face);
  }

  void search(std::uint32_t number) {
    turn_to(number);
    if (const std::optional<PrimitiveFace>& primitive = face_->primitive()) {
      const PrimitiveFace::Nearest foot = primitive->nearest(point_);
      if (!(foot.square < reach_ * reach_)) return;
      if (face_->has_foot(foot)) return accept(std::sqrt(foot.square), OnPrimitive{});
      put_off_edges(foot.square);
    } else if (!face_->is_empty()) {
      const double square = square_to(face_->surface());
      if (square < bar_ * bar_) search_in_turn(face_->surface(), square);
    }
  }

  /// For a piece that lasts, and whose box is at this squared distance, within the bar.
  void search_in_turn(const SurfacePiece& piece, double square) {
    if (square < horizon_square_ || surfaces_.is_full()) return search(piece, square);
    surfaces_.add({square, number_, &piece});
  }

  /// For the face in hand, which may have an edge at this squared distance.
  void put_off_edges(double square) {
    if (!(square < bar_ * bar_)) return;
    for (WaitingList::Item& item : borders_.items()) {
      if (item.face != number_) continue;
      item.square = std::min(item.square, square);
      return;
    }
    const std::uint32_t number = number_;
    if (borders_.is_full()) {
      finish_edges();
      turn_to(number);
    }
    borders_.add({square, number, nullptr});
  }

  void finish_surfaces() {
    horizon_square_ = HUGE_VAL;
    surfaces_.take_each(bar_, [this](const WaitingList::Item& item) {
      turn_to(item.face);
      search(*item.piece, item.square);
    });
  }

  void finish_edges() {
    borders_.take_each(bar_, [this](const WaitingList::Item& item) {
      turn_to(item.face);
      edge_floor_ = std::sqrt(item.square);
      search(face_->own_edges());
      if (is_thorough_) search(face_->borrowed_edges());
    });
  }

  void search(const EdgeTree& edges) {
    edges_ = &edges;
    edges.tree.visit_near(point_, bar_, [&](std::uint32_t k) {
      if (!(edge_floor_ < bar_)) return;
      root_ = &edges.roots[k].piece;
      search(*root_, root_->chord_distance(point_));
    });
  }

  void search(const EdgePiece& piece, double distance) {
    if (distance + piece.sag() < best_)
      accept(distance + piece.sag(), OnEdge{edges_, root_, piece.shares()});
    if (!(std::max(edge_floor_, distance - piece.sag()) < bar_) || !piece.can_be_halved()) return;
    piece.with_halves([this](const std::array<EdgePiece, 2>& halves) {
      const std::array distances{halves[0].chord_distance(point_),
                                 halves[1].chord_distance(point_)};
      const std::size_t first = distances[1] < distances[0] ? 1 : 0;
      search(halves[first], distances[first]);
      if (distances[1 - first] - halves[1 - first].sag() < bar_)
        search(halves[1 - first], distances[1 - first]);
    });
  }

  [[nodiscard, gnu::always_inline, gnu::flatten]] double square_to(
      const SurfacePiece& piece) const {
    return piece.cover() == Cover::none ? HUGE_VAL : piece.box().squared_distance(point_);
  }

  /// For a piece whose box is at this squared distance, within the bar. Each point of an edge is in
  /// a piece that the face covers in part, so only those can call for a search of the edges.
  void search(const SurfacePiece& piece, double square) {
    if (const std::optional<double> least =
            piece.model() != nullptr ? settle(piece, *piece.model()) : std::nullopt) {
      if (piece.cover() == Cover::partial) put_off_edges(std::max(square, *least));
      return;
    }
    piece.with_halves([&](const std::array<SurfacePiece, 2>& halves) {
      const std::array squares{square_to(halves[0]), square_to(halves[1])};
      const std::size_t first = squares[1] < squares[0] ? 1 : 0;
      for (const std::size_t k : {first, 1 - first}) {
        if (!(squares[k] < bar_ * bar_)) continue;
        if (piece.is_flat()) {
          search(halves[k], squares[k]);
        } else {
          search_in_turn(halves[k], squares[k]);
        }
      }
    });
  }

  void accept_within(const SurfacePiece& piece, const Parameters& shares, double square) {
    accept(std::sqrt(square), keeps_place_ ? piece.place_at(shares) : Parameters{});
  }

  void offer(const SurfacePiece& piece, const Parameters& shares, double square) {
    if (square < best_ * best_ &&
        (piece.cover() == Cover::whole || face_->has(piece.place_at(shares))))
      accept_within(piece, shares, square);
  }

  /// Nothing if the halves of a piece need a search. Otherwise a bound from below on its squared
  /// distance, for the sake of its edges.
  [[gnu::always_inline]] std::optional<double> settle(const SurfacePiece& piece,
                                                      const PieceModel& own) {
    constexpr Parameters middle{0.5, 0.5};
    const Vector3 offset = point_ - own.middle.position;
    const Parameters pull{dot(offset, own.middle.along[0]), dot(offset, own.middle.along[1])};
    const double square = squared(offset);
    if (own.is_middle_on_face && square < best_ * best_) accept_within(piece, middle, square);
    const HessianRange hessian(own, times(piece.box().axes, offset));
    const bool has_no_minimum = hessian.excludes_minimum(pull, own.creases);
    if (has_no_minimum && piece.cover() == Cover::whole) return 0;
    const double bound = square - hessian.greatest_fall(middle, pull);
    if (has_no_minimum || bound >= bar_ * bar_) return bound;
    if (hessian.is_convex()) {
      if (const std::optional<double> least = settle_convex(piece, own, hessian)) return least;
    }
    // A piece that is this small has an edge if the face lacks its middle.
    const double radius = norm(piece.box().radii);
    const double distance = norm(point_ - piece.box().centre);
    if (!piece.can_be_halved() || lowered(distance + radius) <= distance - radius) return 0;
    if (!piece.is_deep()) return std::nullopt;
    const auto at = [&](const Parameters& shares) { return own.at(shares); };
    const Parameters shares = descend(at, point_, middle, all_shares);
    const double least = squared(point_ - at(shares).position);
    offer(piece, shares, least);
    if (bar_ == 0 || (least > bar_ * bar_ && lies_beyond(piece.net(), point_, bar_)))
      return HUGE_VAL;
    return std::nullopt;
  }

  /// Newton's method, until the convexity proves its point good enough. If the face lacks that
  /// point, then an edge lies between it and any point that the face has, and is no farther.
  [[gnu::flatten, gnu::noinline]] std::optional<double> settle_convex(const SurfacePiece& piece,
                                                                      const PieceModel& own,
                                                                      const HessianRange& hessian) {
    constexpr int most_steps = 4;
    Parameters shares{0.5, 0.5};
    Tangents here = own.middle;
    for (int steps = 0;; ++steps) {
      const Vector3 offset = point_ - here.position;
      DistanceModel model(here, offset);
      const double square = squared(offset);
      const double least = square - hessian.greatest_fall(shares, model.pull);
      const double enough = std::max(0.0, lowered(std::sqrt(square)));
      if (std::max(least, 0.0) >= enough * enough) {
        offer(piece, shares, square);
        return least;
      }
      if (least >= bar_ * bar_) return least;
      if (steps == most_steps) return std::nullopt;
      const Vector3 bends = times(own.bends, times(piece.box().axes, offset));
      model.diagonal = {model.diagonal[0] - bends[0], model.diagonal[1] - bends[1]};
      model.mixed -= bends[2];
      const Parameters step = model.step_within(shares, all_shares);
      shares = {shares[0] + step[0], shares[1] + step[1]};
      here = own.at(shares);
    }
  }

  const FaceSet& set_;
  Vector3 point_;
  double share_;
  double slack_;
  double best_ = 0;
  double reach_ = 0;  ///< for faces, where the slack would save little and lose exact answers
  double bar_ = 0;    ///< what is proved to be this far needs no search

  bool is_thorough_ = false;
  bool keeps_place_ = true;
  double horizon_square_ = HUGE_VAL;
  WaitingList surfaces_;
  WaitingList borders_;

  std::uint32_t number_ = 0;  ///< of the face in hand
  const PreparedFace* face_ = nullptr;
  const EdgeTree* edges_ = nullptr;
  double edge_floor_ = 0;  ///< none of those edges is nearer
  const EdgePiece* root_ = nullptr;

  std::optional<std::uint32_t> best_face_;
  NearPlace best_place_;
};

/// Two steps of the slack leave a fifth of the accuracy for the gap of a shared edge, and rounding.
NearestSearch accurate_search(const FaceSet& set, const Vector3& point, double reach,
                              double accuracy = 0) {
  accuracy = std::max(accuracy, set.accuracy());
  return {set, point, reach + accuracy, 1, 0.4 * accuracy};
}

}  // namespace
}  // namespace queries

std::optional<FaceSet::Nearest> FaceSet::nearest(const Vector3& point, double reach,
                                                 double accuracy) const {
  queries::NearestSearch search = queries::accurate_search(*this, point, reach, accuracy);
  search.search_all(false);
  return search.nearest();
}

std::optional<FaceSet::Nearest> FaceSet::nearest_on(std::uint32_t face, const Vector3& point,
                                                    double reach) const {
  queries::NearestSearch search = queries::accurate_search(*this, point, reach);
  search.search_face(face);
  return search.nearest();
}

std::optional<FaceSet::Nearest> FaceSet::nearest_on_edges(std::uint32_t face, const Vector3& point,
                                                          double reach) const {
  queries::NearestSearch search = queries::accurate_search(*this, point, reach);
  search.search_edges(face);
  return search.nearest();
}

std::optional<FaceSet::Distance> FaceSet::distance(const Vector3& point, double reach,
                                                   std::optional<std::uint32_t> hint) const {
  queries::NearestSearch search = queries::accurate_search(*this, point, reach);
  search.do_without_place();
  search.search_all(false, hint);
  const std::optional<std::uint32_t> face = search.face();
  return face ? std::optional(Distance{search.best(), *face}) : std::nullopt;
}

double FaceSet::safety(const Vector3& point, double reach) const {
  constexpr double share = 0.75;  // whose square is above a half
  const auto proved = [&](bool is_thorough) {
    const double gap = is_thorough ? 0 : accuracy_ / 8;
    queries::NearestSearch search(*this, point, (reach + gap) / (share * share) + 16 * resolution_,
                                  share, resolution_);
    search.do_without_place();
    search.search_all(is_thorough);
    return search.lowered(search.lowered(search.best())) - gap;
  };
  // The gap of a shared edge matters only at such distances.
  const double quick = proved(false);
  return std::clamp(quick > std::min(reach, 2 * accuracy_) ? quick : proved(true), 0.0, reach);
}

}  // namespace tacit
