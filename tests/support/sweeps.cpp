#include "support/sweeps.hpp"

#include "geometry/nets/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace tacit::testing {
namespace {

constexpr double whole_turn = 2 * std::numbers::pi;

Face swept_face(SurfaceKind kind, const Frame& frame, Extent extent, double radius = 0,
                double second = 0) {
  if (extent[1] < extent[0]) std::swap(extent[0], extent[1]);
  if (extent[3] < extent[2]) std::swap(extent[2], extent[3]);
  Face face;
  static_cast<Primitive&>(face.surface) = {kind, frame, radius, second};
  face.extent = extent;
  return face;
}

Face flat_face(const Frame& frame, const std::vector<Outline>& outlines) {
  Face face = swept_face(SurfaceKind::plane, frame, {});
  Bounds box;
  for (const Outline& outline : outlines) {
    Loop& loop = face.loops.emplace_back();
    for (const Stroke& stroke : outline) {
      loop.push_back({stroke.nurbs(), {0, 1}});
      for (const auto& [u, v, unused, weight] : loop.back().curve.poles) box.add(Vector3{u, v, 0});
    }
  }
  face.extent = {box.low[0], box.high[0], box.low[1], box.high[1]};
  return face;
}

/// The tensor product of two curves, with `place(a, b)` for the control point of two of theirs.
template <class Place>
Face spline_face(const Nurbs& first, const Nurbs& second, Place place) {
  Face face = swept_face(SurfaceKind::nurbs, {}, {0, 1, 0, 1});
  face.surface.nurbs = {
      {first.degrees[0], second.degrees[0]}, {first.knots[0], second.knots[0]}, {}, {}};
  for (const auto& a : first.poles) {
    for (const auto& b : second.poles) {
      const Vector3 point = place(a, b);
      face.surface.nurbs.poles.push_back({point[0], point[1], point[2], a[3] * b[3]});
    }
  }
  return face;
}

Frame upright_at(Planar origin, Planar ahead) {
  const Vector3 x{ahead.real(), ahead.imag(), 0};
  return {{origin.real(), origin.imag(), 0}, {x, Vector3{0, 0, 1}, cross(x, {0, 0, 1})}};
}

Face extruded_wall(const Stroke& stroke, double height, bool as_splines) {
  if (as_splines)
    return spline_face(stroke.nurbs(), Stroke{Stroke::Kind::line, 0, height}.nurbs(),
                       [](const auto& a, const auto& b) {
                         return Vector3{a[0], a[1], b[0]};
                       });
  if (stroke.kind == Stroke::Kind::line) {
    const double size = std::abs(stroke.to - stroke.from);
    return swept_face(SurfaceKind::plane, upright_at(stroke.from, (stroke.to - stroke.from) / size),
                      {0, size, 0, height});
  }
  if (stroke.kind == Stroke::Kind::arc) {
    const double start = std::arg(stroke.from - stroke.pivot);
    return swept_face(SurfaceKind::cylinder, {{stroke.pivot.real(), stroke.pivot.imag(), 0}},
                      {start, start + stroke.sweep, 0, height},
                      std::abs(stroke.from - stroke.pivot));
  }
  Face face = swept_face(SurfaceKind::extrusion, {}, {0, 1, 0, height});
  face.surface.curve = {Curve::Kind::nurbs, {}, {}, stroke.nurbs()};
  return face;
}

/// The outlines of a disc, of a ring, or of a sector of either.
std::vector<Outline> ring_outlines(double inner, double outer, double angle) {
  const Stroke rim = Stroke::arc(0, outer, 0, angle);
  const Stroke hole = Stroke::arc(0, inner, angle, -angle);
  if (angle == whole_turn)
    return inner > 0 ? std::vector<Outline>{{rim}, {hole}} : std::vector<Outline>{{rim}};
  Outline outline{
      {Stroke::Kind::line, hole.to, rim.from}, rim, {Stroke::Kind::line, rim.to, hole.from}};
  if (inner > 0) outline.push_back(hole);
  return {outline};
}

Face turned_wall(const Stroke& stroke, double angle, bool as_splines) {
  if (as_splines)
    return spline_face(Stroke::arc(0, 1, 0, angle).nurbs(), stroke.nurbs(),
                       [](const auto& a, const auto& b) {
                         return Vector3{a[0] * b[0], a[1] * b[0], b[1]};
                       });
  if (stroke.kind == Stroke::Kind::line) {
    const Frame frame{{0, 0, stroke.from.imag()}};
    const Planar step = stroke.to - stroke.from;
    if (step.imag() == 0)
      return flat_face(frame, ring_outlines(std::min(stroke.from.real(), stroke.to.real()),
                                            std::max(stroke.from.real(), stroke.to.real()), angle));
    return swept_face(step.real() == 0 ? SurfaceKind::cylinder : SurfaceKind::cone, frame,
                      {0, angle, 0, std::copysign(std::abs(step), step.imag())}, stroke.from.real(),
                      step.real() / step.imag());
  }
  if (stroke.kind == Stroke::Kind::arc && stroke.pivot.real() >= 0) {
    const Frame frame{{0, 0, stroke.pivot.imag()}};
    const auto [radius, start] =
        std::pair(std::abs(stroke.from - stroke.pivot), std::arg(stroke.from - stroke.pivot));
    const Extent extent{0, angle, start, start + stroke.sweep};
    return stroke.pivot.real() == 0
               ? swept_face(SurfaceKind::sphere, frame, extent, radius)
               : swept_face(SurfaceKind::torus, frame, extent, stroke.pivot.real(), radius);
  }
  Face face = swept_face(SurfaceKind::revolution, {}, {0, angle, 0, 1});
  face.surface.curve = {Curve::Kind::nurbs, {}, {}, stroke.nurbs()};
  for (std::array<double, 4>& pole : face.surface.curve.nurbs.poles) std::swap(pole[1], pole[2]);
  return face;
}

/// From a point at a height over a profile's plane, to its region.
double distance_to_cap(const Profile& profile, Planar point, double height) {
  return std::hypot(profile.contains(point) ? 0 : profile.distance(point), height);
}

void add_rounded_box(std::vector<Face>& faces, const Vector3& half, double radius) {
  const Extent quarter{0, whole_turn / 4, 0, whole_turn / 4};
  const auto axis = [](std::size_t k) { return Frame().axes.at(k % 3); };
  for (std::size_t k = 0; k < 3; ++k) {
    const auto [a, b, c] = std::array{half[k], half[(k + 1) % 3], half[(k + 2) % 3]};
    for (const double s : {-1.0, 1.0}) {
      faces.push_back(swept_face(
          SurfaceKind::plane, {s * (c + radius) * axis(k + 2), {axis(k), axis(k + 1), axis(k + 2)}},
          {-a, a, -b, b}));
      for (const double t : {-1.0, 1.0}) {
        const Vector3 middle = s * a * axis(k) + t * b * axis(k + 1);
        const Matrix3 axes{s * axis(k), t * axis(k + 1), s * t * axis(k + 2)};
        faces.push_back(
            swept_face(SurfaceKind::cylinder, {middle, axes}, {0, quarter[1], -c, c}, radius));
        if (k > 0) continue;
        faces.push_back(
            swept_face(SurfaceKind::sphere, {middle + c * axes[2], axes}, quarter, radius));
        faces.push_back(swept_face(SurfaceKind::sphere, {middle - c * axes[2], axes},
                                   {0, quarter[1], -quarter[3], 0}, radius));
      }
    }
  }
}

}  // namespace

