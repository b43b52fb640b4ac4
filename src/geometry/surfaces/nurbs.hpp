#pragma once

#include "geometry/nets/vector3.hpp"

#include <vector>

namespace tacit {

/// The parameters u and v of a surface.
using Parameters = std::array<double, 2>;

/// A point of a surface, with the derivatives along u and v.
struct Tangents {
  Vector3 position;
  std::array<Vector3, 2> along;
};

/// A NURBS surface in doubles. A curve has the default second direction.
struct Nurbs {
  static constexpr unsigned most_degree = 30;  ///< in a file. A lone patch may have 100.

  std::array<unsigned, 2> degrees{};
  std::array<std::vector<double>, 2> knots{{{0, 1}, {0, 1}}};  ///< with repeats
  std::vector<std::array<double, 4>> poles;                    ///< x, y, z, weight; v runs fastest
  /// In a periodic direction the first poles are listed again at the end.
  std::array<bool, 2> is_periodic{};

  /// The first and the last parameter of a direction.
  [[nodiscard]] std::array<double, 2> range(std::size_t axis) const {
    return {knots[axis][degrees[axis]], knots[axis][knots[axis].size() - degrees[axis] - 1]};
  }
  /// Beyond its range, the surface repeats or its last span goes on.
  [[nodiscard]] Tangents at(Parameters parameters) const;
  /// The distinct knots strictly between two parameters, with those of other periods.
  [[nodiscard]] std::vector<double> knots_between(std::size_t axis, double low, double high) const;

  void fields(auto& archive) { archive(degrees, knots, poles, is_periodic); }
};

}  // namespace tacit
