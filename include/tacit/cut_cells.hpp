#pragma once

#include <tacit/solid.hpp>

namespace tacit {

/// What a solid makes of the cells of a grid. Cell (i, j, k) is at place (i counts[1] + j)
/// counts[2] + k.
struct CutCells {
  /// The share of each cell that is inside, to 1e-6 where the faces are planes, quadrics or tori.
  std::vector<double> fractions;
  /// Of the bodies' boundaries in each cell, if they were asked for. Faces between or within bodies
  /// count too.
  std::vector<double> areas;
  /// The means of their outward unit normals, likewise. They are shorter than 1 where the boundary
  /// bends.
  std::vector<Solid::Vector> normals;
};

/// Divides a box, given by its least and its greatest corner, into so many cells along each axis.
/// Throws `ArgumentError` for an empty grid, and for one of more than 2^32 cells.
[[nodiscard]] CutCells cut_cells(const Solid& solid, const std::array<Solid::Vector, 2>& box,
                                 const std::array<std::size_t, 3>& counts,
                                 bool with_boundary = false, const Control& control = {});

}  // namespace tacit
