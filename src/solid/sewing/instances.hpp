#pragma once

#include "geometry/faces/face.hpp"

#include <map>
#include <optional>

namespace tacit::solid {

/// A body of a model that is an earlier one, moved or mirrored.
struct Copy {
  std::uint32_t original = 0;        ///< its number
  Frame motion;                      ///< from the original to the copy
  std::uint32_t face_offset = 0;     ///< what the numbers of its faces are greater by
  std::array<std::string, 3> names;  ///< of its product, its solid and its instance
};

/// The bodies of a model whose faces its boundary leaves out.
struct Repeats {
  std::map<std::uint32_t, Copy> copies;  ///< by their numbers
  /// Those that the boundary's faces have in the whole model. Empty if there are no copies.
  std::vector<std::uint32_t> face_numbers;

  [[nodiscard]] std::uint32_t number_of(std::size_t place) const {
    return copies.empty() ? static_cast<std::uint32_t>(place + 1) : face_numbers[place];
  }
};

/// The map that takes one placement to another, if it is an isometry.
[[nodiscard]] std::optional<Frame> motion_between(const Frame& from, const Frame& to);

/// The bodies of a boundary that are copies, by their numbers. Their faces have the same surfaces
/// and loops as the original's, and placements that differ by one isometry.
[[nodiscard]] std::map<std::uint32_t, Copy> find_copies(const Boundary& boundary,
                                                        const Repeats& repeats);

}  // namespace tacit::solid
