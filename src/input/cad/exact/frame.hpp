#pragma once

#include "geometry/nets/frame.hpp"

#include <tacit/polynomial.hpp>

/// The points and the maps of the geometry core in rationals, and their ways from and to doubles.
namespace tacit::cad {

using Point = VectorOf<Rational>;

/// The decimals that the doubles were read from.
[[nodiscard]] Point exact(const Vector3& point);
[[nodiscard]] Vector3 rounded(const std::array<Rational, 3>& point);

/// Exact if the root is rational, and otherwise good to 128 bits.
[[nodiscard]] Rational square_root(const Rational& x);

/// Both to 128 bits.
[[nodiscard]] Rational pi_value();
[[nodiscard]] Rational tangent(const Rational& angle);

/// The unit vector to that precision. Throws `ArgumentError` for zero.
[[nodiscard]] Point unit(const Point& direction);

/// The sine of the angle between two directions.
[[nodiscard]] double tilt(const Point& a, const Point& b);

/// A fraction with a small denominator if one is within rounding error of x, and else x rounded
/// to 14 decimal places. For numbers of about the size of 1.
[[nodiscard]] Rational tidy(double x);

/// Its `scale` is always 1: the axes hold any other.
using ExactFrame = FrameOf<Rational>;

/// An exact map that stands for another one.
struct RoundedFrame : ExactFrame {
  double axis_error = 0;  ///< the Frobenius norm of the difference of their axes
  double origin_error = 0;
};

[[nodiscard]] ExactFrame scaling(const Rational& factor);

/// With exactly orthogonal axes of equal length, so that circles stay circles. The third axis is
/// chosen first and alone: it is kept if it is a rational unit vector, as most axes are.
[[nodiscard]] RoundedFrame orthogonal_frame(const Frame& frame);

/// With the third axis in the frame's direction as nearly as decimals go, and the other two
/// exactly perpendicular to it. That is all that a plane, a line or an extrusion needs.
[[nodiscard]] RoundedFrame perpendicular_frame(const Frame& frame);

/// With no entry much longer than a double.
[[nodiscard]] RoundedFrame shortened(const ExactFrame& frame);
[[nodiscard]] Frame rounded(const ExactFrame& frame);

/// Throws `ArgumentError` for a singular map.
[[nodiscard]] ExactFrame inverse_of(const ExactFrame& frame);

/// Whether the axes are orthonormal to 12 digits.
[[nodiscard]] bool is_nearly_rigid(const ExactFrame& frame);
/// A bound on the factor by which the map lengthens a vector.
[[nodiscard]] double stretch_of(const ExactFrame& frame);
/// A bound on how far apart two maps take a point within `reach` of the origin.
[[nodiscard]] double distance_between(const ExactFrame& a, const ExactFrame& b, double reach);

/// The rational similarity that stands for one of the kernel's. Its `origin_error` is set too.
[[nodiscard]] RoundedFrame rounded_placement(const Frame& placement);

}  // namespace tacit::cad
