#include "geometry/faces/primitive_face.hpp"

#include "algebra/arithmetic/error_bound.hpp"

#include <numbers>

namespace tacit {

std::optional<PrimitiveFace> PrimitiveFace::of(const Face& face, const Extent& extent,
                                               double overshoot) {
  constexpr double most_distortion = 1e-12;
  const Surface& surface = face.surface;
  if (!surface.is_primitive()) return std::nullopt;
  PrimitiveFace own;
  Frame frame = face.placement * surface.frame;
  own.unit_ = norm(frame.turn({0, 0, 1}));
  for (Vector3& axis : frame.axes) axis = frame.scale / own.unit_ * axis;
  frame.scale = 1;
  double distortion = 0;
  for (std::size_t k = 0; k < 3; ++k)
    distortion += norm(times(frame.axes, frame.axes.at(k)) - Frame().axes.at(k));
  if (!(distortion < most_distortion)) return std::nullopt;

  const bool is_plane = surface.kind == SurfaceKind::plane;
  const std::array is_angle{surface.is_angle(0), surface.is_angle(1)};
  for (std::size_t k = 0; k < 2; ++k) {
    const Range side{extent.at(2 * k), extent.at(2 * k + 1)};
    own.sides_.at(k) = is_angle.at(k) ? side : own.unit_ * side;
    if (is_angle.at(k) && side.radius() < std::numbers::pi)
      own.wedges_.at(k) = {std::cos(side.radius()), std::sin(side.radius())};
  }
  if (!is_plane) {
    const double c = std::cos(own.sides_[0].middle());
    const double s = std::sin(own.sides_[0].middle());
    frame.axes = {frame.turn({c, s, 0}), frame.turn({-s, c, 0}), frame.axes[2]};
  }
  own.shape_ = {surface.kind, frame, own.unit_ * surface.radius,
                (surface.kind == SurfaceKind::torus ? own.unit_ : 1) * surface.second};
  const Vector3 line = normalized({surface.slope(), 0, 1});
  own.slant_ = is_angle[1]
                   ? std::array{std::cos(own.sides_[1].middle()), std::sin(own.sides_[1].middle())}
                   : std::array{line[0], line[2]};
  own.side_ = face.is_reversed != surface.frame.is_mirror() ? -1 : 1;
  const double reach = is_plane      ? own.sides_[0].size() + own.sides_[1].size()
                       : is_angle[1] ? own.shape_.major_radius() + own.shape_.minor_radius()
                                     : std::abs(own.shape_.radius) + own.sides_[1].size();
  own.noise_ = distortion * reach + rounding_error(64, reach + norm(frame.origin));
  if (!is_plane && !(own.least_radius() >= -overshoot - own.noise_)) return std::nullopt;
  return own;
}

/// The least signed distance of the profile from the axis.
double PrimitiveFace::least_radius() const {
  if (!shape_.has_circular_profile()) return shape_.radius + (slant_[0] * sides_[1]).low;
  if (!(shape_.minor_radius() > 0 && shape_.major_radius() >= 0)) return -HUGE_VAL;
  double x = -slant_[0];
  double y = slant_[1];
  wedges_[1].clamp(x, y);
  return shape_.major_radius() + shape_.minor_radius() * (x * slant_[0] - y * slant_[1]);
}

double PrimitiveFace::length() const {
  if (shape_.kind == SurfaceKind::plane)
    return 2 * std::max(sides_[0].radius(), sides_[1].radius());
  const bool is_round = shape_.has_circular_profile();
  const double widest = is_round ? shape_.major_radius() + shape_.minor_radius()
                                 : shape_.radius + (slant_[0] * sides_[1]).high;
  return 2 * std::max(widest * sides_[0].radius(),
                      (is_round ? shape_.minor_radius() : 1) * sides_[1].radius());
}

bool PrimitiveFace::Wedge::clamp(double& x, double& y) const {
  if (std::abs(y) * cosine > x * sine) {
    x = cosine;
    y = std::copysign(sine, y);
    return true;
  }
  const double square = x * x + y * y;
  const double scale = square > 1e-280 ? 1 / std::sqrt(square) : 0;
  x = scale > 0 ? scale * x : 1;
  y *= scale;
  return false;
}

/// The profile keeps to one side of the axis, so all its points are nearest at the same angle.
PrimitiveFace::Nearest PrimitiveFace::nearest_on_revolution(const Vector3& own) const {
  double c = own[0];
  double s = own[1];
  bool is_on_border = wedges_[0].clamp(c, s);
  const double out = own[0] * c + own[1] * s - shape_.major_radius();
  const double along = out * slant_[0] + own[2] * slant_[1];
  Vector3 profile{};
  if (shape_.has_circular_profile()) {
    double x = along;
    double y = own[2] * slant_[0] - out * slant_[1];
    is_on_border = wedges_[1].clamp(x, y) || is_on_border;
    profile = shape_.on_circle(x * slant_[0] - y * slant_[1], x * slant_[1] + y * slant_[0]);
  } else {
    const double v = std::min(std::max(along, sides_[1].low), sides_[1].high);
    is_on_border = is_on_border || v != along;
    profile = {shape_.radius + v * slant_[0], 0, v * slant_[1]};
  }
  const Vector3 foot{profile[0] * c, profile[0] * s, profile[2]};
  return {squared(own - foot), foot, is_on_border};
}

Parameters PrimitiveFace::parameters_of(const Vector3& local) const {
  if (shape_.kind == SurfaceKind::plane) return {local[0] / unit_, local[1] / unit_};
  const double square = local[0] * local[0] + local[1] * local[1];
  // On the axis only rounding is left, which has any direction.
  const double u =
      sides_[0].middle() + (square > noise_ * noise_ ? std::atan2(local[1], local[0]) : 0);
  const double out = std::sqrt(square) - shape_.major_radius();
  const double along = out * slant_[0] + local[2] * slant_[1];
  if (!shape_.has_circular_profile()) return {u, along / unit_};
  return {u, sides_[1].middle() + std::atan2(local[2] * slant_[0] - out * slant_[1], along)};
}

Vector3 PrimitiveFace::normal_at(const Vector3& local) const {
  if (shape_.kind == SurfaceKind::plane) return side_ * shape_.axis();
  const double out = std::sqrt(local[0] * local[0] + local[1] * local[1]);
  const Vector3 profile =
      shape_.has_circular_profile()
          ? Vector3{out - shape_.major_radius(), 0, local[2]} / shape_.minor_radius()
          : Vector3{slant_[1], 0, -slant_[0]};
  return side_ * shape_.frame.turn(out > noise_ ? revolved(profile, local[0] / out, local[1] / out)
                                                : profile);
}

double PrimitiveFace::miss_of(const Vector3& local) const {
  if (shape_.kind == SurfaceKind::plane) return std::abs(local[2]);
  if (shape_.kind == SurfaceKind::sphere) return std::abs(norm(local) - shape_.radius);
  const double out = std::sqrt(local[0] * local[0] + local[1] * local[1]) - shape_.radius;
  return std::abs(out * slant_[1] - local[2] * slant_[0]);
}

std::array<double, 2> PrimitiveFace::roots(const Vector3& origin, const Vector3& direction,
                                           const Range& range) const {
  if (shape_.kind == SurfaceKind::plane) return {-origin[2] / direction[2], HUGE_VAL};
  // The quadric is x² + y² + height z² = (radius + slope z)².
  const double height = shape_.kind == SurfaceKind::sphere ? 1 : 0;
  const auto across = [&](const Vector3& p, const Vector3& q) {
    return p[0] * q[0] + p[1] * q[1] + height * p[2] * q[2];
  };
  const double rise = shape_.slope() * direction[2];
  const auto radius_at = [&](const Vector3& p) { return shape_.radius + shape_.slope() * p[2]; };
  const auto slope_at = [&](const Vector3& p) {
    return across(p, direction) - radius_at(p) * rise;
  };
  const double a = across(direction, direction) - rise * rise;
  // About the vertex of the parabola, its coefficients do not cancel.
  const double base =
      a != 0 ? std::clamp(-slope_at(origin) / a, range.low, range.high) : range.middle();
  const Vector3 point = origin + base * direction;
  const double b = slope_at(point);
  const double c = across(point, point) - radius_at(point) * radius_at(point);
  const double q = -(b + std::copysign(std::sqrt(b * b - a * c), b));
  std::array steps{q / a, c / q};
  for (double& step : steps) {
    const bool is_on_other_half = radius_at(point) + step * rise < -noise_;
    step = is_on_other_half ? HUGE_VAL : base + step;
  }
  return steps;
}

}  // namespace tacit
