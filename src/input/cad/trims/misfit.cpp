#include "input/cad/trims/misfit.hpp"

#include "base/parallel.hpp"
#include "geometry/faces/nearest_point.hpp"

#include <algorithm>
#include <deque>
#include <numbers>

namespace tacit::cad {
namespace {

/// Directed curves in space, to be searched. They must outlive it.
class CurveSet {
 public:
  struct Member {
    const SpaceEdge* edge;
    std::vector<Station> stations;
    Bounds box = {};
  };
  struct Hit {
    double distance = HUGE_VAL;
    std::size_t member = 0;
  };
  /// A point of a curve, and the unit vector along it.
  struct Probe {
    Vector3 point;
    Vector3 direction;
  };

  const Member& add(const SpaceEdge& edge, std::vector<Station> stations) {
    Member& member = members_.emplace_back(Member{&edge, std::move(stations)});
    for (const Station& station : member.stations) member.box.add(station.position);
    return member;
  }
  [[nodiscard]] const std::vector<Member>& members() const { return members_; }

  /// The default is off the middle, where a curve may be split or pass a pole.
  [[nodiscard]] Probe probe_of(std::size_t member, double share = 0.381966) const {
    const auto& [edge, stations, box] = members_[member];
    const double width = stations.back().t - stations.front().t;
    const Tangents point = edge->at(stations.front().t + share * width);
    return {point.position, normalized(width * point.along[0])};
  }

  /// The nearest point within `reach` at which a curve runs roughly in a direction, or in any if
  /// that is zero. One within `enough` ends the search. No curve may be added after this.
  [[nodiscard]] Hit nearest(const Vector3& point, const Vector3& direction, double reach,
                            double enough) {
    if (chords_.empty()) index();
    Hit best;
    tree_.visit_near(point, reach, [&](std::uint32_t k) {
      const Member& member = members_[chords_[k][0]];
      const Station& a = member.stations[chords_[k][1] - 1];
      const Station& b = member.stations[chords_[k][1]];
      const Vector3 chord = b.position - a.position;
      if (direction != Vector3{} && !(dot(chord, direction) > norm(chord) / 2)) return;
      const double share =
          std::clamp(dot(point - a.position, chord) / (squared(chord) + 1e-300), 0.0, 1.0);
      if (norm(a.position + share * chord - point) > reach + sag_between(a, b)) return;
      double distance = HUGE_VAL;
      const auto at = [&](const Parameters& own) {
        const auto [position, along] = member.edge->at(std::lerp(a.t, b.t, own[0]));
        distance = std::min(distance, norm(position - point));
        return Tangents{position, {(b.t - a.t) * along[0], Vector3{}}};
      };
      static_cast<void>(descend(at, point, {share, 0}, {0, 1, 0, 0}, enough));
      if (!(distance < reach)) return;
      best = {distance, chords_[k][0]};
      reach = distance > enough ? distance : 0;
    });
    return best;
  }

 private:
  void index() {
    std::vector<Bounds> boxes;
    for (std::size_t i = 0; i < members_.size(); ++i) {
      const std::vector<Station>& stations = members_[i].stations;
      for (std::size_t k = 1; k < stations.size(); ++k) {
        Bounds box{stations[k - 1].position, stations[k - 1].position};
        box.add(stations[k].position);
        box = box.widened(sag_between(stations[k - 1], stations[k]));
        if (!std::isfinite(box.diagonal())) continue;
        boxes.push_back(box);
        chords_.push_back({i, k});
      }
    }
    tree_ = BoxTree(boxes);
  }

  std::vector<Member> members_;
  std::vector<std::array<std::size_t, 2>> chords_;  ///< a member, and the station at the end
  BoxTree tree_;
};

/// Whether a face of revolution reaches close to its axis. The kernel fits curves in the parameters
/// to a fixed number of points, which is too few where the angle changes quickly.
bool comes_near_pole(const Face* face) {
  const Surface& surface = face->surface;
  if (!surface.has_circular_profile() && surface.kind != SurfaceKind::cone &&
      surface.kind != SurfaceKind::revolution)
    return false;
  std::array<double, 3> radii{};
  for (std::size_t k = 0; k < 3; ++k) {
    const double v = std::lerp(face->extent[2], face->extent[3], static_cast<double>(k) / 2);
    radii.at(k) = norm(surface.at({0, v}).along[0]);
  }
  return std::ranges::min(radii) < std::ranges::max(radii) / 3;
}

class BorderComparison {
 public:
  BorderComparison(std::span<const Face* const> faces, const FaceBounds& bounds, int sense)
      : sense_(sense) {
    Bounds whole;
    for (const EdgeChain& loop : bounds.loops) {
      Bounds box;
      for (const SpaceEdge& edge : loop) box.add(edges_.add(edge, edge.stations()).box);
      loop_sizes_.resize(edges_.members().size(), box.diagonal());
      whole.add(box);
    }
    size_ = bounds.loops.empty() ? rough_size(*faces.front()) : whole.diagonal();
    noise_ = noise_share *
             std::max(1e-5 * size_, loop_sizes_.empty() ? size_ : std::ranges::min(loop_sizes_));
    is_near_pole_ = std::ranges::any_of(faces, comes_near_pole);
    for (const Face* face : faces) add_border(*face);
    is_matched_.resize(border_.members().size());
  }

