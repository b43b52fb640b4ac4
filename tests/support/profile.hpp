#pragma once

#include "geometry/surfaces/nurbs.hpp"

#include <complex>
#include <cstdint>
#include <span>
#include <vector>

/// Regions of the plane whose distances are known in closed form.
namespace tacit::testing {

using Planar = std::complex<double>;

struct Stroke {
  enum class Kind : std::uint8_t { line, arc, parabola };

  Kind kind = Kind::line;
  Planar from;
  Planar to;
  Planar pivot{};    ///< the centre of an arc, or the middle control point of a parabola
  double sweep = 0;  ///< the angle of an arc, anticlockwise

  [[nodiscard]] static Stroke arc(Planar centre, double radius, double start, double sweep);

  /// For t from 0 to 1.
  [[nodiscard]] Planar at(double t) const;
  [[nodiscard]] Planar velocity(double t) const;
  [[nodiscard]] double distance(Planar point) const;
  /// Whether a point is between the stroke and its chord.
  [[nodiscard]] bool bulges_over(Planar point) const;
  /// The same curve in x and y, over the range from 0 to 1.
  [[nodiscard]] Nurbs nurbs() const;
};

/// A closed curve.
using Outline = std::vector<Stroke>;

/// A polygon's corner, which is rounded off from so far along its two sides.
struct Corner {
  Planar point;
  double setback = 0;
};

/// A setback is cut down to less than half of the shorter side.
[[nodiscard]] Outline rounded_polygon(std::span<const Corner> corners, Stroke::Kind blend);

/// What the first outline surrounds, less what the others do.
struct Profile {
  std::vector<Outline> outlines;

  [[nodiscard]] bool contains(Planar point) const;
  /// To the outlines. With `skips_axis`, lines along x = 0 do not count.
  [[nodiscard]] double distance(Planar point, bool skips_axis = false) const;
  /// The integral of x^power over the region.
  [[nodiscard]] double moment(int power) const;
  void shift(Planar offset);
};

[[nodiscard]] inline bool is_on_axis(const Stroke& stroke) {
  return stroke.kind == Stroke::Kind::line && stroke.from.real() == 0 && stroke.to.real() == 0;
}

}  // namespace tacit::testing
