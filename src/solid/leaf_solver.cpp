#include "solid/leaf_solver.hpp"

#include "solid/explorer.hpp"
#include "solid/sewing.hpp"

#include <fmt/format.h>

#include <set>

namespace tacit::solid {
namespace {

/// What `Carrier::face` answers for a part.
std::uint32_t name_of(const FacePart& part, const Region& region, const Setting& setting) {
  const Vector3 centre = region.cube().centre();
  const Facet& facet = *std::ranges::min_element(
      part.facets, {}, [&](const Facet& f) { return squared(f.centre - centre); });
  Vector3 gradient;
  part.polynomial->at(facet.centre, gradient);
  return 2 * setting.shell.faces()[part.face].number + (dot(gradient, facet.normal) < 0 ? 1 : 0);
}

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
    rules_.is_trimmed = !missed_.empty();
    for (const std::uint32_t k : region_.segments)
      rules_.is_trimmed =
          rules_.is_trimmed || setting_.shell.is_knife_edge(setting_.shell.segments()[k]);
    for (const FacePart& a : region_.parts) {
      for (const FacePart& b : std::span(region_.parts.data(), &a))
        rules_.is_trimmed = rules_.is_trimmed || setting_.shell.is_wedge(a.face, b.face);
    }
    if (!learn_side()) {
      require_no_crossing();
      return std::nullopt;
    }
    for (std::size_t k = 0; k < face_count_; ++k) {
      if (!learn_faces(k)) return std::nullopt;
    }
    return std::move(rules_);
  }

 private:
  struct Ball {
    Witness centre;
    double radius;
  };

  void note(const Witness& witness) {
    const Signs signs = explorer_.signs_at(witness.point);
    settled_[signs].push_back(witness.point);
    has_conflict_ = has_conflict_ || !examples_.add(signs, witness.is_inside ? 1 : 0);
    has_surprise_ = has_surprise_ || (rules_.side.answer(signs) != 0) != witness.is_inside;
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
      const std::size_t own = place_of(*part);
      const double room = distance_to_others(point, own, 0);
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
        const double room = distance_to_others(point, rules_.polynomials.size(), 0);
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
    constexpr int most_rounds = 6;
    for (int round = 0; round < most_rounds; ++round) {
      has_surprise_ = round == 0;
      probe_afresh();
      if (!has_conflict_) probe_beside_shallow_edges();
      if (!has_surprise_) probe_own_boundary();
      if (!has_surprise_) probe_unseen_parts();
      if (has_conflict_ || examples_.answers().empty()) return false;
      if (!has_surprise_) return true;
      rules_.side = Decision::learn(examples_, 0);
    }
    return false;
  }

  /// Roughly, to the zeros of the polynomials from `first` on, but for one.
  [[nodiscard]] double distance_to_others(const Vector3& point, std::size_t own,
                                          std::size_t first) const {
    double least = Bounds::far;
    for (std::size_t k = first; k < rules_.polynomials.size(); ++k) {
      if (k == own) continue;
      Vector3 gradient;
      const double value = rules_.polynomials[k]->at(point, gradient);
      least = std::min(least, std::abs(value) / norm(gradient));
    }
    return least;
  }

  /// Points of the zeros of one polynomial: with all signs of the others, and near the edges.
  std::vector<Vector3> zeros_of(std::size_t own) {
    std::vector<Vector3> starts = missed_;
    for (int round = 0; round < 3; ++round) {
      for (auto& [signs, points] : explorer_.explore(random_))
        starts.insert(starts.end(), points.begin(), points.end());
    }
    std::map<Signs, std::size_t> counts;
    std::vector<Vector3> zeros;
    for (std::size_t k = 0; k < starts.size(); ++k) {
      if (k >= missed_.size()) std::swap(starts[k], starts[k + random_.below(starts.size() - k)]);
      Vector3 gradient;
      if (rules_.polynomials[own]->project(starts[k], gradient, setting_.tolerance / 10) &&
          region_.reach.contains(starts[k]) &&
          (k < missed_.size() || ++counts[explorer_.signs_at(starts[k]) & ~(1U << own)] <= 30))
        zeros.push_back(starts[k]);
    }
    return zeros;
  }

