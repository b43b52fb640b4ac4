#pragma once

#include "geometry/measure/stations.hpp"
#include "geometry/nets/bounds.hpp"

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

/// The kernel turns the edges of a face, which are curves in space, into loops in the parameters of
/// its surface. Near seams and poles it often errs. This folder checks those loops against the
/// edges, and makes them anew where they fail.
namespace tacit::cad {

/// A curve in the coordinates of a face's surface.
struct SpaceEdge {
  std::shared_ptr<const Nurbs> curve;
  std::array<double, 2> range{};  ///< from start to end, which may descend
  std::uint64_t entity = 0;

  [[nodiscard]] Tangents at(double t) const { return curve->at({t, 0}); }
  [[nodiscard]] Vector3 point_after(double share) const {
    return at(std::lerp(range[0], range[1], share)).position;
  }
  /// From its start to its end, with one at each knot.
  [[nodiscard]] std::vector<measure::Station> stations() const;
};

/// A curve, and the range of it that is meant.
struct CurvePart {
  Nurbs curve;
  std::array<double, 2> range;
};

[[nodiscard]] CurvePart segment_between(const Vector3& a, const Vector3& b);
/// centre + cos(t) axes[0] + sin(t) axes[1], over ascending angles. Its parameter is the angle at
/// its ends and its middle.
[[nodiscard]] CurvePart elliptic_arc(const Vector3& centre, const std::array<Vector3, 2>& axes,
                                     const std::array<double, 2>& angles);

/// What a file says of the region of a face.
struct FaceBounds {
  /// The face is on the left of each edge, in the parameters. Seams, which have it on both sides,
  /// are left out, so the edges of a loop need not follow each other.
  std::vector<std::vector<SpaceEdge>> loops;
  /// Further points of the face, from its seams and from loops of one vertex.
  std::vector<Vector3> marks;
  /// Points of the edges with the parameters that the file gives them. They need not be right.
  std::vector<std::pair<Vector3, Parameters>> hints;
  bool is_reversed = false;  ///< as in `Face`
  /// False where programs differ on the side, as on a surface whose normal they disagree about.
  bool is_side_certain = true;
  std::uint64_t shell = 0;  ///< its entity, where the faces of a body do not share an instance

  /// Makes marks of the edges that are passed once each way. Two that are within `reach` of each
  /// other count as one, as on the sides of a slit. False if an edge is passed twice one way.
  [[nodiscard]] bool remove_seams(double reach);
  /// Around the edges and the marks, but for their bulges.
  [[nodiscard]] Bounds box() const;
};

}  // namespace tacit::cad
