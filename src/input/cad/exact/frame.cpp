#include "input/cad/exact/frame.hpp"

#include "algebra/arithmetic/big_float.hpp"
#include "algebra/arithmetic/doubles.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace tacit::cad {
namespace {

/// Files state directions to 12 digits or more. Within this, a simple fraction was meant.
constexpr double frame_noise = 1e-12;

constexpr mp_bitcnt_t bits = 128;

/// What `compute` leaves in a float of that precision.
template <class Compute>
Rational by_mpfr(Compute compute) {
  FloatVector x(1, bits);
  compute(x[0]);
  Rational result;
  mpfr_get_q(result.get_mpq_t(), x[0]);
  mpfr_free_cache();
  return result;
}

std::size_t largest_coordinate(const Vector3& v) {
  return static_cast<std::size_t>(
      std::ranges::max_element(v, {}, [](double x) { return std::abs(x); }) - v.begin());
}

/// A rational unit vector near v, through the stereographic projection from the far pole.
Point unit_vector(const Vector3& v) {
  const std::size_t pole = largest_coordinate(v);
  const Rational a = tidy(v.at((pole + 1) % 3) / (1 + std::abs(v.at(pole))));
  const Rational b = tidy(v.at((pole + 2) % 3) / (1 + std::abs(v.at(pole))));
  const Rational scale = 2 / (1 + a * a + b * b);
  Point unit;
  unit.at(pole) = (v.at(pole) < 0 ? -1 : 1) * (scale - 1);
  unit.at((pole + 1) % 3) = scale * a;
  unit.at((pole + 2) % 3) = scale * b;
  return unit;
}

/// A rational unit vector perpendicular to the unit vector z: a column of the reflection that
/// exchanges z with a coordinate axis.
Point perpendicular_unit(const Point& z, std::size_t pole) {
  Point mirror = z;
  mirror.at(pole) += sgn(z.at(pole));
  Point axis;
  axis.at((pole + 1) % 3) = 1;
  return axis - 2 * dot(axis, mirror) / squared(mirror) * mirror;
}

double axis_distance(const MatrixOf<Rational>& axes, const Frame& frame) {
  Rational sum = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    // The kernel's normalization changes the last digit, which is no error of the exact frame.
    Point written = exact(frame.axes.at(k));
    for (Rational& x : written) x = nearest_multiple(x, power_of_ten(-15));
    sum += squared(axes.at(k) - shortest_decimal(frame.scale) * written);
  }
  return std::sqrt(sum.get_d());
}

}  // namespace

Rational pi_value() {
  return by_mpfr([](mpfr_ptr x) { mpfr_const_pi(x, MPFR_RNDN); });
}

Rational tangent(const Rational& angle) {
  if (abs(angle) > 4) throw ArgumentError("the angle of a cone is out of range");
  return by_mpfr([&](mpfr_ptr x) {
    mpfr_set_q(x, angle.get_mpq_t(), MPFR_RNDN);
    mpfr_tan(x, x, MPFR_RNDN);
  });
}

Point exact(const Vector3& point) { return mapped(point, shortest_decimal); }

Vector3 rounded(const std::array<Rational, 3>& point) {
  return {point[0].get_d(), point[1].get_d(), point[2].get_d()};
}

Rational square_root(const Rational& x) {
  if (x < 0) throw ArgumentError("a length is imaginary");
  return Rational(sqrt(Integer(x.get_num() * x.get_den() << 2 * bits))) / (x.get_den() << bits);
}

Point unit(const Point& direction) {
  if (direction == Point{}) throw ArgumentError("a direction is zero");
  return direction / square_root(squared(direction));
}

double tilt(const Point& a, const Point& b) {
  if (a == Point{} || b == Point{}) throw ArgumentError("a direction is zero");
  return std::sqrt(Rational(squared(cross(a, b)) / squared(a) / squared(b)).get_d());
}

Rational tidy(double x) {
  const Rational value = shortest_decimal(x);
  constexpr int most_denominator = 1000;
  for (int denominator = 1; denominator <= most_denominator; ++denominator) {
    if (std::abs(std::remainder(x * denominator, 1.0)) <= frame_noise * denominator) {
      return nearest_multiple(value, Rational(1, denominator));
    }
  }
  return nearest_multiple(value, power_of_ten(-14));
}