KnownShape extruded(const Profile& profile, double height, bool as_splines) {
  KnownShape shape{{flat_face({}, profile.outlines), flat_face({{0, 0, height}}, profile.outlines)},
                   {},
                   height * profile.moment(0)};
  for (const Outline& outline : profile.outlines) {
    for (const Stroke& stroke : outline)
      shape.faces.push_back(extruded_wall(stroke, height, as_splines));
  }
  shape.distance = [profile, height](const Vector3& p) {
    const Planar point(p[0], p[1]);
    const double across = (profile.contains(point) ? -1 : 1) * profile.distance(point);
    const double along = std::max(-p[2], p[2] - height);
    return across > 0 && along > 0 ? std::hypot(across, along) : std::max(across, along);
  };
  return shape;
}

KnownShape turned(const Profile& profile, double angle, bool as_splines) {
  KnownShape shape{{}, {}, angle * profile.moment(1)};
  for (const Outline& outline : profile.outlines) {
    for (const Stroke& stroke : outline) {
      if (!is_on_axis(stroke)) shape.faces.push_back(turned_wall(stroke, angle, as_splines));
    }
  }
  const std::vector<Planar> caps =
      angle < whole_turn ? std::vector<Planar>{1, std::polar(1.0, angle)} : std::vector<Planar>();
  for (const Planar ahead : caps)
    shape.faces.push_back(flat_face(upright_at(0, ahead), profile.outlines));
  shape.distance = [profile, angle, caps](const Vector3& p) {
    const Planar around(p[0], p[1]);
    const Planar point(std::max(std::abs(around), 1e-14), p[2]);  // off the outline along the axis
    const bool is_beside = std::abs(std::arg(around * std::polar(1.0, -angle / 2))) <= angle / 2;
    double least = is_beside ? profile.distance(point, true) : HUGE_VAL;
    for (const Planar ahead : caps) {
      const Planar own = around * std::conj(ahead);
      least = std::min(least, distance_to_cap(profile, {own.real(), p[2]}, own.imag()));
    }
    return is_beside && profile.contains(point) ? -least : least;
  };
  return shape;
}

KnownShape rounded_box(const Vector3& half_sides, double radius, double wall) {
  // By Steiner's formula.
  const auto volume_within = [a = half_sides[0], b = half_sides[1], c = half_sides[2]](double r) {
    return 8 * (a * b * c + (a * b + b * c + c * a) * r) +
           whole_turn * r * r * (a + b + c + 2 * r / 3);
  };
  KnownShape shape{{}, {}, volume_within(radius) - (wall > 0 ? volume_within(radius - wall) : 0)};
  add_rounded_box(shape.faces, half_sides, radius);
  if (wall > 0) add_rounded_box(shape.faces, half_sides, radius - wall);
  shape.distance = [=](const Vector3& p) {
    const Vector3 past = mapped(p, [](double x) { return std::abs(x); }) - half_sides;
    const double outer = norm(mapped(past, [](double x) { return std::max(x, 0.0); })) +
                         std::min(std::ranges::max(past), 0.0) - radius;
    return wall > 0 ? std::max(outer, -outer - wall) : outer;
  };
  return shape;
}

}  // namespace tacit::testing
