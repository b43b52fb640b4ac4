#include "solid/leaf_solver.hpp"

#include "solid/explorer.hpp"
#include "solid/face_learner.hpp"
#include "solid/sewing.hpp"

#include <fmt/format.h>

namespace tacit::solid {
namespace {

class LeafSolver {
 public:
  LeafSolver(const Region& region, std::vector<QuarticPtr> separators, const Setting& setting)
      : region_(region), setting_(setting), random_(~region.seed) {
    rules_.polynomials = face_polynomials(region);
    face_count_ = rules_.polynomials.size();
    std::ranges::move(separators, std::back_inserter(rules_.polynomials));
  }

  std::optional<LeafRules> solve(std::span<const Witness> witnesses) {
    for (const Witness& witness : witnesses) {
      if (!region_.reach.contains(witness.point)) continue;
      witness.is_on_boundary ? missed_.push_back(witness.point) : note(witness);
    }
    if (!learn_side()) {
      require_no_crossing();
      return std::nullopt;
    }
    FaceLearner learner(region_, explorer_, face_count_, rules_.side, setting_, random_);
    rules_.is_trimmed = rules_.is_trimmed || !missed_.empty() || learner.has_thin_wall();
    for (std::size_t k = 0; k < face_count_; ++k) {
      std::optional<Decision> rule =
          rules_.is_trimmed ? learner.trimmed_rule(k, missed_) : learner.rule(k);
      if (!rule) return std::nullopt;
      rules_.faces.push_back(std::move(*rule));
    }
    return std::move(rules_);
  }

 private:
  struct Ball {
    Witness centre;
    double radius;
  };

  void note(Signs signs, bool is_inside) {
    has_conflict_ = has_conflict_ || !examples_.add(signs, is_inside ? 1 : 0);
    has_surprise_ = has_surprise_ || (rules_.side.answer(signs) != 0) != is_inside;
  }

  void note(const Witness& witness) {
    const Signs signs = explorer_.signs_at(witness.point);
    settled_[signs].push_back(witness.point);
    note(signs, witness.is_inside);
  }

  /// Notes the side of a point, unless it is too near the boundary to matter. Returns whether that
  /// took a search.
  bool probe(const Vector3& point) {
    for (const Ball& ball : balls_) {
      if (squared(point - ball.centre.point) >= ball.radius * ball.radius) continue;
      note({point, ball.centre.is_inside});
      return false;
    }
    probe(point, setting_.shell.nearest(point, 0.35 * setting_.tolerance));
    return true;
  }

  void probe(const Vector3& point, const Shell::Nearest& near) {
    const double room = near.distance - setting_.leeway(near.face);
    const auto is_inside = room > 0 ? setting_.shell.is_inside(point, near, random_) : std::nullopt;
    if (!is_inside) return;
    note({point, *is_inside});
    if (room > region_.size / 50) balls_.push_back({{point, *is_inside}, 0.95 * room});
  }

  void probe_afresh() {
    for (const FacePart& part : region_.parts) {
      const double offset = 1.3 * setting_.leeway(part.face);
      double way = 1;
      for (const auto& [position, normal] : region_.points_on(part, 6, setting_, random_)) {
        way = -way;
        const Vector3 point = position + way * offset * normal;
        const Shell::Nearest near = setting_.shell.nearest(point);
        probe(point, near);
        // From within a thin wall, its other side is nearer.
        if (near.distance < 0.7 * offset && setting_.shell.edge_distance(position) > 3 * offset)
          rules_.is_trimmed = true;
      }
    }
    auto found = explorer_.explore(random_);
    const std::size_t searches =
        std::max<std::size_t>(4, 24 / std::max<std::size_t>(found.size(), 1));
    for (auto& [signs, points] : found) {
      for (std::size_t left = searches; left > 0 && !points.empty() && !has_conflict_;
           points.pop_back()) {
        std::swap(points.back(), points[random_.below(points.size())]);
        left -= probe(points.back()) ? 1U : 0U;
      }
    }
  }

  /// Beside a shallow edge, the zeros of the neighbour stay so near to a face that random points
  /// miss the space between. So each pattern of signs on the face is probed where it is widest.
  void probe_beside_shallow_edges() {
    const std::vector<Segment>& all = setting_.shell.segments();
    std::vector<const Segment*> shallow;
    for (const std::uint32_t k : region_.segments) {
      if (dot(all[k].normal, all[all[k].mate].normal) > 0.8) shallow.push_back(&all[k]);
    }
    struct Place {
      double room = 0;
      Vector3 point{};
      Vector3 step{};
    };
    std::map<std::pair<std::size_t, Signs>, Place> widest;
    for (std::size_t count = 0; !shallow.empty() && count < 200 * face_count_; ++count) {
      const Segment& segment = *shallow[random_.below(shallow.size())];
      const auto part = std::ranges::find(region_.parts, segment.face, &FacePart::face);
      if (part == region_.parts.end()) continue;
      const double across =
          region_.size * std::pow(setting_.tolerance / region_.size, random_.uniform());
      Vector3 point =
          segment.nearest_to(random_point(region_.reach, random_)) + across * segment.inward;
      Vector3 gradient;
      if (!part->polynomial->project(point, gradient, setting_.tolerance / 10) ||
          !region_.reach.contains(point))
        continue;
      const std::size_t own = explorer_.place_of(*part);
      const double room = explorer_.distance_to_others(point, own, 0);
      Place& best = widest[{own, explorer_.signs_at(point) & ~(1U << own)}];
      if (room > best.room)
        best = {room, point, 1.3 * setting_.leeway(segment.face) / norm(gradient) * gradient};
    }
    for (const auto& [pattern, place] : widest) {
      for (const double way : {-1.0, 1.0}) probe(place.point + way * place.step);
    }
  }