RoundedFrame orthogonal_frame(const Frame& frame) {
  const Point z = unit_vector(frame.axes[2]);
  const Point first = perpendicular_unit(z, largest_coordinate(frame.axes[2]));
  const Point second = cross(z, first);
  const Point wanted = exact(frame.axes[0]);
  const Point turn = unit_vector({dot(wanted, first).get_d(), dot(wanted, second).get_d(), 0});
  const Point x = turn[0] * first + turn[1] * second;
  const Point y = cross(z, x);
  const Rational scale = tidy(frame.scale);
  const int handedness = sgn(dot(y, exact(frame.axes[1])));
  RoundedFrame result{{exact(frame.origin), {scale * x, handedness * scale * y, scale * z}}};
  result.axis_error = axis_distance(result.axes, frame);
  return result;
}

RoundedFrame perpendicular_frame(const Frame& frame) {
  const Vector3& direction = frame.axes[2];
  const double length = std::abs(direction.at(largest_coordinate(direction)));
  RoundedFrame result{{exact(frame.origin)}};
  Point& z = result.axes[2];
  for (std::size_t k = 0; k < 3; ++k) z.at(k) = tidy(direction.at(k) / length) * tidy(length);
  for (std::size_t k = 0; k < 2; ++k) {
    const Point near = mapped(frame.axes.at(k), tidy);
    result.axes.at(k) = near - dot(near, z) / squared(z) * z;
  }
  result.axis_error = axis_distance(result.axes, frame);
  return result;
}

ExactFrame scaling(const Rational& factor) {
  return {{}, {{{factor, 0, 0}, {0, factor, 0}, {0, 0, factor}}}};
}

ExactFrame inverse_of(const ExactFrame& frame) {
  std::optional<ExactFrame> inverse = frame.inverse();
  if (!inverse) throw ArgumentError("a placement is singular");
  return std::move(*inverse);
}

bool is_nearly_rigid(const ExactFrame& frame) {
  const MatrixOf<Rational>& axes = frame.axes;
  for (std::size_t k = 0; k < 3; ++k) {
    if (abs(squared(axes.at(k)) - 1) > 4 * frame_noise ||
        abs(dot(axes.at(k), axes.at((k + 1) % 3))) > 4 * frame_noise)
      return false;
  }
  return true;
}

/// Gershgorin's bound on the eigenvalues of the Gram matrix.
double stretch_of(const ExactFrame& frame) {
  double most = 0;
  for (const Point& a : frame.axes) {
    double sum = 0;
    for (const Point& b : frame.axes) sum += std::abs(dot(rounded(a), rounded(b)));
    most = std::max(most, sum);
  }
  return std::sqrt(most);
}

double distance_between(const ExactFrame& a, const ExactFrame& b, double reach) {
  double sum = 0;
  for (std::size_t k = 0; k < 3; ++k) sum += squared(rounded(a.axes.at(k) - b.axes.at(k)));
  return length(rounded(a.origin - b.origin)) + std::sqrt(sum) * reach;
}

RoundedFrame shortened(const ExactFrame& frame) {
  const auto shorten = [](Point& point) {
    const double size = length(rounded(point));
    for (Rational& x : point) {
      if (mpz_sizeinbase(x.get_den_mpz_t(), 2) > 80)
        x = nearest_multiple(x, power_of_ten(std::lround(std::log10(size + 1e-20)) - 15));
    }
  };
  RoundedFrame result{frame};
  for (Point& axis : result.axes) shorten(axis);
  result.axis_error = distance_between(result, frame, 1);
  shorten(result.origin);
  result.origin_error = distance_between(result, frame, 0);
  return result;
}

Frame rounded(const ExactFrame& frame) {
  return {rounded(frame.origin), mapped(frame.axes, [](const Point& a) { return rounded(a); })};
}

/// A placement is a product of several, so its translation has rounding errors in its last digits.
RoundedFrame rounded_placement(const Frame& placement) {
  RoundedFrame frame = orthogonal_frame(placement);
  const double size = length(placement.origin);
  const Rational step = power_of_ten(size > 0 ? std::lround(std::log10(size)) - 14 : 0);
  for (Rational& x : frame.origin) {
    const Rational before = std::exchange(x, nearest_multiple(x, step));
    frame.origin_error += std::abs(Rational(before - x).get_d());
  }
  return frame;
}

}  // namespace tacit::cad
