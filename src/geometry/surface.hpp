#pragma once

#include "geometry/bounds.hpp"
#include "geometry/nurbs.hpp"

#include <cstdint>

/// The surfaces of CAD models in doubles, with the parameters that ISO 10303-42 gives them, except
/// that v runs along the slant of a cone.
namespace tacit {

/// The map p -> origin + scale (p[0] axes[0] + p[1] axes[1] + p[2] axes[2]).
struct Frame {
  Vector3 origin{};
  Matrix3 axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  double scale = 1;

  [[nodiscard]] Vector3 turn(const Vector3& vector) const {
    return scale * transposed_times(axes, vector);
  }
  [[nodiscard]] Vector3 apply(const Vector3& point) const { return origin + turn(point); }
  [[nodiscard]] Tangents apply(const Tangents& local) const {
    return {apply(local.position), {turn(local.along[0]), turn(local.along[1])}};
  }
  /// A box around the image.
  [[nodiscard]] Bounds apply(const Bounds& box) const {
    Bounds image;
    for (std::size_t k = 0; k < 8; ++k)
      image.add(apply(Vector3{((k & 1) != 0 ? box.high : box.low)[0],
                              ((k & 2) != 0 ? box.high : box.low)[1],
                              ((k & 4) != 0 ? box.high : box.low)[2]}));
    return image;
  }
  [[nodiscard]] bool is_mirror() const { return scale * determinant(axes) < 0; }

  void fields(auto& archive) { archive(origin, axes, scale); }
};

/// The curve that a surface sweeps. Its frame is orthonormal.
struct Curve {
  enum class Kind : std::uint8_t {
    line,      ///< along the frame's third axis
    ellipse,   ///< with `radii` along the first two axes
    parabola,  ///< (t^2 / (4 radii[0]), t)
    nurbs,
  };
  Kind kind = Kind::line;
  Frame frame;
  std::array<double, 2> radii{};
  Nurbs nurbs;

  /// Only the first derivative counts.
  [[nodiscard]] Tangents at(double t) const;

  void fields(auto& archive) { archive(kind, frame, radii, nurbs); }
};

/// The analytic kinds lie about the third axis of an orthonormal frame, and an extrusion along it.
struct Surface {
  enum class Kind : std::uint8_t {
    plane,
    cylinder,
    cone,
    sphere,
    torus,
    nurbs,
    extrusion,
    revolution,
    other,  ///< `nurbs` is near it, if it has poles
  };
  Kind kind = Kind::other;
  Frame frame;
  double radius = 0;
  double second = 0;  ///< a cone's half angle, or a torus's minor radius
  Nurbs nurbs;
  Curve curve;

  [[nodiscard]] const char* kind_name() const {
    constexpr std::array names{"plane",   "cylinder",  "cone",       "sphere", "torus",
                               "bspline", "extrusion", "revolution", "other"};
    return names.at(static_cast<std::size_t>(kind));
  }
  [[nodiscard]] bool is_straight_along_v() const {
    return kind == Kind::plane || kind == Kind::cylinder || kind == Kind::cone ||
           kind == Kind::extrusion;
  }
  [[nodiscard]] bool can_be_evaluated() const {
    return kind != Kind::other || !nurbs.poles.empty();
  }
  [[nodiscard]] Tangents at(const Parameters& parameters) const;
  /// The spline whose knots lie along a parameter, and the direction in it. Null if there is none.
  [[nodiscard]] std::pair<const Nurbs*, std::size_t> spline_along(std::size_t axis) const;

  void fields(auto& archive) { archive(kind, frame, radius, second, nurbs, curve); }
};

}  // namespace tacit