  Misfit run(const Control& control) && {
    for (std::size_t k = 0; k < edges_.members().size(); ++k) {
      checkpoint(control);
      find_coedge_for(k);
    }
    for (std::size_t k = 0; k < border_.members().size(); ++k) {
      checkpoint(control);
      if (!is_matched_[k]) find_reason_for(k);
    }
    if (is_near_pole_) misfit_.is_close = misfit_.farthest <= close_gap;
    return misfit_;
  }

 private:
  /// Shares of a loop's size. A real file has gaps of up to the first, and a misreading is off by
  /// more than the second.
  static constexpr double most_gap = 0.01;
  static constexpr double least_error = 0.05;
  static constexpr double close_gap = 1e-5;  // the default tolerance of a solid
  static constexpr double noise_share = 1e-7;

  void add_border(const Face& face) {
    const auto surface = std::make_shared<const Surface>(face.surface);
    for (Coedge& coedge : Trim(face).path()) {
      const SpaceEdge& curve = coedges_.emplace_back(SpaceEdge{std::move(coedge), 0, surface});
      std::vector<Station> stations = curve.stations(noise_);
      // Poles, and the steps across gaps, show no direction.
      const auto is_apart = [&](const Station& own) {
        return !(norm(own.position - stations.front().position) < noise_);
      };
      if (std::ranges::any_of(stations, is_apart)) border_.add(curve, std::move(stations));
    }
  }

  void report(double distance, double size, const Vector3& point) {
    misfit_.farthest = std::max(misfit_.farthest, distance / size);
    if (!(distance <= most_gap * size)) misfit_.is_exact = false;
    if (distance <= least_error * size || distance <= misfit_.width) return;
    misfit_.width = distance;
    misfit_.point = point;
  }

  void find_coedge_for(std::size_t edge) {
    const double size = loop_sizes_[edge];
    const double noise = std::max(noise_, noise_share * size);
    const double length = edges_.members()[edge].box.diagonal();
    if (length < 10 * noise) return;
    const auto [point, direction] = edges_.probe_of(edge);
    const CurveSet::Hit along = border_.nearest(point, sense_ * direction, HUGE_VAL, noise);
    // The kernel may drop an edge that is no longer than the gaps beside it.
    if (along.distance > length / 8 && length < most_gap * size) {
      const double distance = border_.nearest(point, {}, HUGE_VAL, noise).distance;
      if (distance > length / 8) return report(distance, size, point);
    }
    report(along.distance, size, point);
    if (along.distance <= most_gap * size) is_matched_[along.member] = true;
    constexpr int close_probes = 24;  // which crowd towards the ends
    for (int k = 0; is_near_pole_ && k < close_probes; ++k) {
      const double share = (1 - std::cos(std::numbers::pi * (k + 0.5) / close_probes)) / 2;
      const Vector3 other = edges_.probe_of(edge, share).point;
      const double enough = std::max(noise, misfit_.farthest * size);
      report(border_.nearest(other, {}, HUGE_VAL, enough).distance, size, other);
    }
    if (sense_ == 0) return;
    const double against =
        border_.nearest(point, -sense_ * direction, 2 * along.distance + noise, noise).distance;
    if (against == HUGE_VAL) return;
    misfit_.is_exact = false;
    // A border that runs both ways along an edge is none, unless the face is a sliver.
    if (std::abs(against - along.distance) < noise &&
        edges_.nearest(point, -direction, least_error * size, noise).distance == HUGE_VAL)
      report(size, size, point);
  }

  void find_reason_for(std::size_t coedge) {
    const double length = border_.members()[coedge].box.diagonal();
    if (length < most_gap * size_) return;
    const auto [point, direction] = border_.probe_of(coedge);
    const double enough = most_gap * size_ / 2;
    const double twin = border_.nearest(point, -direction, HUGE_VAL, enough).distance;
    if (twin <= enough) return;
    const double edge = edges_.nearest(point, sense_ * direction, twin, noise_).distance;
    // One that closes a gap between two edges is off by no more than its length.
    const double across = length + edges_.nearest(point, {}, twin, noise_).distance;
    report(std::min({twin, edge, across}), size_, point);
  }

  double sense_;
  CurveSet edges_;
  std::vector<double> loop_sizes_;  ///< for each edge
  std::deque<SpaceEdge> coedges_;
  CurveSet border_;
  std::vector<bool> is_matched_;  ///< for each curve of the border
  double size_ = 0;
  double noise_ = 0;
  bool is_near_pole_ = false;
  Misfit misfit_;
};

}  // namespace

Misfit misfit_of(std::span<const Face* const> faces, const FaceBounds& bounds, int sense,
                 const Control& control) {
  return BorderComparison(faces, bounds, sense).run(control);
}

}  // namespace tacit::cad
