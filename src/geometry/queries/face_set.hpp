#pragma once

#include "base/lazy.hpp"
#include "geometry/faces/face.hpp"
#include "geometry/nets/box_tree.hpp"

#include <cmath>
#include <memory>
#include <optional>
#include <vector>

namespace tacit {

namespace queries {
class Allowance;
class PreparedFace;
}  // namespace queries

/// Trimmed faces that answer for points and rays in doubles, by bounds and never by samples. It is
/// immutable, and safe to query from many threads. A face is named by its place in the vector, and
/// is prepared when a query first comes near it. One with a fault, or with no area, takes no part.
class FaceSet {
 public:
  /// Distances are good to `accuracy`, or to about 1e-10 of the coordinates if that is more. If the
  /// faces `are_sewn`, each `Coedge::gap` is measured, so one side of a tight edge stands for both.
  /// Throws `ArgumentError` for a face that goes to infinity, and so may a query.
  FaceSet(std::vector<Face> faces, double accuracy, bool are_sewn = false);
  FaceSet(FaceSet&&) noexcept;
  FaceSet& operator=(FaceSet&&) noexcept;
  ~FaceSet();

  [[nodiscard]] const std::vector<Face>& faces() const { return faces_; }
  [[nodiscard]] double accuracy() const { return accuracy_; }

  /// Proved to hold the faces, and within 1% of its diagonal of them. It prepares the outer faces.
  [[nodiscard]] const Bounds& box() const;
  /// Along orthonormal axes, a box that the faces touch on every side. They are proved to leave it
  /// by no more than this share of about their size, and leave it by rounding unless two summits
  /// differ by so little.
  [[nodiscard]] Bounds box_along(const Matrix3& axes, double share) const;
  /// Proved to hold them, and free, but perhaps loose. These also hold the tubes of the edges.
  [[nodiscard]] const Bounds& rough_box() const { return rough_box_; }
  [[nodiscard]] const std::vector<Bounds>& rough_boxes() const { return boxes_; }
  [[nodiscard]] const BoxTree& tree() const { return tree_; }  ///< of those boxes
  /// For a face whose rough box is not empty.
  [[nodiscard]] const queries::PreparedFace& prepared(std::uint32_t face) const {
    const queries::PreparedFace* const known = prepared_[face].find();
    return known != nullptr ? *known : prepare(face);
  }

  // Distances. None is below the least one, nor above it by more than the accuracy. The answer is
  // nothing only if no point is nearer than `reach`, and may be beyond that by the accuracy.

  struct Nearest {
    double distance = 0;
    Vector3 point{};
    Vector3 normal{};  ///< outward, of length 1; at a pole, a limit
    Parameters place{};
    std::uint32_t face = 0;
    bool is_on_edge = false;
  };
  /// A greater `accuracy` than the set's makes it quicker.
  [[nodiscard]] std::optional<Nearest> nearest(const Vector3& point, double reach = HUGE_VAL,
                                               double accuracy = 0) const;
  [[nodiscard]] std::optional<Nearest> nearest_on(std::uint32_t face, const Vector3& point,
                                                  double reach = HUGE_VAL) const;
  [[nodiscard]] std::optional<Nearest> nearest_on_edges(std::uint32_t face, const Vector3& point,
                                                        double reach = HUGE_VAL) const;

  struct Distance {
    double distance = 0;
    std::uint32_t face = 0;
  };
  /// Quicker than `nearest`. The face that was nearest to a point close by makes a good `hint`.
  [[nodiscard]] std::optional<Distance> distance(const Vector3& point, double reach = HUGE_VAL,
                                                 std::optional<std::uint32_t> hint = {}) const;

  /// Quicker still. It is never above the lesser of the distance and `reach`, and at least half of
  /// that, but for rounding.
  [[nodiscard]] double safety(const Vector3& point, double reach = HUGE_VAL) const;

  // Sides, for faces that are closed but for openings within the tubes of their edges. A tube's
  // radius is `Coedge::gap`, and some 1e-11 of the coordinates.

  /// Whether a segment crosses the faces an odd number of times. Nothing, if that is in doubt: it
  /// passes through a tube, ends on a face or grazes one. Orientation plays no part.
  [[nodiscard]] std::optional<bool> parity(const Vector3& from, const Vector3& to) const;
  /// Whether a point is inside, by the parity along the first of some fixed ways out that is not in
  /// doubt. Nothing, for a point on a face or in a tube.
  [[nodiscard]] std::optional<bool> side_of(const Vector3& point) const;
  /// The same, where a point on a face is inside, and one in a tube first moves away from the
  /// faces.
  [[nodiscard]] bool contains(const Vector3& point) const;
  /// The same, and quicker if the point of known side is near.
  [[nodiscard]] bool contains(const Vector3& point, const Vector3& known,
                              bool is_known_inside) const;

  // Rays with unit directions, for closed faces with outward normals. Where a ray is in doubt, the
  // sides before and after that place decide. So entries and exits alternate, none is lost, and a
  // ray that only touches the faces, or runs along them, keeps its side.

  struct Change {
    double distance = 0;
    std::uint32_t face = 0;
    Vector3 normal{};
    bool is_entry = false;
  };
  enum class Wanted : std::uint8_t { any, entry, exit };
  /// The first with `from` < distance <= `to`. Either may be negative or infinite. From an origin
  /// on the boundary, ask for an entry or an exit, with `from` a little below 0.
  [[nodiscard]] std::optional<Change> first_change(const Vector3& origin, const Vector3& direction,
                                                   double from, double to,
                                                   Wanted wanted = Wanted::any) const;

  /// The least distance that is told from 0, for the size of the coordinates.
  [[nodiscard]] double resolution() const { return resolution_; }

 private:
  void choose_owners();
  [[nodiscard]] const queries::PreparedFace& prepare(std::uint32_t face) const;

  std::vector<Face> faces_;
  double accuracy_;
  double resolution_ = 0;
  std::vector<Bounds> boxes_;
  Bounds rough_box_;
  BoxTree tree_;
  /// The numbers of the tight edges, ascending, each with the face that stands for both its sides.
  std::vector<std::array<std::uint32_t, 2>> owners_;
  std::unique_ptr<queries::Allowance> allowance_;
  std::vector<Lazy<queries::PreparedFace>> prepared_;
  Lazy<Bounds> box_;
};

}  // namespace tacit
