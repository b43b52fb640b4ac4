#pragma once

#include "solid/rules/octree.hpp"

#include <map>

namespace tacit::solid {

/// A function of a few signs that gives the side throughout a node, with the sheets that pass
/// there.
struct MergedCell {
  SignFunction side;
  std::vector<CellSheet> sheets;
};

/// The proof needs small cells, and the queries want few. A subtree can become one leaf if the
/// signs of its polynomials decide the side in all of it: that is, if no two of its cells differ on
/// a sign vector that both may have. That is exact, since only bounds over whole cubes exclude a
/// sign vector.
class Merging {
 public:
  /// The tree must be flooded. The arguments must outlive this.
  Merging(const Octree& tree, std::span<const Trivariate> polynomials, const Control& control);

  /// Null for a node that is open, or must stay split. All cases are don't-cares where any answer
  /// is right.
  [[nodiscard]] const MergedCell* cell_of(std::uint32_t place) const {
    return places_[place] == none ? nullptr : &cells_[places_[place]];
  }

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  void merge(std::uint32_t place, const Cube& cube);
  [[nodiscard]] std::uint32_t add_cell(const Octree::Node& node);
  [[nodiscard]] std::optional<MergedCell> union_of(std::uint32_t first) const;
  /// Adds the cases of a node to f. The polynomials that are not `open` have the signs `positive`
  /// there.
  [[nodiscard]] bool impose(std::uint32_t place, const Cube& cube, std::size_t open,
                            std::size_t positive, SignFunction& f) const;

  const Octree& tree_;
  std::span<const Trivariate> polynomials_;
  const Control& control_;
  std::deque<MergedCell> cells_;
  std::vector<std::uint32_t> places_;  ///< among those, for each node
  std::map<std::vector<std::uint32_t>, std::uint32_t> known_;
};

}  // namespace tacit::solid
