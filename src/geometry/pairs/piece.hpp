#pragma once

#include "geometry/pairs/quadric.hpp"
#include "geometry/pairs/segments.hpp"
#include "geometry/queries/prepared_face.hpp"

#include <functional>
#include <memory>
#include <numbers>
#include <optional>
#include <vector>

namespace tacit::pairs {

/// A quadric that is proved to cross a net once on each line along its frame's third axis.
struct Sheath {
  Quadric quadric;
  Range values;  ///< on the net
  double rise;   ///< the least rate along those lines

  /// The unit gradient in the middle of the net.
  [[nodiscard]] Vector3 normal() const { return quadric.frame.turn(quadric.linear); }
};

/// 1 if the outside of a face is along ∂/∂u × ∂/∂v of its nets, and otherwise -1.
[[nodiscard]] inline double sense_of(const Face& face) {
  return face.is_reversed != face.placement.is_mirror() ? -1 : 1;
}

struct NormalCone {
  Vector3 axis{};                  ///< of length 1
  double tilt = std::numbers::pi;  ///< a bound on the angle from that

  [[nodiscard]] double angle_to(const NormalCone& other) const {
    return std::acos(std::clamp(dot(axis, other.axis), -1.0, 1.0));
  }
};

/// What lies within a face's trims of a rectangle of its surface. It bounds functions there as
/// tightly as on the edges themselves. It is safe to use from many threads.
class Piece {
 public:
  /// All of the face, which must outlive it.
  explicit Piece(const queries::PreparedFace& face);

  [[nodiscard]] const OrientedBox& box() const { return surface_.box(); }
  [[nodiscard]] double radius() const { return radius_; }
  /// About how much of its box is not the piece, as a length.
  [[nodiscard]] double looseness() const;
  [[nodiscard]] bool can_be_halved() const { return surface_.can_be_halved(); }
  /// Calls `visit` with the halves that meet the face. They are kept if the allowance lasts.
  void with_halves(queries::Allowance& allowance,
                   const std::function<void(const std::vector<Piece>&)>& visit) const;
  [[nodiscard]] bool has_edges() const { return surface_.cover() != queries::Cover::whole; }
  /// In the face's parameters.
  [[nodiscard]] Extent extent() const { return surface_.extent(); }

  /// Holds its outward normals.
  [[nodiscard]] const NormalCone& normals() const { return slopes().normals; }
  /// False only if the distance to a point of a box has no local minimum on the surface here.
  [[nodiscard]] bool may_face(const OrientedBox& other) const;

  /// False for a block of several spans. All that follows needs a net.
  [[nodiscard]] bool has_net() const { return surface_.model() != nullptr; }
  [[nodiscard]] std::size_t net_size() const { return net_.values.size(); }
  /// The halvings since it was a whole span.
  [[nodiscard]] unsigned depth() const { return depth_; }
  /// Near the surface, and growing outward.
  [[nodiscard]] const Sheath& skin() const;
  /// For each of its edges, one that stands across the surface there. None if there are many.
  [[nodiscard]] const std::vector<Sheath>& walls() const;
  /// Some points that are on the face, among them the ends of its edges.
  [[nodiscard]] const std::vector<Vector3>& points() const { return outline().points; }
  /// With its outward normal, if it is on the face.
  [[nodiscard]] std::optional<SurfacePoint> middle() const;

  /// A point near the middle of each of its edges.
  [[nodiscard]] const std::vector<Vector3>& edge_middles() const { return outline().middles; }
  /// The chords of its edges. None if there are many.
  [[nodiscard]] const std::vector<Segment>& chords() const { return outline().chords; }

  /// The values of a function at its `points`, which cheaply show that a bound is not worth trying.
  [[nodiscard]] Range values_at_points(const Quadric& g) const;
  /// A bound on a function from above on those edges.
  [[nodiscard]] double highest_on_edges(const Quadric& g) const;
  /// The same on all of the piece. With a `play`, it is lower by that on the edges, and higher
  /// elsewhere. So a steep function stays below the bound on all that is not beside an edge.
  [[nodiscard]] double highest(const Quadric& g, double play = 0) const;

 private:
  using Arcs = std::vector<std::shared_ptr<const TrimArc>>;

  struct Outline {
    std::vector<PatchNet> edges;  ///< curves that hold all of the loops in the rectangle
    std::vector<PatchNet> finer;  ///< the same, where a chord is replaced by several
    std::vector<Segment> chords;
    std::vector<Vector3> points;
    std::vector<Vector3> middles;
    bool is_known = false;  ///< false if there are too many edges to be worth it
    /// By axis and end: whether the face may go on across a side, and has a corner.
    std::array<std::array<bool, 2>, 2> is_open{};
    std::array<std::array<bool, 2>, 2> has_corner{};
    double twist = 0;  ///< how far the weights are from products of two factors, relatively
  };

  struct Slopes {
    std::array<RangeVector, 2> along;  ///< the two derivatives of a net, in the axes of the box
    NormalCone normals;
  };

  Piece(const queries::PreparedFace& face, const Piece* parent, queries::SurfacePiece surface);
  [[nodiscard]] std::vector<Piece> split() const;
  [[nodiscard]] const Slopes& slopes() const;
  [[nodiscard]] Slopes slopes_of(const PatchNet& net, const Matrix3& axes) const;
  [[nodiscard]] NormalCone normals_of_block() const;
  [[nodiscard]] const Arcs& arcs() const;
  [[nodiscard]] const Outline& outline() const;
  [[nodiscard]] PatchNet edge_along(const TrimArc& arc) const;
  void add_chords(const TrimArc& arc, int halvings, std::vector<PatchNet>& chords) const;
  [[nodiscard]] PatchNet line_through(const Bounds& rectangle, std::size_t axis) const;

  const queries::PreparedFace* face_;
  queries::SurfacePiece surface_;
  PatchNet net_;
  const Piece* parent_ = nullptr;
  double radius_;
  unsigned depth_;
  bool is_whole_ = false;  ///< whether the face has all of the rectangle
  Lazy<std::vector<Piece>> halves_;
  Lazy<Slopes> slopes_;
  Lazy<std::vector<NormalCone>> span_normals_;  ///< only at the root
  Lazy<Arcs> arcs_;
  Lazy<Outline> outline_;
  Lazy<Sheath> skin_;
  Lazy<std::vector<Sheath>> walls_;
};

}  // namespace tacit::pairs
