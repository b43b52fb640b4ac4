#pragma once

#include "solid/file/layout.hpp"

#include <deque>
#include <map>
#include <optional>

namespace tacit::openmc {

/// A plane, a quadric or a ring torus.
struct HalfSpace {
  solid::Trivariate polynomial;
  /// With a whole frame. The polynomial is positive outside it.
  std::optional<Primitive> torus{};

  /// The axis and the level of a plane across an axis.
  [[nodiscard]] std::optional<std::pair<std::size_t, double>> as_wall() const;
};

/// The surfaces of a geometry, numbered from 1. Each is listed once, since a particle can be lost
/// between two that all but coincide.
class SurfaceTable {
 public:
  /// For a model within this box, and with this tolerance.
  SurfaceTable(const Bounds& box, double tolerance);

  int add(const HalfSpace& surface);
  int add_wall(std::size_t axis, double level) { return add({solid::wall_at(axis, level)}); }
  [[nodiscard]] const HalfSpace& operator[](int number) const {
    return entries_[static_cast<std::size_t>(std::abs(number)) - 1];
  }

  /// The surface that OpenMC can follow for the zeros of f, if there is one. The `anchor` is a
  /// regular point of those. A quadric is moved by a small share of the tolerance, so that
  /// OpenMC's formula for its roots is well conditioned.
  [[nodiscard]] std::optional<HalfSpace> surface_for(const solid::Trivariate& f,
                                                     const Vector3& anchor) const;

 private:
  [[nodiscard]] solid::Trivariate conditioned(solid::Trivariate f) const;
  [[nodiscard]] solid::Trivariate without_double_roots(solid::Trivariate f) const;
  /// Numbers of at most about 1, which are close only for surfaces that are.
  [[nodiscard]] std::vector<double> signature_of(const HalfSpace& surface) const;

  Vector3 centre_;
  double size_;
  double tolerance_;
  double least_bend_;  ///< of a quadric along an axis, unless it has none at all
  std::deque<HalfSpace> entries_;
  /// Signatures and numbers, by a weighted sum of the former.
  std::multimap<double, std::pair<std::vector<double>, int>> known_;
};

/// The ring torus whose equation is a multiple of f, if there is one.
[[nodiscard]] std::optional<Primitive> torus_of(const solid::Trivariate& f);

/// The axis that a vector lies along, but for rounding.
[[nodiscard]] std::optional<std::size_t> axis_along(const Vector3& vector);

}  // namespace tacit::openmc
