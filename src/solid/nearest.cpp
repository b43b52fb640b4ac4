// The nearest point of a boundary is on an edge, or it is the foot of a perpendicular. The surface
// of a face reaches past the face, so a foot counts only if the side changes close to it.

#include "solid/body.hpp"

#include <tuple>

namespace tacit::solid {
namespace {

struct Foot {
  Vector3 point;
  Vector3 normal;  ///< of length 1, either way
};

Foot foot_on(const Round& surface, const Vector3& point) {
  const Vector3& axis = surface.axis;
  const double height = dot(point - surface.origin, axis);
  if (surface.kind == Round::Kind::plane) return {point - height * axis, axis};
  const Vector3 across = point - surface.origin - height * axis;
  const double out = norm(across);
  const Vector3 outward =
      out > 1e-14 * std::abs(height) ? 1 / out * across : perpendicular_to(axis);
  if (surface.kind == Round::Kind::cone) {
    const double scale = 1 / std::sqrt(1 + surface.second * surface.second);
    const Vector3 normal = scale * (outward - surface.second * axis);
    return {point - scale * (out - surface.radius - surface.second * height) * normal, normal};
  }
  const Vector3 centre = surface.origin + surface.radius * outward;
  const double away = norm(point - centre);
  const Vector3 normal = away > 0 ? 1 / away * (point - centre) : axis;
  return {centre + surface.second * normal, normal};
}

/// Newton's step toward the foot, within the tangent plane at a zero of f.
Vector3 step_toward_foot(const Quartic& f, const Vector3& point, const Vector3& zero, double size) {
  // The gradient that a projection leaves is from before its last move, and would swamp the nudges.
  Vector3 gradient;
  f.at(zero, gradient);
  const Vector3 offset = point - zero;
  const Vector3 x = perpendicular_to(gradient);
  const Vector3 y = 1 / norm(gradient) * cross(gradient, x);
  const double nudge = 1e-5 * size;
  const double lever = dot(offset, gradient) / squared(gradient) / nudge;
  Vector3 beside_x;
  Vector3 beside_y;
  f.at(zero + nudge * x, beside_x);
  f.at(zero + nudge * y, beside_y);
  double xx = 1 + lever * dot(beside_x, x);
  double yy = 1 + lever * dot(beside_y, y);
  const double xy = lever * dot(beside_x, y);
  // Near a centre of curvature the distance is flat or concave. The step is then damped, and the
  // more so the farther it has to go, since past its face a fit may lead anywhere.
  const double a = dot(offset, x);
  const double b = dot(offset, y);
  const double floor = std::clamp(2 * std::sqrt((a * a + b * b) / squared(offset)), 0.02, 1.0);
  const double least = (xx + yy - std::sqrt((xx - yy) * (xx - yy) + 4 * xy * xy)) / 2;
  xx += std::max(0.0, floor - least);
  yy += std::max(0.0, floor - least);
  return 1 / (xx * yy - xy * xy) * ((yy * a - xy * b) * x + (xx * b - xy * a) * y);
}

/// Descends from the tile's start, and stops soon after it has left the tile. A tile is nearly
/// flat, so a step that turns the gradient far has left it for another sheet of f, and is
/// shortened.
std::optional<Foot> foot_on(const Tile& tile, const Quartic& f, const Vector3& point,
                            double tolerance) {
  constexpr double least_cosine = 0.5;
  const double size = tile.box.diagonal();
  const double accuracy = 0.1 * tolerance;
  Bounds room = tile.box;
  room.add(tile.start);
  room = room.widened(size / 4);
  Vector3 zero = tile.start;
  Vector3 gradient;
  if (!f.project(zero, gradient, accuracy)) return std::nullopt;
  const Vector3 normal = 1 / norm(gradient) * gradient;
  for (int count = 0; count < 40 && (count < 2 || room.contains(zero)); ++count) {
    Vector3 step = step_toward_foot(f, point, zero, size);
    const double distance = norm(point - zero);
    if (dot(step, point - zero) < distance * (0.001 * distance + 0.05 * tolerance)) break;
    step = std::min(1.0, 0.6 * size / norm(step)) * step;
    bool is_nearer = false;
    for (int tries = 0; tries < 5 && !is_nearer; ++tries, step = 0.3 * step) {
      Vector3 next = zero + step;
      Vector3 next_gradient;
      is_nearer = f.project(next, next_gradient, accuracy) && norm(point - next) < distance &&
                  dot(next_gradient, normal) > least_cosine * norm(next_gradient);
      if (is_nearer) std::tie(zero, gradient) = std::pair(next, next_gradient);
    }
    if (!is_nearer) break;
  }
  return Foot{zero, 1 / norm(gradient) * gradient};
}

}  // namespace

class Body::Search {
 public:
  Search(const Body& body, const Vector3& point, double reach)
      : body_(body), layout_(body.layout_), point_(point), limit_(reach), reach_(reach) {}

