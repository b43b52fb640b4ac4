#pragma once

#include "geometry/surfaces/nurbs.hpp"
#include "geometry/surfaces/primitive.hpp"

#include <cstdint>
#include <utility>

/// The surfaces of CAD models in doubles, with the parameters that ISO 10303-42 gives them, except
/// that v runs along the slant of a cone.
namespace tacit {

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

  void fields(auto& archive) { archive(kind, frame, radii, nurbs); }
};

/// The frame is orthonormal. A revolution turns `curve` about its third axis, and an extrusion
/// moves it along that. For the kind `other`, `nurbs` is near the surface, if it has poles.
struct Surface : Primitive {
  Nurbs nurbs;
  Curve curve;

  [[nodiscard]] const char* kind_name() const {
    constexpr std::array names{"plane",   "cone",      "torus",      "cylinder", "sphere",
                               "bspline", "extrusion", "revolution", "other"};
    return names.at(static_cast<std::size_t>(kind));
  }
  [[nodiscard]] bool is_straight_along_v() const {
    return kind == Kind::plane || kind == Kind::cylinder || kind == Kind::cone ||
           kind == Kind::extrusion;
  }
  /// Whether a parameter is an angle of a circle or an ellipse.
  [[nodiscard]] bool is_angle(std::size_t axis) const;
  [[nodiscard]] bool can_be_evaluated() const {
    return kind != Kind::other || !nurbs.poles.empty();
  }
  [[nodiscard]] Tangents at(const Parameters& parameters) const;
  /// The spline whose knots lie along a parameter, and the direction in it. Null if there is none.
  [[nodiscard]] std::pair<const Nurbs*, std::size_t> spline_along(std::size_t axis) const;

  void fields(auto& archive) { archive(kind, frame, radius, second, nurbs, curve); }
};

}  // namespace tacit
