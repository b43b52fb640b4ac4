#pragma once

#include "geometry/faces/trim_arc.hpp"
#include "geometry/nets/box_tree.hpp"

#include <optional>
#include <vector>

namespace tacit {

/// The region of a face in its parameters: what an odd number of its loops surround. Its answers
/// hold for the curves themselves, with each gap between two coedges closed by a straight line.
class Trim {
 public:
  explicit Trim(const Face& face);

  /// Those of all loops, each directed so that the region is on its left.
  [[nodiscard]] const std::vector<Coedge>& coedges() const { return coedges_; }
  /// The straight one from the end of one of those to the start of the next, if the two differ.
  [[nodiscard]] std::optional<Coedge> bridge_after(std::size_t k) const;
  /// The coedges and the bridges.
  [[nodiscard]] std::vector<Coedge> path() const;

  /// The loops touch its sides, and leave it by no more than 1e-9 of its width, and rounding.
  [[nodiscard]] const Extent& extent() const { return extent_; }
  /// The extent, widened so that it is proved to hold the loops.
  [[nodiscard]] const Extent& hull() const { return hull_; }

  /// Whether the region has the point, with proof. Nothing, for a point within rounding of a loop.
  [[nodiscard]] std::optional<bool> decide(const Parameters& point) const;
  /// The same, where a point within rounding of a loop is in the region.
  [[nodiscard]] bool contains(const Parameters& point) const {
    return decide(point).value_or(true);
  }
  /// False only if no loop meets the rectangle, and true only if one comes within rounding of it.
  [[nodiscard]] bool may_cross(const Extent& rectangle) const;
  /// Whether some part of the rectangle is in the region.
  [[nodiscard]] bool meets(const Extent& rectangle) const;

  /// The ends of each part within the region of the line on which one parameter is t. The other
  /// parameter ascends.
  [[nodiscard]] std::vector<std::array<Parameters, 2>> lines_across(std::size_t axis,
                                                                    double t) const;

 private:
  void add_arc(TrimArc arc, const Extent& scale, int halvings_left);
  void measure();
  [[nodiscard]] bool has_region_on_left(std::span<const Coedge> loop) const;

  std::vector<Coedge> coedges_;
  std::vector<Parameters> next_starts_;  ///< where the loop goes on after each coedge
  std::vector<TrimArc> arcs_;
  BoxTree tree_;  ///< of the arcs
  Extent extent_{};
  Extent hull_{};
};

/// The ends of a coedge's range and the knots between them, in its direction.
[[nodiscard]] std::vector<double> stops_of(const Coedge& coedge);

/// The point of the model at a parameter of a coedge. Its first derivative is along the coedge, and
/// its second is zero.
[[nodiscard]] Tangents edge_point(const Face& face, const Coedge& coedge, double t);

/// After how much of a parameter a surface repeats, or 0. Loops may lie in any period.
[[nodiscard]] double period_of(const Surface& surface, std::size_t axis);

[[nodiscard]] Coedge straight_coedge(const Parameters& from, const Parameters& to);
[[nodiscard]] Loop loop_around(const Extent& extent);

/// The lower and the upper half along one parameter.
[[nodiscard]] std::array<Extent, 2> halves_of(const Extent& extent, std::size_t axis);

/// The diagonal of a box around a few points of the face's extent.
[[nodiscard]] double rough_size(const Face& face);

}  // namespace tacit
