#pragma once

#include "cad/faces.hpp"

#include <tacit/polynomial.hpp>

#include <array>

namespace tacit::cad {

using Point = std::array<Rational, 3>;

/// The decimals that the doubles were read from.
[[nodiscard]] Point exact(const Triple& triple);

/// A fraction with a small denominator if one is within rounding error of x, and else x rounded
/// to 14 decimal places. For numbers of about the size of 1.
[[nodiscard]] Rational tidy(double x);

/// An affine map with rational entries that stands for a frame.
struct ExactFrame {
  Point origin;
  std::array<Point, 3> axes;
  /// How far the axes are from the frame's: the Frobenius norm of the difference.
  double axis_error = 0;

  /// With exactly orthogonal axes of equal length, so that circles stay circles. The third axis is
  /// chosen first and alone: it is kept if it is a rational unit vector, as most axes are.
  [[nodiscard]] static ExactFrame orthogonal(const Frame& frame);

  /// With the third axis in the frame's direction as nearly as decimals go, and the other two
  /// exactly perpendicular to it. That is all that a plane, a line or an extrusion needs.
  [[nodiscard]] static ExactFrame perpendicular(const Frame& frame);

  [[nodiscard]] Point apply(const Point& local) const;
  /// The inverse of `apply`, for an orthogonal frame.
  [[nodiscard]] Point to_local(const Point& point) const;
};

}  // namespace tacit::cad
