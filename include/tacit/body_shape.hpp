#pragma once

#include <tacit/solid.hpp>

#include <functional>

namespace tacit {

/// One body of a solid by itself, with the questions that a tracking code asks of a shape. It
/// shares the solid's memory, and any thread may ask it. Points must be finite, and directions of
/// length 1.
class BodyShape {
 public:
  using Vector = Solid::Vector;

  /// Throws `ArgumentError` unless the solid has this body, which counts from 1.
  BodyShape(Solid solid, std::uint32_t body);

  enum class Side : std::uint8_t { outside, surface, inside };
  /// The surface reaches about `skin` to either side, or as far as rounding may.
  [[nodiscard]] Side side_of(const Vector& point, double skin) const;
  /// The distance to the boundary from a point on that side of it, and 0 from one on the other. It
  /// is never too large, and too small by at most twice the tolerance, so it also serves as a
  /// depth.
  [[nodiscard]] double safety(const Vector& point, bool is_inside) const;
  /// The outward one at the closest point of the boundary.
  [[nodiscard]] Vector normal(const Vector& point) const;
  /// Where a ray from one side goes over to the other. It may start on the boundary.
  [[nodiscard]] Solid::Hit leave(const Solid::Ray& ray, bool is_inside) const;

  /// A point of the boundary, about evenly by area, from random numbers between 0 and 1. Where
  /// another body of the solid only touches this one, it is not within that.
  [[nodiscard]] Vector random_point(const std::function<double()>& uniform) const;

  struct Mesh {
    std::vector<Vector> vertices;
    /// Places among those, counterclockwise as seen from outside.
    std::vector<std::array<std::uint32_t, 3>> triangles;
  };
  /// For pictures: within about 1/500 of the body's size, and not watertight. It is empty for a
  /// solid that was saved without its faces.
  [[nodiscard]] Mesh mesh() const;

  /// A solid of the first releases has only the number and the volume.
  [[nodiscard]] BodyInfo info() const;
  /// All of the body is within it.
  [[nodiscard]] std::array<Vector, 2> box() const;
  [[nodiscard]] const Solid& solid() const { return solid_; }

 private:
  [[nodiscard]] bool is_in_contact(const Vector& point, double skin) const;

  Solid solid_;
  std::uint32_t place_;
};

}  // namespace tacit
