// Distances from a part without faces, as files of versions 1 to 3 have them.
//
// The nearest point of a boundary is on an edge, or it is the foot of a perpendicular. The surface
// of a face reaches past the face, so its closest point counts only if it lies within the face.
// Such a part has no trims, so the test is that the side changes there.

#include "solid/query/part.hpp"

#include "geometry/faces/nearest_point.hpp"

#include <tuple>

namespace tacit::solid {
namespace {

/// The share by which a distance may be too large, if its point is not wanted.
constexpr double usual_slack = 0.006;

/// The nearest point of a tile or of its close surroundings. Its parameters are those of the
/// tangent plane at its start, from which each point is projected onto the zeros.
std::optional<Foot> foot_on(const Tile& tile, const Trivariate& f, const Vector3& point,
                            double tolerance, double slack) {
  const double accuracy = 0.1 * tolerance;
  Vector3 gradient = f.gradient_at(tile.start);
  const Vector3 normal = gradient / norm(gradient);
  const Vector3 x = perpendicular_to(normal);
  const Vector3 y = cross(normal, x);
  const auto at = [&](const Parameters& place) -> Tangents {
    Vector3 zero = tile.start + place[0] * x + place[1] * y;
    // A tile is nearly flat, so where the gradient has turned far, f has another sheet.
    if (!f.project(zero, gradient, accuracy) || 2 * dot(gradient, normal) < norm(gradient))
      return {{NAN, NAN, NAN}, {x, y}};
    const Vector3 rise = gradient / squared(gradient);
    return {zero, {x - dot(gradient, x) * rise, y - dot(gradient, y) * rise}};
  };
  const Frame back{-times({x, y, normal}, tile.start), transposed({x, y, normal})};
  // Neighbouring tiles cover the rest, and each step beyond the box costs time.
  Bounds within = back.apply(tile.box.widened(tile.box.diagonal() / 32));
  within.add(Vector3{});
  const auto [low, high] = within;
  const Vector3 foot = at(descend(at, point, {0, 0}, {low[0], high[0], low[1], high[1]},
                                  accuracy + slack * norm(point - tile.start)))
                           .position;
  return std::isnan(foot[0]) ? std::nullopt : std::optional(Foot{foot, gradient / norm(gradient)});
}

}  // namespace

class Part::TileSearch {
 public:
  TileSearch(const Part& part, const Vector3& point, double reach, double slack)
      : part_(part),
        layout_(part.layout_),
        point_(point),
        slack_(slack),
        limit_(reach),
        reach_(reach) {}

  std::optional<Nearest> run() {
    if (!layout_.tiles.empty() && layout_.box.contains(point_)) offer_projections(point_);
    part_.features_.visit_near(point_, reach_, [this](std::size_t feature) { visit(feature); });
    return best_;
  }

 private:
  /// Projects a point onto the surfaces of its own leaf, which are the most accurate there.
  void offer_projections(const Vector3& point) {
    const Cell cell = part_.locate(part_.place_of(point)).cell;
    if (cell.kind() != Cell::leaf) return;
    const Leaf& leaf = layout_.leaves[cell.number()];
    for (const Carrier& carrier : layout_.carriers_of(leaf)) {
      Vector3 zero = point;
      Vector3 gradient;
      if (layout_.polynomials[carrier.polynomial].project(zero, gradient, 0.1 * part_.tolerance_))
        offer({zero, 1 / norm(gradient) * gradient}, layout_.box);
    }
  }

  void visit(std::size_t k) {
    if (k < layout_.round_faces.size()) {
      offer(layout_.round_faces[k].surface.foot_of(point_), layout_.round_faces[k].box);
      return;
    }
    k -= layout_.round_faces.size();
    if (k < layout_.tiles.size()) {
      const Tile& tile = layout_.tiles[k];
      const auto foot =
          foot_on(tile, layout_.polynomials[tile.polynomial], point_, part_.tolerance_, slack_);
      if (!foot || !(squared(foot->position - point_) < limit_ * limit_)) return;
      if (!offer(*foot, layout_.box)) offer_projections(foot->position);
      return;
    }
    const Arc& arc = layout_.arcs[k - layout_.tiles.size()];
    take(arc.nearest_to(point_), arc.face);
  }

