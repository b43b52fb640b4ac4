#pragma once

#include "geometry/pairs/meridians.hpp"
#include "geometry/queries/face_set.hpp"

#include <tacit/control.hpp>

#include <functional>
#include <optional>
#include <span>

namespace tacit::pairs {

/// The faces of a part, with the pieces that the searches of all its instances share.
class Shape {
 public:
  /// The faces are sewn, and closed with their normals outward. They must outlive this.
  explicit Shape(const FaceSet& faces)
      : faces_(faces),
        roots_(faces.faces().size()),
        marks_(roots_.size()),
        meridians_(roots_.size()) {}

  [[nodiscard]] const FaceSet& faces() const { return faces_; }
  [[nodiscard]] queries::Allowance& allowance() const { return allowance_; }
  /// Null for a face without an area.
  [[nodiscard]] const Piece* root(std::uint32_t face) const;
  /// A point well within a face that has a root.
  [[nodiscard]] const SurfacePoint& mark(std::uint32_t face) const;
  /// Of such a face too.
  [[nodiscard]] const Meridian& meridian(std::uint32_t face) const {
    return meridians_[face].get([&] { return meridian_of(faces_.prepared(face)); });
  }
  /// The distance from the faces, which is positive inside, and the way in which that grows.
  [[nodiscard]] std::pair<double, Vector3> depth_at(const Vector3& point) const;

 private:
  /// Beyond this, the finer pieces are made anew for each search that needs them.
  static constexpr std::ptrdiff_t kept_bytes = 64 << 20;

  const FaceSet& faces_;
  mutable queries::Allowance allowance_{kept_bytes};
  std::vector<Lazy<Piece>> roots_;
  std::vector<Lazy<SurfacePoint>> marks_;
  std::vector<Lazy<Meridian>> meridians_;
};

/// A piece of each of two bodies.
using PiecePair = std::array<const Piece*, 2>;

/// The places of a face of each.
using FacePair = std::array<std::uint32_t, 2>;

/// Two shapes in their places. Each has its own coordinates.
struct BodyPair {
  std::array<const Shape*, 2> shapes;
  std::array<Frame, 2> to_other;  ///< isometries, each the inverse of the other
  double tolerance;

  /// That of the piece of one `side`, in the coordinates of the other.
  [[nodiscard]] OrientedBox moved_box(const PiecePair& pieces, std::size_t side = 1) const;
  /// A bound from below on how much a function on the other piece exceeds it on the piece of one
  /// `side`, in whose coordinates it is. `play` is as in `Piece::highest`, for that piece.
  [[nodiscard]] double gap_along(const PiecePair& pieces, std::size_t side, const Quadric& g,
                                 double play = 0) const;
  /// False if some points already show that gap to be less than this.
  [[nodiscard]] bool may_rise_by(const PiecePair& pieces, std::size_t side, const Quadric& g,
                                 double rise) const;
  /// Calls `visit(roots, faces)` for the faces whose boxes are nearer than `reach`, which may
  /// shrink.
  void visit_faces(const double& reach,
                   const std::function<void(const PiecePair&, const FacePair&)>& visit) const;
  /// Calls `visit` with the pairs that have a half of the looser piece in its place. Returns false
  /// if both pieces are far below the tolerance.
  bool halve(const PiecePair& pieces,
             const std::function<void(std::span<const PiecePair>)>& visit) const;
  /// Whether the other piece stays over the surface of one `side`, or under it for a `sign` of -1,
  /// but for some slack. Both need nets.
  [[nodiscard]] bool keeps_to_side(const PiecePair& pieces, std::size_t side, double sign,
                                   double slack) const;
  /// Whether two pieces with nets can share only what is within the tolerance of edges of both.
  [[nodiscard]] bool part_at_edges(const PiecePair& pieces) const;
};

/// A bound from below on the distance of two boxes, and the direction that shows it. It starts
/// from a guess of that direction, which goes from the first box to the second.
[[nodiscard]] std::pair<double, Vector3> gap_between(const OrientedBox& a, const OrientedBox& b,
                                                     const Vector3& guess);

/// Whether a face of each body lies on one torus or spline within the tolerance, with the bodies on
/// its two sides. No quadric would show that at once.
[[nodiscard]] bool lie_on_each_other(const BodyPair& pair, const FacePair& places);

/// A ball that lies in two bodies, in the coordinates of the first.
struct SharedBall {
  Vector3 centre{};
  double radius = 0;
};

struct Sharing {
  /// One that is locally largest, if a body goes deeper than the tolerance into the other. Nothing,
  /// only if that is proved not to be so.
  std::optional<SharedBall> ball;
  /// Otherwise a point of one body's faces that is in the other. There is one if the bodies share a
  /// layer although their faces do not meet, as in a press fit all round.
  std::optional<Vector3> point;
};

[[nodiscard]] Sharing find_sharing(const BodyPair& pair, const Control& control);

struct Approach {
  Range distance;
  std::array<Vector3, 2> points{};  ///< that are `distance.high` apart, each in its own coordinates
};

/// The least distance between the faces of two bodies, with bounds less than twice the tolerance
/// apart. The search ends early if it is within the tolerance, or beyond `reach`. Near the
/// tolerance, `reach` and `gate`, the bounds are narrowed further until they are on one side.
[[nodiscard]] Approach closest_approach(const BodyPair& pair, double reach, double gate,
                                        const Control& control);

}  // namespace tacit::pairs
