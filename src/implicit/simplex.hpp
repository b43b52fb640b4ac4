#pragma once

#include "arithmetic/lane_field.hpp"
#include "runtime/parallel.hpp"

#include <tacit/control.hpp>

#include <array>
#include <vector>

namespace tacit {

/// The points of N^k with a coordinate sum of at most d, for k <= 3, in descending grevlex. They
/// index both the monomials of a polynomial of degree d and the nodes that determine it.
///
/// Data on the simplex have `width` consecutive elements for each point. The transforms go axis
/// by axis, as products of a triangular matrix with all fibres of one length.
class Simplex {
 public:
  using Point = std::array<Exponent, 3>;

  /// Transforms run on the threads of `control`.
  Simplex(std::size_t dimension, Exponent degree, Control control = on_threads(1));

  [[nodiscard]] std::size_t dimension() const { return dimension_; }
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  [[nodiscard]] std::size_t size() const { return points_.size(); }
  [[nodiscard]] std::size_t index(const Point& point) const;

  /// Replaces the values at the nodes `origin` + point by the coefficients of the monomials.
  void interpolate(ResidueVector& data, std::span<const Word> origin, LaneField& field) const;

  /// Replaces the coefficients of f by those of f with x[axis] - slope x[last] for x[axis].
  void shear(ResidueVector& data, std::size_t axis, Word slope, const LaneField& field) const;

 private:
  enum class Triangle { lower, upper };

  /// For each length, the indices of the fibres of that length, one fibre after another.
  using Fibres = std::vector<std::vector<std::uint32_t>>;

  /// Fibres run along `axis`. Slanted ones also step down the last axis, so they keep their degree.
  [[nodiscard]] Fibres fibres(std::size_t axis, bool is_slanted) const;

  /// Multiplies each fibre by the top left corner of a matrix of side d + 1.
  void transform(ResidueVector& data, const Fibres& fibres, const ResidueVector& matrix,
                 Triangle triangle, const LaneField& field) const;

  Control control_;
  std::size_t dimension_;
  std::size_t side_;
  std::vector<Point> points_;
  std::vector<std::size_t> first_of_degree_;
};

}  // namespace tacit
