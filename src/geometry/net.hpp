#pragma once

#include "geometry/bezier.hpp"
#include "geometry/vector3.hpp"

#include <array>
#include <span>
#include <vector>

namespace tacit {

/// The Bernstein coefficients of a polynomial of bidegree (m, n) on the unit square.
template <class Number>
struct Net {
  unsigned m = 0;
  unsigned n = 0;
  std::vector<Number> values;  ///< the second index runs fastest

  /// Calls `visit(first, stride, degree)` for each line of coefficients along `axis`.
  template <class Visit>
  void for_each_line(unsigned axis, Visit visit) const {
    const std::size_t width = n + 1;
    for (std::size_t line = 0; line <= (axis == 0 ? n : m); ++line) {
      visit(axis == 0 ? line : line * width, axis == 0 ? width : 1, axis == 0 ? m : n);
    }
  }

  /// The nets on the parts below and above t along `axis`, by de Casteljau's algorithm.
  [[nodiscard]] std::array<Net, 2> split(unsigned axis, const Number& t) const {
    std::array<Net, 2> parts{*this, *this};
    std::vector<Number>& above = parts[1].values;
    const Number rest = 1 - t;
    for_each_line(axis, [&](std::size_t first, std::size_t stride, unsigned degree) {
      for (unsigned level = 1; level <= degree; ++level) {
        for (std::size_t at = first; at <= first + (degree - level) * stride; at += stride) {
          above[at] = rest * above[at] + t * above[at + stride];
        }
        parts[0].values[first + level * stride] = above[first];
      }
    });
    return parts;
  }
};

/// A rational patch as the nets of w x, w y, w z and w.
template <class Number>
using HomogeneousPatch = std::array<Net<Number>, 4>;

/// The two parts of several nets at once.
template <class Number, std::size_t Count>
[[nodiscard]] std::array<std::array<Net<Number>, Count>, 2> split(
    const std::array<Net<Number>, Count>& nets, unsigned axis, const Number& t) {
  std::array<std::array<Net<Number>, Count>, 2> parts;
  for (std::size_t k = 0; k < Count; ++k) {
    auto [below, above] = nets[k].split(axis, t);
    parts[0][k] = std::move(below);
    parts[1][k] = std::move(above);
  }
  return parts;
}

/// A rectangle of parameters: u0, u1, v0, v1.
using Rectangle = std::array<Rational, 4>;

[[nodiscard]] inline Rectangle unit_square() { return {0, 1, 0, 1}; }

/// Whether the rectangle has an area and lies within the unit square.
[[nodiscard]] inline bool is_proper(const Rectangle& domain) {
  const auto& [u0, u1, v0, v1] = domain;
  return 0 <= u0 && u0 < u1 && u1 <= 1 && 0 <= v0 && v0 < v1 && v1 <= 1;
}

/// With the sign that makes the first weight not negative.
[[nodiscard]] HomogeneousPatch<Rational> homogeneous_form(const BezierPatch& patch);

/// The part of a patch over a proper rectangle.
[[nodiscard]] HomogeneousPatch<Rational> restricted(HomogeneousPatch<Rational> patch,
                                                    const Rectangle& domain);

/// If so, the patch has no pole and lies in the convex hull of its control points.
[[nodiscard]] bool has_positive_weights(const HomogeneousPatch<Rational>& patch);

/// The least, then the greatest coordinates.
using Box = std::array<double, 6>;

/// The box around the control points whose weights are not zero, to the precision of doubles.
[[nodiscard]] Box bounding_box(const HomogeneousPatch<Rational>& patch);
[[nodiscard]] Box bounding_box(const BezierPatch& patch);

/// Each coefficient, rounded toward zero.
[[nodiscard]] HomogeneousPatch<double> to_doubles(const HomogeneousPatch<Rational>& patch);

/// The longest step between neighbouring control points along `axis`, times the degree: about the
/// greatest speed along that parameter. Coordinate k counts in units of `units[k]`.
[[nodiscard]] double greatest_speed(const HomogeneousPatch<double>& patch, unsigned axis,
                                    const Vector3& units = {1, 1, 1});

/// A point of a patch, and the cross product of the partial derivatives up to a positive factor.
struct SurfacePoint {
  Vector3 position;
  Vector3 normal;
};

/// The points for all pairs of parameters, with v running fastest.
[[nodiscard]] std::vector<SurfacePoint> sample(const HomogeneousPatch<double>& patch,
                                               std::span<const double> us,
                                               std::span<const double> vs);

}  // namespace tacit
