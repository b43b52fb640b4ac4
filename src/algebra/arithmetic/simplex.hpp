#pragma once

#include "algebra/arithmetic/lane_field.hpp"
#include "base/parallel.hpp"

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
  [[nodiscard]] std::size_t index(const Point& point) const {
    return index(point[0], point[1], point[2]);
  }

  /// Replaces the values at the nodes `origin` + point by the coefficients of the monomials.
  /// Along the axes that `origin` lacks, the data must be coefficients already.
  void interpolate(ResidueVector& data, std::span<const Word> origin, LaneField& field) const;

  /// Replaces the coefficients of f by those of f(x[0] - slopes[0] x[last], ..., x[last]).
  void shear(ResidueVector& data, std::span<const Word> slopes, const LaneField& field) const;

 private:
  /// A fourth coordinate makes the sum of each point d.
  static constexpr std::size_t slack = 3;

  /// The product of a matrix of side d + 1 with all fibres in one direction: those on which one
  /// coordinate rises from zero, while another falls to zero.
  struct Pass {
    std::size_t rising;
    std::size_t falling;
    const ResidueVector* matrix;
    Triangle triangle;
  };

  [[nodiscard]] std::size_t index(std::size_t i, std::size_t j, std::size_t k) const {
    const std::size_t sum = i + j + k;
    return first_of_degree_[sum] + k * (2 * sum + 3 - k) / 2 + j;
  }

  /// The indices of a pass's fibres of one length, with coordinate `fixed` in [begin, end).
  void list_fibres(const Pass& pass, std::size_t length, std::size_t fixed, std::size_t begin,
                   std::size_t end, std::size_t width, std::vector<std::uint32_t>& indices) const;

  /// Runs passes that all leave the coordinate `fixed` alone. A few of its values make a slab,
  /// which stays in the cache of one thread through all passes.
  void transform(ResidueVector& data, std::size_t fixed, std::span<const Pass> passes,
                 const LaneField& field) const;

  Control control_;
  std::size_t dimension_;
  std::size_t side_;
  std::vector<Point> points_;
  std::vector<std::size_t> first_of_degree_;
};

}  // namespace tacit
