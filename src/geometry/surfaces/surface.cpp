#include "geometry/surfaces/surface.hpp"

#include "geometry/surfaces/surface_point.hpp"

#include <array>
#include <cmath>

namespace tacit {
namespace {

/// A dual number: a value with its derivatives along u and v.
struct Dual {
  double value = 0;
  double du = 0;
  double dv = 0;

  Dual& add(double factor, const Dual& x) { return *this = *this + factor * x; }

  friend Dual operator+(const Dual& a, double b) { return {a.value + b, a.du, a.dv}; }
  friend Dual operator*(double a, const Dual& b) { return {a * b.value, a * b.du, a * b.dv}; }
  friend Dual operator+(const Dual& a, const Dual& b) {
    return {a.value + b.value, a.du + b.du, a.dv + b.dv};
  }
  friend Dual operator-(const Dual& a, const Dual& b) { return a + -1 * b; }
  friend Dual operator*(const Dual& a, const Dual& b) {
    return {a.value * b.value, a.du * b.value + a.value * b.du, a.dv * b.value + a.value * b.dv};
  }
  friend std::array<Dual, 2> unit_circle(const Dual& angle) {
    const double c = std::cos(angle.value);
    const double s = std::sin(angle.value);
    return {{{c, -s * angle.du, -s * angle.dv}, {s, c * angle.du, c * angle.dv}}};
  }
};

}  // namespace

Tangents Surface::at(const Parameters& parameters) const {
  const auto on_spline = [](const Nurbs& spline, const Dual& u, const Dual& v) {
    const auto [p, along] = spline.at({u.value, v.value});
    const Vector3 du = u.du * along[0] + v.du * along[1];
    const Vector3 dv = u.dv * along[0] + v.dv * along[1];
    return VectorOf<Dual>{Dual{p[0], du[0], dv[0]}, Dual{p[1], du[1], dv[1]},
                          Dual{p[2], du[2], dv[2]}};
  };
  const VectorOf<Dual> p =
      point_of(*this, Dual{parameters[0], 1, 0}, Dual{parameters[1], 0, 1}, on_spline);
  return {{p[0].value, p[1].value, p[2].value},
          {Vector3{p[0].du, p[1].du, p[2].du}, Vector3{p[0].dv, p[1].dv, p[2].dv}}};
}

bool Surface::is_angle(std::size_t axis) const {
  if (kind == (axis == 0 ? Kind::extrusion : Kind::revolution))
    return curve.kind == Curve::Kind::ellipse;
  return axis == 0 ? kind == Kind::revolution || (is_primitive() && kind != Kind::plane)
                   : has_circular_profile();
}

std::pair<const Nurbs*, std::size_t> Surface::spline_along(std::size_t axis) const {
  if (kind == Kind::nurbs || kind == Kind::other) return {&nurbs, axis};
  const bool is_along_curve = kind == (axis == 0 ? Kind::extrusion : Kind::revolution);
  return {is_along_curve && curve.kind == Curve::Kind::nurbs ? &curve.nurbs : nullptr, 0};
}

}  // namespace tacit