  std::optional<Nearest> run() {
    if (!layout_.tiles.empty() && layout_.box.contains(point_)) offer_projections(point_);
    body_.features_.visit_near(point_, reach_, [this](std::size_t feature) { visit(feature); });
    return best_;
  }

 private:
  /// Those of a point onto the carriers of its own leaf, which are the most accurate there.
  void offer_projections(const Vector3& point) {
    const Cell cell = body_.locate(body_.place_of(point)).cell;
    if (cell.kind() != Cell::leaf) return;
    const Leaf& leaf = layout_.leaves[cell.number()];
    for (const Carrier& carrier :
         std::span(layout_.carriers).subspan(leaf.first_carrier, leaf.carrier_count)) {
      Vector3 zero = point;
      Vector3 gradient;
      if (layout_.polynomials[carrier.polynomial].project(zero, gradient, 0.1 * body_.tolerance_))
        offer({zero, 1 / norm(gradient) * gradient}, layout_.box);
    }
  }

  void visit(std::size_t k) {
    if (k < layout_.round_faces.size()) {
      offer(foot_on(layout_.round_faces[k].surface, point_), layout_.round_faces[k].box);
      return;
    }
    k -= layout_.round_faces.size();
    if (k < layout_.tiles.size()) {
      const Tile& tile = layout_.tiles[k];
      const auto foot =
          foot_on(tile, layout_.polynomials[tile.polynomial], point_, body_.tolerance_);
      if (!foot || !(squared(foot->point - point_) < limit_ * limit_)) return;
      if (!offer(*foot, layout_.box)) offer_projections(foot->point);
      return;
    }
    const Arc& arc = layout_.arcs[k - layout_.tiles.size()];
    take(arc.nearest_to(point_), arc.face);
  }

  /// Takes the boundary that the normal meets close to a foot, which is the foot itself unless a
  /// neighbour's surface stands in for it. Returns whether there is any.
  bool offer(const Foot& foot, const Bounds& box) {
    if (!(squared(foot.point - point_) < limit_ * limit_) || !box.contains(foot.point))
      return false;
    // A cell without a leaf keeps clear of the boundary.
    if (body_.locate(body_.place_of(foot.point)).cell.kind() == Cell::uniform) return false;
    const Vector3 nudge = 0.03 * body_.tolerance_ * foot.normal;
    if (body_.contains(foot.point + nudge) != body_.contains(foot.point - nudge)) {
      take(foot.point, 0);
      return true;
    }
    const double step = 0.9 * body_.tolerance_;
    const Vector3 away = (dot(foot.point - point_, foot.normal) < 0 ? -1 : 1) * foot.normal;
    const auto change = body_.first_change(foot.point - step * away, away, 2 * step);
    const std::optional<Vector3> found = change ? change->point : body_.on_thin_wall(foot.point);
    if (found) take(*found, 0);
    return found.has_value();
  }

  void take(const Vector3& point, std::uint32_t face) {
    if (!(squared(point - point_) < limit_ * limit_)) return;
    limit_ = norm(point - point_);
    best_ = {limit_, point, face};
    // What cannot improve the distance by more than it may be off is not looked at.
    reach_ = (limit_ - 0.1 * body_.tolerance_) / 1.006;
  }

  const Body& body_;
  const BodyLayout& layout_;
  const Vector3& point_;
  double limit_;
  double reach_;
  std::optional<Nearest> best_;
};

std::optional<Body::Nearest> Body::nearest(const Vector3& point, double reach) const {
  return Search(*this, point, reach).run();
}

}  // namespace tacit::solid
