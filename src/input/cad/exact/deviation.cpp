#include "input/cad/exact/deviation.hpp"

#include "algebra/arithmetic/ball.hpp"
#include "algebra/arithmetic/error_bound.hpp"
#include "geometry/nets/net.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

// A patch with positive weights lies in the hull of its control points, and two with the same
// weights are nowhere farther apart than those. A quadratic form along a patch is bounded by the
// quotients of Bernstein coefficients. A surface of revolution needs only its profile compared with
// the written one, once the control net is shown to be near that profile's revolution.

namespace tacit::cad {
namespace {

using Kind = SurfaceKind;
using CurveKind = WrittenCurve::Kind;

constexpr double unbounded = std::numeric_limits<double>::infinity();
/// A distance below this share of a shape's reach comes from the 128 bits of square roots and
/// tangents in the written surface, and counts as 0.
constexpr double arithmetic_noise = 1e-32;

Ball ball_of(const Rational& x) { return {x, 160}; }
VectorOf<Ball> balls_of(const std::array<Rational, 3>& point) { return mapped(point, ball_of); }

struct WeightedPoint {
  VectorOf<Ball> position;
  Ball weight;
};

/// In the coordinates of the written surface.
using ControlNet = Net<WeightedPoint>;

ControlNet net_of(const BezierPatch& patch, const ExactFrame& map) {
  const bool is_moved = !map.is_identity();
  ControlNet net{patch.m, patch.n, {}};
  for (const auto& [position, weight] : patch.points) {
    net.values.push_back(
        {is_moved ? balls_of(map.apply(Point{position})) : balls_of(position), ball_of(weight)});
  }
  return net;
}

/// The point at the parameters (i / 2, j / 2).
VectorOf<Ball> grid_point(const ControlNet& net, long i, long j) {
  const std::vector<long> us = BernsteinBasis<long>(net.m, i, 2 - i).values;
  const std::vector<long> vs = BernsteinBasis<long>(net.n, j, 2 - j).values;
  VectorOf<Ball> sum;
  Ball total;
  for (std::size_t k = 0; k < net.values.size(); ++k) {
    const long factor = us[k / vs.size()] * vs[k % vs.size()];
    if (factor == 0) continue;
    const Ball weight = ball_of(factor) * net.values[k].weight;
    sum = sum + weight * net.values[k].position;
    total += weight;
  }
  if (total.contains_zero()) throw ArgumentError("the surface has a pole");
  return sum / total;
}

VectorOf<Ball> unit_of(const VectorOf<Ball>& v) { return ball_of(1) / norm(v) * v; }

/// A bound over the patch on a function whose magnitude is convex.
template <class Size>
double greatest(const ControlNet& net, Size size) {
  double most = 0;
  for (const WeightedPoint& point : net.values)
    most = std::max(most, size(point.position).greatest_size());
  return most;
}

/// A bound on |form(P, P)| over a biquadratic patch, for a form that is affine in each argument.
template <class Form>
double greatest_form(ControlNet net, Form form) {
  if (net.m > 2 || net.n > 2) return unbounded;
  const Net<Ball> weights =
      with_binomials(net.mapped([](const WeightedPoint& p) { return p.weight; }));
  for (std::size_t k = 0; k < net.values.size(); ++k) net.values[k].weight = weights.values[k];
  const Net<Ball> below = convolution(weights, weights);
  const Net<Ball> above =
      convolution<Ball>(net, net, [&](const WeightedPoint& p, const WeightedPoint& q) {
        return p.weight * q.weight * form(p.position, q.position);
      });
  double most = 0;
  for (std::size_t k = 0; k < above.values.size(); ++k)
    most = std::max(most, (above.values[k] / below.values[k]).greatest_size());
  return most;
}

/// A line, an ellipse or a parabola, as `WrittenCurve` has it.
struct BallCurve {
  CurveKind kind;
  VectorOf<Ball> origin;
  VectorOf<Ball> first;
  VectorOf<Ball> second;

  static BallCurve of(const WrittenCurve& curve) {
    return {curve.kind, balls_of(curve.origin), balls_of(curve.first), balls_of(curve.second)};
  }

  /// From a conic, or from its extrusion along `across`.
  [[nodiscard]] double distance_along(const ControlNet& net, const VectorOf<Ball>& across) const {
    const Ball volume = dot(cross(first, second), across);
    const VectorOf<Ball> to_x = ball_of(1) / volume * cross(second, across);
    const VectorOf<Ball> to_y = ball_of(1) / volume * cross(across, first);
    const bool is_parabola = kind == CurveKind::parabola;
    const double form = greatest_form(net, [&](const VectorOf<Ball>& p, const VectorOf<Ball>& q) {
      const Ball x = dot(p - origin, to_x);
      const Ball squared_y = dot(p - origin, to_y) * dot(q - origin, to_y);
      return is_parabola ? x - squared_y : x * dot(q - origin, to_x) + squared_y - ball_of(1);
    });
    // With s^2 = x^2 + y^2, the step to the ellipse is |s - 1| of a radius, and |s^2 - 1| is more.
    const double share = is_parabola || form >= 0.25 ? form : form / (2 - form);
    const Ball skew = dot(first, second);
    const double longest =
        std::max(squared(first).greatest_size(), is_parabola ? 0 : squared(second).greatest_size());
    return share * std::sqrt(longest + skew.greatest_size());
  }

