#pragma once

#include "geometry/faces/face.hpp"
#include "geometry/nets/bounds.hpp"
#include "geometry/surfaces/surface_point.hpp"
#include "solid/polynomial/trivariate.hpp"
#include "solid/rules/taylor_model.hpp"

/// Proved bounds on the points of a model's curves and surfaces, and on polynomials there.
namespace tacit::solid {

/// The points of a stretch of a curve, or of a rectangle on a surface.
template <unsigned Variables>
struct Enclosure : VectorOf<TaylorModel<Variables>> {
  [[nodiscard]] Vector3 term(std::size_t k) const {
    return {(*this)[0].terms[k], (*this)[1].terms[k], (*this)[2].terms[k]};
  }
  /// How far the points are from the terms below a degree.
  [[nodiscard]] double beyond(unsigned degree) const {
    return norm({(*this)[0].beyond(degree), (*this)[1].beyond(degree), (*this)[2].beyond(degree)});
  }
  [[nodiscard]] double remainder() const { return beyond(TaylorModel<Variables>::order + 1); }
  /// The component along a direction.
  [[nodiscard]] TaylorModel<Variables> along(const Vector3& direction) const {
    return component_along(direction, *this);
  }
  /// How far the points are from the constant term, along each of three directions.
  [[nodiscard]] Vector3 reach_along(const Matrix3& directions) const {
    const auto& [x, y, z] = static_cast<const std::array<TaylorModel<Variables>, 3>&>(*this);
    Vector3 reach{};
    const std::size_t count =
        TaylorModel<Variables>::first_of(1 + std::max({x.degree, y.degree, z.degree}));
    for (std::size_t k = 1; k < count; ++k) reach = reach + sizes_of(times(directions, term(k)));
    for (std::size_t k = 0; k < 3; ++k) {
      reach = reach +
              (*this)[k].bound.after(most_roundings).error * sizes_of(transposed(directions)[k]);
    }
    return (1 + 2 * rounding_share) * reach;
  }
  [[nodiscard]] Bounds box() const {
    const Vector3 reach{(*this)[0].beyond(1), (*this)[1].beyond(1), (*this)[2].beyond(1)};
    return {term(0) - reach, term(0) + reach};
  }
};

/// The remainder is infinite if the parameters reach over more than three knots in a direction.
template <unsigned Variables>
[[nodiscard]] Enclosure<Variables> enclose(const Nurbs& spline, const TaylorModel<Variables>& u,
                                           const TaylorModel<Variables>& v);
template <unsigned Variables>
[[nodiscard]] Enclosure<Variables> enclose(const Face& face, const TaylorModel<Variables>& u,
                                           const TaylorModel<Variables>& v);

/// A bound on |f| at the points.
template <unsigned Variables>
[[nodiscard]] double size_on(const Trivariate& f, const Enclosure<Variables>& points);

/// The Taylor expansion of a polynomial at a point, with bounds on balls around it.
class Expansion {
 public:
  Expansion(const Trivariate& f, const Vector3& centre);

  /// With the same zeros, and the centre as its origin.
  Trivariate polynomial;

  [[nodiscard]] double value() const { return polynomial.coefficients[0]; }
  [[nodiscard]] Vector3 gradient() const { return polynomial.linear_part(); }
  /// Bounds within a ball: on the change of the gradient, and on the distance of the values from
  /// the linear part.
  [[nodiscard]] double gradient_change(double radius) const;
  [[nodiscard]] double curved_part(double radius) const;
  /// On the rounding of any value within a ball, however it is computed.
  [[nodiscard]] double rounding(double radius) const;
  /// On the values themselves.
  [[nodiscard]] double size(double radius) const {
    return std::abs(value()) + norm(gradient()) * radius + curved_part(radius);
  }
  /// 1 or -1 if all values on the cube with this half side have that sign, and else 0.
  [[nodiscard]] int sign_on_cube(double half) const;

 private:
  /// Of the forms of degree 2, 3 and 4 on the unit sphere.
  std::array<double, 3> norms_{};
  /// The sum of the given coefficients' sizes in each degree, and the distance of their origin.
  std::array<double, 5> given_sizes_{};
  double distance_;
};

}  // namespace tacit::solid