  /// Takes the boundary point on the normal within the tolerance of a foot, and returns whether
  /// there is one. It differs from the foot where the leaf uses a neighbouring face's surface.
  bool offer(const Foot& foot, const Bounds& box) {
    if (!(squared(foot.position - point_) < limit_ * limit_) || !box.contains(foot.position))
      return false;
    // A cell without a leaf keeps clear of the boundary.
    if (part_.locate(part_.place_of(foot.position)).cell.kind() == Cell::uniform) return false;
    const Vector3 nudge = 0.03 * part_.tolerance_ * foot.normal;
    if (part_.contains(foot.position + nudge) != part_.contains(foot.position - nudge)) {
      take(foot.position, 0);
      return true;
    }
    const double step = 0.9 * part_.tolerance_;
    const Vector3 away = (dot(foot.position - point_, foot.normal) < 0 ? -1 : 1) * foot.normal;
    const auto change = part_.first_change(foot.position - step * away, away, 2 * step);
    const std::optional<Vector3> found = change ? change->point : part_.on_thin_wall(foot.position);
    if (found) take(*found, 0);
    return found.has_value();
  }

  void take(const Vector3& point, std::uint32_t face) {
    if (!(squared(point - point_) < limit_ * limit_)) return;
    limit_ = norm(point - point_);
    best_ = {limit_, point, {face}, face != 0};
    // Skips the boxes that cannot improve the distance by more than its allowed error.
    reach_ = (limit_ - 0.1 * part_.tolerance_) / (1 + slack_);
  }

  const Part& part_;
  const PartLayout& layout_;
  const Vector3& point_;
  double slack_;
  double limit_;
  double reach_;
  std::optional<Nearest> best_;
};

std::optional<Vector3> Part::on_thin_wall(const Vector3& point) const {
  const Cell cell = locate(place_of(point)).cell;
  if (cell.kind() != Cell::leaf) return std::nullopt;
  const Leaf& leaf = layout_.leaves[cell.number()];
  for (const Carrier& carrier : layout_.carriers_of(leaf)) {
    if (!carrier.is_trimmed && !layout_.rules_show_walls) continue;
    Vector3 gradient;
    const double value = layout_.polynomials[carrier.polynomial].at(point, gradient);
    if (!(std::abs(value) < 0.4 * tolerance_ * norm(gradient))) continue;
    // The rule knows only the carrier's own zeros, and the wall's other side may lie in between.
    const Vector3 zero = point - value / squared(gradient) * gradient;
    if (carrier.is_trimmed ? layout_.decide(carrier.face, zero) != 0
                           : layout_.turns_on(leaf.side, carrier.polynomial, zero))
      return zero;
  }
  return std::nullopt;
}

std::uint32_t Part::face_near(const Vector3& point) const {
  const std::size_t first_arc = layout_.round_faces.size() + layout_.tiles.size();
  std::uint32_t face = 0;
  double reach = 2 * layout_.size;
  features_.visit_near(point, reach, [&](std::size_t k) {
    if (k < first_arc) return;
    const Arc& arc = layout_.arcs[k - first_arc];
    const double distance = norm(arc.nearest_to(point) - point);
    if (distance < reach) std::tie(reach, face) = std::pair(distance, arc.face);
  });
  return face;
}

std::optional<Part::Nearest> Part::nearest_tile(const Vector3& point, double reach,
                                                Detail detail) const {
  std::optional<Nearest> found =
      TileSearch(*this, point, reach, detail == Detail::point ? 0 : usual_slack).run();
  if (!found) return found;
  const Cell cell = locate(place_of(found->point)).cell;
  const Site site = cell.kind() == Cell::leaf
                        ? site_in(layout_.leaves[cell.number()], found->point, none)
                        : Site();
  found->site.normal = site.normal;
  if (!found->is_on_edge) found->site.face = site.face != 0 ? site.face : face_near(found->point);
  return found;
}

}  // namespace tacit::solid
