#pragma once

#include "output/export/openmc/partition.hpp"

namespace tacit::openmc {

/// An intersection of half-spaces, which has a body or is filled with another universe.
struct Cell {
  std::uint32_t universe = 0;
  std::vector<int> halves;  ///< numbers of surfaces, with the signs that they have here
  std::uint32_t body = 0;
  std::uint32_t fill = 0;
  Frame frame{};  ///< from the coordinates of the fill to those of the cell
};

/// A partition as a nest of small universes, since OpenMC tries the cells of each one by one. The
/// first is the root. A torus that lies along no axis has a universe in its own frame.
struct Universes {
  /// Adds the outer walls to the partition's surfaces.
  explicit Universes(Partition& partition);

  std::vector<Cell> cells;
  std::array<int, 6> outer_walls{};
};

}  // namespace tacit::openmc