  /// A small island of a polynomial's other sheets hides among the many points with its signs. So
  /// the boundary that the decision makes is sampled, and probed wherever no facet is near.
  void probe_own_boundary() {
    const double step = 1.5 * setting_.tolerance;
    for (std::size_t k = 0; k < rules_.polynomials.size(); ++k) {
      const Quartic& f = *rules_.polynomials[k];
      for (unsigned count = 0; count < (f.degree > 2 ? 60 : 20) && !has_conflict_; ++count) {
        const auto zero = explorer_.common_zero({&k, 1}, random_);
        if (!zero) continue;
        const Signs signs = explorer_.signs_at(*zero);
        if (rules_.side.answer(signs) == rules_.side.answer(signs ^ 1U << k) ||
            region_.is_near_facet(*zero, step))
          continue;
        Vector3 gradient;
        f.at(*zero, gradient);
        for (const double way : {-step, step}) probe(*zero + way * normalized(gradient));
      }
    }
  }

  /// Probes a point of the decision's boundary if it is not near the shell's. Returns false if the
  /// decision has no boundary there.
  bool probe_if_astray(const Explorer::Meeting& meeting) {
    const std::vector<Signs> around = explorer_.signs_around(meeting);
    const auto is_inside = [&](Signs signs) { return rules_.side.answer(signs) != 0; };
    if (std::ranges::all_of(around, is_inside) || std::ranges::none_of(around, is_inside))
      return false;
    const auto near = has_conflict_ ? std::nullopt : setting_.astray(meeting.point);
    if (!near) return true;
    if (const auto truth = setting_.shell.is_inside(meeting.point, *near, random_)) {
      for (const Signs signs : around) note(signs, *truth);
    }
    return true;
  }

  /// Whether a polynomial bounds the decision at a corner where it carries no face. The corner may
  /// lie on another face, and yet the side that starts there be far from all.
  [[nodiscard]] bool is_foreign(const Explorer::Meeting& corner, std::size_t k) const {
    const auto is_bound = [&](Signs signs) {
      return rules_.side.answer(signs) != rules_.side.answer(signs ^ 1U << k);
    };
    const auto is_there = [&](const FacePart& part) {
      return explorer_.place_of(part) == k &&
             setting_.shell.nearest_on(part.face, corner.point, setting_.tolerance);
    };
    return (corner.vanishing >> k & 1) != 0 &&
           std::ranges::any_of(explorer_.signs_around(corner), is_bound) &&
           std::ranges::none_of(region_.parts, is_there);
  }

  /// A part that is on the wrong side is mostly deepest at a corner of the decision's boundary, or
  /// at one of the cube.
  void probe_corners() {
    for (std::size_t k = 0; k < 8; ++k) probe(child_corner(region_.corner, 2 * region_.size, k));
    const Signs carriers = (1U << face_count_) - 1;
    std::vector<Explorer::Meeting> corners;
    for (const auto& meeting : explorer_.meetings(carriers | rules_.side.tested(), 0, random_)) {
      if (probe_if_astray(meeting)) corners.push_back(meeting);
    }
    for (const auto& meeting : explorer_.halfway_between(corners)) probe_if_astray(meeting);
    for (const Explorer::Meeting& corner : corners) {
      for (std::size_t k = 0; k < rules_.polynomials.size() && !has_surprise_; ++k) {
        if (!is_foreign(corner, k)) continue;
        for (const auto& zero : explorer_.zeros_around(corner.point, k, random_))
          probe_if_astray(zero);
      }
    }
  }

  /// Whether one of the nearest points of `settled` is in plain sight.
  [[nodiscard]] bool sees_any(const Vector3& point, std::vector<Vector3>& settled) const {
    const auto nearest = std::span(settled).first(std::min<std::size_t>(settled.size(), 3));
    std::ranges::partial_sort(settled, settled.begin() + std::ssize(nearest), {},
                              [&](const Vector3& other) { return squared(other - point); });
    return std::ranges::any_of(
        nearest, [&](const Vector3& other) { return explorer_.is_clear(point, other); });
  }