  [[nodiscard]] double distance(const ControlNet& net) const {
    if (kind == CurveKind::line) {
      const VectorOf<Ball> along = unit_of(first);
      return greatest(net, [&](const VectorOf<Ball>& p) { return norm(cross(p - origin, along)); });
    }
    const VectorOf<Ball> normal = unit_of(cross(first, second));
    return distance_along(net, normal) +
           greatest(net, [&](const VectorOf<Ball>& p) { return dot(p - origin, normal); });
  }
};

/// The circle that a point describes about an axis.
struct Orbit {
  VectorOf<Ball> centre;
  VectorOf<Ball> out;   ///< to the point
  VectorOf<Ball> side;  ///< to where it is after a quarter turn

  /// For the cosine and the sine of an angle, or a control point of an arc of the unit circle.
  [[nodiscard]] VectorOf<Ball> at(const Ball& cosine, const Ball& sine) const {
    return centre + cosine * out + sine * side;
  }
};

class DistanceBound {
 public:
  explicit DistanceBound(const WrittenSurface& surface)
      : surface_(surface),
        primitive_(surface.converted(ball_of)),
        origin_(primitive_.origin()),
        axis_(unit_of(primitive_.axis())) {}

  /// That of one point, or 0 where it has no bound, as on an axis of revolution.
  [[nodiscard]] double distance(const VectorOf<Ball>& point) const {
    if (surface_.is_primitive()) return primitive_.distance(point).least_size();
    const ControlNet net{0, 0, {{point, ball_of(1)}}};
    double least = distance(net, nullptr);
    if (surface_.kind == Kind::revolution) least = std::min(least, from_profile(net));
    return least < unbounded ? least : 0;
  }

  /// `arc` is the part of the unit circle that the patch is a revolution along, if it is one.
  [[nodiscard]] double distance(const ControlNet& net, const BezierPatch* arc) const {
    if (surface_.kind == Kind::plane) return from_plane(net, origin_, axis_);
    if (surface_.kind == Kind::torus && surface_.radius == 0) return from_sphere(net);
    double least = unbounded;
    for (const WrittenCurve& curve : surface_.curves) {
      if (curve.kind == CurveKind::nurbs) continue;
      if (surface_.kind == Kind::extrusion) least = std::min(least, from_extrusion(net, curve));
      // A line that meets the axis at a right angle sweeps a plane.
      const bool is_flat =
          curve.kind == CurveKind::line && dot(curve.first, surface_.axis()) == 0 &&
          dot(cross(curve.first, surface_.axis()), curve.origin - surface_.origin()) == 0;
      if (surface_.kind == Kind::revolution && is_flat)
        least = std::min(least, from_plane(net, balls_of(curve.origin), axis_));
    }
    return surface_.kind == Kind::extrusion || arc == nullptr
               ? least
               : std::min(least, from_revolution(net, *arc));
  }

 private:
  static double from_plane(const ControlNet& net, const VectorOf<Ball>& point,
                           const VectorOf<Ball>& normal) {
    return greatest(net, [&](const VectorOf<Ball>& p) { return dot(p - point, normal); });
  }

  /// The distance d of a point has d (2 r - d) at most the form.
  [[nodiscard]] double from_sphere(const ControlNet& net) const {
    const Ball squared_radius = ball_of(surface_.second * surface_.second);
    const double share = greatest_form(net, [&](const VectorOf<Ball>& p, const VectorOf<Ball>& q) {
      return dot(p - origin_, q - origin_) / squared_radius - ball_of(1);
    });
    return ball_of(surface_.second).greatest_size() * (share >= 0.25 ? share : share / (2 - share));
  }

  [[nodiscard]] double from_extrusion(const ControlNet& net, const WrittenCurve& written) const {
    const BallCurve curve = BallCurve::of(written);
    if (written.kind == CurveKind::line)
      return from_plane(net, curve.origin, unit_of(cross(curve.first, axis_)));
    return curve.distance_along(net, axis_);
  }

  [[nodiscard]] VectorOf<Ball> radial(const VectorOf<Ball>& point) const {
    return point - origin_ - dot(point - origin_, axis_) * axis_;
  }
  [[nodiscard]] Orbit orbit_of(const WeightedPoint& point) const {
    const VectorOf<Ball> out = radial(point.position);
    return {point.position - out, out, cross(axis_, out)};
  }

