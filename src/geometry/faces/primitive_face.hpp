#pragma once

#include "geometry/faces/face.hpp"
#include "geometry/nets/range.hpp"

#include <optional>

namespace tacit {

/// A rectangle of the parameters of a plane, cylinder, cone, sphere or torus, in closed form.
class PrimitiveFace {
 public:
  /// Nothing for other surfaces, for a placement that is no similarity, and for a profile that
  /// passes the axis by more than `overshoot`.
  [[nodiscard]] static std::optional<PrimitiveFace> of(const Face& face, const Extent& extent,
                                                       double overshoot);

  /// In the model's coordinates, with orthonormal axes. The first is in the middle of the angles.
  [[nodiscard]] const Primitive& primitive() const { return shape_; }
  /// A bound on the rounding error of a point.
  [[nodiscard]] double noise() const { return noise_; }
  /// A bound on the length of a line of one parameter across the rectangle.
  [[nodiscard]] double length() const;

  /// A point in the primitive's frame.
  [[nodiscard]] Vector3 local(const Vector3& point) const {
    return times(shape_.frame.axes, point - shape_.origin());
  }

  struct Nearest {
    double square = 0;  ///< of the distance
    Vector3 local{};
    bool is_on_border = false;
  };
  /// The nearest point of the rectangle. If that is not on its border, the distance has no other
  /// local minimum within it, unless that is equally near.
  [[nodiscard]] Nearest nearest(const Vector3& point) const {
    const Vector3 own = local(point);
    return shape_.kind == SurfaceKind::plane ? nearest_on_plane(own) : nearest_on_revolution(own);
  }

  /// Those of a point of the surface, with angles within half a turn of the rectangle's middle.
  [[nodiscard]] Parameters parameters_of(const Vector3& local) const;
  /// The outward unit normal in the model, at a point of the surface.
  [[nodiscard]] Vector3 normal_at(const Vector3& local) const;

  [[nodiscard]] bool is_quadric() const { return shape_.kind != SurfaceKind::torus; }
  /// For a plane or a quadric: the distance of a near point from the surface, to first order.
  [[nodiscard]] double miss_of(const Vector3& local) const;
  /// Also for those: where a line in the primitive's frame crosses the surface. They are good to
  /// rounding within the range. A root that is missing is not a number, or infinite.
  [[nodiscard]] std::array<double, 2> roots(const Vector3& origin, const Vector3& direction,
                                            const Range& range) const;

 private:
  /// The angles about 0 up to some size.
  struct Wedge {
    double cosine = -1;
    double sine = 0;

    /// Makes (x, y) the unit vector of the wedge that is nearest to its direction. Returns whether
    /// it was outside.
    bool clamp(double& x, double& y) const;
  };

  PrimitiveFace() = default;
  [[nodiscard]] Nearest nearest_on_plane(const Vector3& own) const {
    const Vector3 foot{std::min(std::max(own[0], sides_[0].low), sides_[0].high),
                       std::min(std::max(own[1], sides_[1].low), sides_[1].high), 0};
    return {squared(own - foot), foot, foot[0] != own[0] || foot[1] != own[1]};
  }
  [[nodiscard]] Nearest nearest_on_revolution(const Vector3& own) const;
  [[nodiscard]] double least_radius() const;

  Primitive shape_;
  std::array<Range, 2> sides_;   ///< of the rectangle: angles, or lengths in the model
  std::array<Wedge, 2> wedges_;  ///< the same angles, about their middles
  std::array<double, 2>
      slant_{};      ///< the direction of a straight profile, or to the middle of an arc
  double unit_ = 1;  ///< the length in the model of one in the surface's coordinates
  double side_ = 1;  ///< -1 if the outside is toward the axis, or below the plane
  double noise_ = 0;
};

}  // namespace tacit
