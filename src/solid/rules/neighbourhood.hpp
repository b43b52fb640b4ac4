#pragma once

#include "solid/rules/fits.hpp"

#include <numbers>

namespace tacit::solid {

struct Cube {
  Vector3 centre{};
  double half = 0;

  /// The half side, with room for the rounding by which a query may put a point into this cell.
  [[nodiscard]] double reach() const {
    return half * (1 + 1e-5) +
           rounding_share * (std::abs(centre[0]) + std::abs(centre[1]) + std::abs(centre[2]));
  }
  [[nodiscard]] double radius() const { return std::numbers::sqrt3 * reach(); }
  /// Bit k of the place is set on the upper side of axis k.
  [[nodiscard]] Cube child(std::size_t place) const {
    const auto step = [&](std::size_t bit) { return (place & bit) != 0 ? half / 2 : -half / 2; };
    return {centre + Vector3{step(1), step(2), step(4)}, half / 2};
  }
  [[nodiscard]] Bounds box() const { return Bounds{centre, centre}.widened(half); }
};

/// The gap of an edge, or that of one of its vertices within a ball.
[[nodiscard]] double gap_near(const Edge& edge, const Complex& complex, const Ball& ball);

/// All pieces of the boundary that may lie within a ball around a cube, at about the cube's scale.
struct Neighbourhood {
  /// The ball has so many times the radius of the cube, and a child's ball lies within its
  /// parent's.
  static constexpr double scale = 1.8;

  std::vector<FacePiece*> face_pieces;  ///< by ascending sheet
  std::vector<EdgePiece*> edge_pieces;  ///< by ascending edge
  double widest_gap = 0;                ///< of the edges and vertices here

  /// All of a complex, for a cube that holds it.
  [[nodiscard]] static Neighbourhood whole(Complex& complex);
  /// For a cube within this one's.
  [[nodiscard]] Neighbourhood around(const Cube& cube, const Complex& complex) const;

  /// Whether the cube is clear of the faces, and of the strips that bridge their gaps.
  [[nodiscard]] bool misses(const Cube& cube) const;
};

}  // namespace tacit::solid
