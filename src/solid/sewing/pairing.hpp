#pragma once

#include "solid/sewing/edge_curve.hpp"

#include <tacit/control.hpp>

#include <optional>
#include <span>
#include <vector>

namespace tacit::sewing {

/// No gap is wider than this share of its shell's size.
constexpr double widest_gap = 0.02;

/// A coedge with the face on its left, in the parameters.
struct Side {
  /// The other side of the edge.
  struct Mate {
    std::size_t place = 0;
    bool is_parallel = false;  ///< whether the two run the same way
    Opening opening;
  };

  EdgeCurve curve;
  std::size_t face = 0;
  std::size_t next = 0;  ///< in its loop
  Vector3 joint{};       ///< a point of the face on the way from its end to the start of the next
  std::optional<Mate> mate{};
};

/// One of the sides that meet at an edge where bodies touch.
struct Blade {
  std::size_t side = 0;
  double angle = 0;  ///< around the edge, which is the same for faces that lie on each other
  bool faces_ahead = false;  ///< whether its face's normal points to greater angles
};
/// By ascending angle.
using Fan = std::vector<Blade>;

/// The sides of some faces, of which those without a region have none.
struct Sides {
  std::vector<Side> all;
  double size = 0;   ///< roughly the diagonal of the faces' box
  double noise = 0;  ///< what rounding may add to a distance
  /// How far a side looks for a mate that the model does not name. One that is shorter and finds
  /// none is part of a vertex.
  double reach = 0;
  std::vector<Fan> fans = {};  ///< of the edges that have four sides or more
};

/// Pairs the sides of one body, or of loose faces: by the model's edges where those have two sides,
/// and by distance elsewhere, the closest first. A side is split at each T-junction. The faces must
/// outlive the result.
[[nodiscard]] Sides paired_sides(std::span<const Face> faces, const Control& control);

/// Whether one of two faces must be turned over to agree with the other, given how their sides of
/// an edge run.
[[nodiscard]] bool do_disagree(const Face& a, const Face& b, bool is_parallel);

}  // namespace tacit::sewing