  /// Where a wedge is thinnest, the sign of its other side is noise. It is dropped if it can be.
  [[nodiscard]] Examples without_other_sides(const Examples& examples, const FacePart& own) const {
    Signs dropped = 0;
    for (const FacePart& part : region_.parts) {
      if (setting_.shell.is_wedge(own.face, part.face)) dropped |= 1U << place_of(part);
    }
    Examples fewer;
    for (const auto& [signs, answer] : examples.answers()) {
      if (!fewer.add(signs & ~dropped, answer)) return examples;
    }
    return fewer;
  }

  [[nodiscard]] std::size_t place_of(const FacePart& part) const {
    return static_cast<std::size_t>(std::ranges::find(rules_.polynomials, part.polynomial) -
                                    rules_.polynomials.begin());
  }

  bool learn_faces(std::size_t own) {
    std::map<std::uint32_t, const FacePart*> parts;
    for (const FacePart& part : region_.parts) {
      if (part.polynomial == rules_.polynomials[own])
        parts[name_of(part, region_, setting_)] = &part;
    }
    Examples examples;
    bool is_decided = true;
    for (const auto& [name, part] : parts) {
      if (parts.size() == 1 && !rules_.is_trimmed) break;
      for (const SurfacePoint& point : region_.points_on(*part, 48, setting_, random_)) {
        if (distance_to_others(point.position, own, face_count_) >= 3 * setting_.tolerance)
          is_decided =
              examples.add(explorer_.signs_at(point.position) & ~(1U << own), name) && is_decided;
      }
    }
    for (const Vector3& zero : rules_.is_trimmed ? zeros_of(own) : std::vector<Vector3>()) {
      const Shell::Nearest near = setting_.shell.nearest(zero);
      const Signs signs = explorer_.signs_at(zero) & ~(1U << own);
      if (near.distance > 1.2 * setting_.leeway(near.face))
        is_decided = examples.add(signs, 0) && is_decided;
      for (const auto& [name, part] : parts) {
        if (setting_.shell.nearest(zero, 0, part->face).distance < setting_.tolerance / 4 &&
            setting_.shell.edge_distance(zero) > setting_.tolerance)
          is_decided = examples.add(signs, name) && is_decided;
      }
    }
    if (rules_.is_trimmed) examples = without_other_sides(examples, *parts.begin()->second);
    rules_.faces.push_back(Decision::learn(examples, parts.begin()->first));
    return is_decided || region_.size < (rules_.is_trimmed ? 2 : 50) * setting_.tolerance;
  }

  /// Two faces cross where both hold a point that is far from all edges, at an angle.
  void require_no_crossing() {
    const Shell& shell = setting_.shell;
    const double tolerance = setting_.tolerance;

    for (const FacePart& a : region_.parts) {
      for (const FacePart& b : std::span(region_.parts.data(), &a)) {
        const auto point = explorer_.common_zero(std::array{place_of(a), place_of(b)}, random_);
        if (!point) continue;
        Vector3 first;
        Vector3 second;
        a.polynomial->at(*point, first);
        b.polynomial->at(*point, second);
        const double sine = norm(cross(normalized(first), normalized(second)));
        if (sine < 0.02 || shell.edge_distance(*point) * sine < 5 * tolerance ||
            shell.nearest(*point, 0, a.face).distance > tolerance / 2 ||
            shell.nearest(*point, 0, b.face).distance > tolerance / 2 ||
            (a.face == b.face && sine < 0.3))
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
  if (!part.polynomial) {
    const Facet& facet = part.facets.front();
    const Vector3& n = facet.normal;
    part.polynomial = std::make_shared<Quartic>(Quartic{1, facet.centre, {0, n[0], n[1], n[2]}});
  }
  rules.polynomials = {part.polynomial};
  rules.faces = {{name_of(part, region, setting), {}}};
  return rules;
}

}  // namespace tacit::solid
