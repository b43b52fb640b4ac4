#pragma once

#include <tacit/solid.hpp>

#include <filesystem>
#include <optional>

namespace tacit {

struct SampleOptions {
  /// The nodes along each axis, or the cells for `takes_fractions`.
  std::array<std::size_t, 3> counts{};
  /// In place of the counts. The grid then starts at the box's least corner, and covers the box.
  double spacing = 0;
  /// Its least and its greatest corner. The default is a little more than the solid's box.
  std::optional<std::array<Solid::Vector, 2>> box = std::nullopt;
  /// The share of each cell that is inside, in place of the signed distance of each node.
  bool takes_fractions = false;
  /// A .npy or .vti file. It gets the values as they are computed, and the result has none.
  std::filesystem::path output = {};
  /// Whether the distances are those of `WettedSurface`.
  bool is_wetted = false;
};

/// Node (i, j, k) is at origin + (i spacing[0], j spacing[1], k spacing[2]), and is the least
/// corner of cell (i, j, k). Its value is at place (i counts[1] + j) counts[2] + k.
struct Grid {
  std::array<std::size_t, 3> counts{};
  Solid::Vector origin{};
  Solid::Vector spacing{};
  std::vector<double> values = {};
};

/// Samples a solid on a grid. The control's `progress` counts layers. Throws `ArgumentError`, and
/// `Error` if the output fails.
[[nodiscard]] Grid sample(const Solid& solid, const SampleOptions& options,
                          const Control& control = {});

}  // namespace tacit