  [[nodiscard]] double from_revolution(const ControlNet& net, const BezierPatch& arc) const {
    if (net.m != arc.m) return unbounded;
    const ControlNet profile{0, net.n, {net.values.begin(), net.values.begin() + net.n + 1}};
    const Net<Orbit> orbits =
        profile.mapped([this](const WeightedPoint& p) { return orbit_of(p); });
    const Point start{arc.points.front().position};
    std::array<double, 2> most{};  // for each sense of rotation
    for (std::size_t i = 0; i <= net.m; ++i) {
      const Point own{arc.points[i].position};
      const Ball cosine = ball_of(dot(own, start));
      const Ball sine = ball_of(cross(start, own)[2]);
      for (std::size_t j = 0; j <= net.n; ++j) {
        for (std::size_t sense = 0; sense < 2; ++sense) {
          const VectorOf<Ball> wanted = orbits.at(0, j).at(cosine, sense == 0 ? sine : -sine);
          most.at(sense) =
              std::max(most.at(sense), norm(net.at(i, j).position - wanted).greatest_size());
        }
      }
    }
    return std::ranges::min(most) + from_profile(profile);
  }

  /// Any half plane through the axis gives a bound, and that of the farthest point a close one.
  [[nodiscard]] double from_profile(const ControlNet& profile) const {
    const VectorOf<Ball> far = std::ranges::max(profile.values, {}, [this](const WeightedPoint& p) {
                                 return norm(radial(p.position)).greatest_size();
                               }).position;
    const VectorOf<Ball> out = unit_of(radial(far));
    double least = unbounded;
    for (const int side : {1, -1}) {
      const VectorOf<Ball> centre = origin_ + side * ball_of(surface_.radius) * out;
      const Ball second = ball_of(surface_.second);
      const BallCurve own =
          surface_.kind == Kind::cone
              ? BallCurve{CurveKind::line, centre, axis_ + side * second * out, axis_}
              : BallCurve{CurveKind::ellipse, centre, second * out, second * axis_};
      if (surface_.is_primitive()) least = std::min(least, own.distance(profile));
    }
    for (const WrittenCurve& curve : surface_.curves) {
      if (curve.kind != CurveKind::nurbs)
        least = std::min(least, from_turned_curve(profile, far, BallCurve::of(curve)));
    }
    return least;
  }

  /// The profile is turned so that its far point meets the curve's plane, or the line's point of
  /// the same height. Any turn gives a bound.
  [[nodiscard]] double from_turned_curve(const ControlNet& profile, const VectorOf<Ball>& far,
                                         const BallCurve& curve) const {
    const Ball rise = dot(far - curve.origin, axis_) / dot(curve.first, axis_);
    const VectorOf<Ball> toward = curve.kind != CurveKind::line
                                      ? cross(cross(curve.first, curve.second), axis_)
                                  : rise.is_finite() ? radial(curve.origin + rise * curve.first)
                                                     : curve.first;
    const VectorOf<Ball> from = unit_of(radial(far));
    const VectorOf<Ball> to = unit_of(radial(origin_ + toward));
    double least = unbounded;
    for (const int side : {1, -1}) {
      ControlNet own = profile;
      for (WeightedPoint& p : own.values)
        p.position = orbit_of(p).at(side * dot(from, to), side * dot(cross(from, to), axis_));
      least = std::min(least, curve.distance(own));
    }
    return least;
  }

  const WrittenSurface& surface_;
  PrimitiveOf<Ball> primitive_;
  VectorOf<Ball> origin_;
  VectorOf<Ball> axis_;
};

}  // namespace

double deviation(const Shape& shape, const WrittenSurface& surface, const ExactFrame& placement) {
  constexpr std::size_t most_patches = 4;
  const DistanceBound bound(surface);
  const ExactFrame inverse = inverse_of(placement);
  double most = 0;
  // An odd step keeps the choice from following one row of quadrants.
  for (std::size_t k = 0; k < shape.parts.size(); k += shape.parts.size() / most_patches | 1) {
    const ControlNet net = net_of(shape.parts[k].patch, inverse);
    for (long place = 0; place < 9; ++place)
      most = std::max(most, bound.distance(grid_point(net, place / 3, place % 3)));
  }
  most *= stretch_of(placement);
  return most > arithmetic_noise * shape.reach() ? most : 0;
}

double deviation_bound(const Shape& shape, const Face& face, const WrittenSurface& surface,
                       const ExactFrame& placement) {
  const DistanceBound bound(surface);
  const ExactFrame inverse = inverse_of(placement);
  const Kind kind = face.surface.kind;
  const bool is_revolved = kind != Kind::plane && kind != Kind::extrusion && kind != Kind::nurbs;
  const Shape circle = is_revolved ? arcs({face.extent[0], face.extent[1]}) : Shape();
  double most = 0;
  for (std::size_t k = 0; k < shape.parts.size(); ++k) {
    const std::size_t arc = k * circle.parts.size() / shape.parts.size();
    most =
        std::max(most, bound.distance(net_of(shape.parts[k].patch, inverse),
                                      circle.parts.empty() ? nullptr : &circle.parts[arc].patch));
  }
  constexpr double margin = 1 + 1e-12;
  static_assert(margin > rounded_up(1, 100), "it covers the operations in doubles");
  most *= stretch_of(placement) * margin;
  return most > arithmetic_noise * shape.reach() ? most : 0;
}

}  // namespace tacit::cad