  /// Several parts can have the same signs, and a small one is then seldom drawn by chance. So each
  /// point is probed that has no straight way to a settled one, the roomiest first.
  void probe_unseen_parts() {
    constexpr int most_searches = 16;
    for (const auto& [signs, points] : explorer_.explore_to_walls(random_)) {
      std::multimap<double, Vector3, std::greater<>> by_room;
      for (const Vector3& point : points) {
        const double room = explorer_.distance_to_others(point, rules_.polynomials.size(), 0);
        if (room > 0.2 * setting_.tolerance) by_room.emplace(room, point);
      }
      int searches = 0;
      for (const auto& [room, point] : by_room) {
        if (has_conflict_ || searches == most_searches) break;
        if (sees_any(point, settled_[signs])) {
          settled_[signs].push_back(point);
        } else if (probe(point)) {
          ++searches;
        }
      }
    }
  }

  bool learn_side() {
    constexpr int most_rounds = 8;
    for (int round = 0; round < most_rounds; ++round) {
      has_surprise_ = round == 0;
      probe_afresh();
      if (!has_conflict_) probe_beside_shallow_edges();
      if (!has_surprise_) probe_corners();
      if (!has_surprise_) probe_own_boundary();
      if (!has_surprise_) probe_unseen_parts();
      if (has_conflict_ || examples_.answers().empty()) return false;
      if (!has_surprise_) return true;
      rules_.side = Decision::learn(examples_, 0);
    }
    return false;
  }

  /// Two faces cross where both hold a point that is far from all edges, at an angle.
  void require_no_crossing() {
    const Shell& shell = setting_.shell;
    const double tolerance = setting_.tolerance;

    for (const FacePart& a : region_.parts) {
      for (const FacePart& b : std::span(region_.parts.data(), &a)) {
        const auto point = explorer_.common_zero(
            std::array{explorer_.place_of(a), explorer_.place_of(b)}, random_);
        if (!point) continue;
        Vector3 first;
        Vector3 second;
        a.polynomial->at(*point, first);
        b.polynomial->at(*point, second);
        const double sine = norm(cross(normalized(first), normalized(second)));
        if (sine < 0.02 || shell.edge_distance(*point) * sine < 5 * tolerance ||
            !shell.nearest_on(a.face, *point, tolerance / 2) ||
            !shell.nearest_on(b.face, *point, tolerance / 2) || (a.face == b.face && sine < 0.3))
          continue;
        throw Refusal{
            fmt::format("the model crosses itself, at {}; look near {}",
                        faces_text({shell.faces()[a.face].number, shell.faces()[b.face].number}),
                        place_text(*point))};
      }
    }
  }

  const Region& region_;
  const Setting& setting_;
  Random random_;
  LeafRules rules_;
  std::size_t face_count_ = 0;
  Explorer explorer_{region_, rules_.polynomials, setting_};
  Examples examples_;
  Explorer::Found settled_;  ///< points whose side is known
  std::vector<Ball> balls_;
  std::vector<Vector3> missed_;
  bool has_conflict_ = false;
  bool has_surprise_ = false;
};

}  // namespace

std::vector<QuarticPtr> face_polynomials(const Region& region) {
  std::vector<QuarticPtr> all;
  for (const FacePart& part : region.parts) {
    if (!part.polynomial || std::ranges::find(all, part.polynomial) == all.end())
      all.push_back(part.polynomial);
  }
  return all;
}

std::optional<LeafRules> solve_leaf(const Region& region, std::vector<QuarticPtr> separators,
                                    std::span<const Witness> witnesses, const Setting& setting) {
  return LeafSolver(region, std::move(separators), setting).solve(witnesses);
}

std::optional<bool> is_centre_inside(const Region& region, const Setting& setting) {
  const Vector3 centre = region.cube().centre();
  if (!setting.shell.box().contains(centre)) return false;
  Random random(region.seed);
  return setting.shell.is_inside(centre, setting.shell.nearest(centre), random);
}

LeafRules tiny_leaf(const Region& region, const Setting& setting) {
  LeafRules rules{{}, {is_centre_inside(region, setting).value_or(false) ? 1U : 0U, {}}, {}};
  const Vector3 centre = region.cube().centre();
  const std::uint32_t nearest = setting.shell.nearest(centre).face;
  const auto own = std::ranges::find(region.parts, nearest, &FacePart::face);
  FacePart part = own != region.parts.end() ? *own : region.parts.front();
  const Facet& facet = part.facet_near(centre);
  // Where two sheets of a polynomial cross, as at the pole of a torus, its gradient is no normal.
  const auto slope_at = [&](const Vector3& point) {
    Vector3 gradient;
    part.polynomial->at(point, gradient);
    return dot(normalized(gradient), facet.normal);
  };
  const auto gives_normal = [&](std::size_t k) {
    return slope_at(child_corner(region.corner, 2 * region.size, k)) * slope_at(facet.centre) >
           0.98;
  };
  if (!part.polynomial || !std::ranges::all_of(std::array{0U, 3U, 5U, 6U}, gives_normal)) {
    const Vector3& n = facet.normal;
    part.polynomial = std::make_shared<Quartic>(Quartic{1, facet.centre, {0, n[0], n[1], n[2]}});
  }
  rules.polynomials = {part.polynomial};
  rules.faces = {{name_of(part, region, setting), {}}};
  return rules;
}

}  // namespace tacit::solid
