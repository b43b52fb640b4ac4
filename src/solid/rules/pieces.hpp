#pragma once

#include "geometry/faces/trim.hpp"
#include "geometry/nets/oriented_box.hpp"
#include "solid/rules/effort.hpp"
#include "solid/rules/enclosure.hpp"

#include <memory_resource>

/// Faces and edges as hierarchies of bounding volumes, which grow where the octree asks for detail.
namespace tacit::solid {

/// The polynomials of a body, by number.
using Polynomials = std::vector<Trivariate>;

/// Bounds on the sizes of some polynomials, by their numbers.
using KnownSizes = std::pmr::vector<std::pair<std::uint32_t, double>>;

/// A face of the part that is being built, with what its pieces share.
struct PartFace {
  const Face& face;
  std::uint32_t number;  ///< in the model
  Trim trim;
  double accuracy;  ///< an enclosure with no more remainder serves for all smaller pieces
  std::pmr::memory_resource* memory;  ///< of its pieces, which are never destroyed one by one
  Effort effort;

  /// With the outward unit normal.
  [[nodiscard]] SurfacePoint at(const Parameters& parameters) const {
    const Tangents point = face.at(parameters);
    return {point.position, face.normal(point)};
  }
};

/// A rectangle of a face's parameters that may meet the face, in a box whose last axis is normal to
/// it.
class FacePiece : public OrientedBox {
 public:
  /// Null, if the rectangle misses the face.
  [[nodiscard]] static FacePiece* make(PartFace& owner, const Extent& extent, FacePiece* parent);

  PartFace* owner = nullptr;
  Extent extent{};
  FacePiece* parent = nullptr;
  std::uint32_t sheet = 0;
  bool is_on_face = false;  ///< whether the centre is known to be

  /// In a piece without a parent: the places among its sheet's fits of those that were made here.
  std::pmr::vector<std::uint32_t> fits;

  [[nodiscard]] FacePiece& root() { return parent != nullptr ? parent->root() : *this; }
  /// Sets the sheet of the piece and of its parts.
  void assign_to(std::uint32_t number);

  [[nodiscard]] bool is_within_face() const { return is_within_face_; }
  [[nodiscard]] double radius() const { return norm(radii); }
  /// A lower bound.
  [[nodiscard]] double distance(const Vector3& point) const {
    return std::sqrt(squared_distance(point));
  }
  [[nodiscard]] bool may_meet_cube(const Vector3& middle, double half) const;
  /// At fractions of the rectangle's sides, with the outward normal.
  [[nodiscard]] SurfacePoint at(double s, double t) const;

  /// Those that may meet the face. The rectangle is cut across its longer side or, if the piece
  /// is much curved along one only, across that.
  [[nodiscard]] std::span<FacePiece* const> halves();
  [[nodiscard]] std::span<FacePiece* const> known_halves() const {
    return {halves_.data(), half_count_};
  }
  /// All searches in pieces end here, at the latest when their face's budget is spent. Halves of a
  /// piece that is smaller than its own rounding would be no thinner.
  [[nodiscard]] bool can_be_halved() const {
    return is_halved_ || (depth_ < most_depth && !is_blurred_ && !owner->effort.is_spent());
  }

  /// A bound on |f| here, which is sought in smaller pieces if it is above `wanted`.
  [[nodiscard]] double size_of(std::uint32_t number, const Trivariate& f, double wanted,
                               int halvings = 3);

  /// Whether some point of the face is within `near`. False says that none is within `far`, which
  /// is less, and nothing that neither could be shown.
  [[nodiscard]] std::optional<bool> passes(const Vector3& point, double near, double far);

 private:
  static constexpr unsigned most_depth = 70;

  explicit FacePiece(PartFace& own) : owner(&own), fits(own.memory), sizes_(own.memory) {}
  [[nodiscard]] std::optional<bool> passes(const Vector3& point, double near, double far,
                                           int& halvings);

  [[nodiscard]] Enclosure<2> enclosure() const;
  void keep(const Enclosure<2>& points) {
    points_ = std::pmr::polymorphic_allocator<>(owner->memory).new_object<Enclosure<2>>(points);
  }

  unsigned depth_ = 0;
  std::size_t cut_axis_ = 0;
  bool is_within_face_ = false;
  bool is_halved_ = false;
  bool is_blurred_ = false;
  std::uint8_t half_count_ = 0;
  std::array<FacePiece*, 2> halves_{};
  KnownSizes sizes_;
  const FacePiece* source_ = nullptr;  ///< the largest piece around this with such an enclosure
  /// Kept in a source, and above one once a polynomial is tried.
  const Enclosure<2>* points_ = nullptr;
};

/// A stretch of one side of an edge, within `bulge` of a line segment.
class EdgePiece {
 public:
  EdgePiece(const Enclosure<1>& enclosure, std::pmr::memory_resource* memory,
            const EdgePiece* parent = nullptr);

  Enclosure<1> points;
  Vector3 middle;
  Vector3 along;  ///< from the middle to an end of the segment
  double bulge;
  double remainder;  ///< of its points, which the bulge includes
  std::uint32_t edge = 0;
  std::uint32_t side = 0;

  /// For t from -1 to 1.
  [[nodiscard]] Vector3 at(double t) const {
    return {value_at(points[0], t), value_at(points[1], t), value_at(points[2], t)};
  }
  [[nodiscard]] Vector3 tangent_at(double t) const {
    return normalized(at(t + 1e-3) - at(t - 1e-3));
  }
  /// The t of the segment's nearest point.
  [[nodiscard]] double place_of(const Vector3& point) const {
    return std::clamp(dot(point - middle, along) / (squared(along) + 1e-300), -1.0, 1.0);
  }
  /// The t of the curve's nearest point, by Newton's method.
  [[nodiscard]] double foot_of(const Vector3& point) const;
  /// A lower bound.
  [[nodiscard]] double distance(const Vector3& point) const {
    return norm(middle + place_of(point) * along - point) - bulge;
  }

  [[nodiscard]] const EdgePiece& whole() const {
    return parent_ != nullptr ? parent_->whole() : *this;
  }
  [[nodiscard]] std::span<EdgePiece> halves();
  /// A bound on |f| here. That of a longer piece serves if it is at most `wanted`.
  [[nodiscard]] double size_of(std::uint32_t number, const Trivariate& f, double wanted);

 private:
  const EdgePiece* parent_;
  std::pmr::memory_resource* memory_;  ///< of the halves, which are never destroyed
  EdgePiece* halves_ = nullptr;
  KnownSizes sizes_;
};

/// Pieces along a coedge, in its direction, whose remainders are within the face's accuracy where
/// a bounded number of halvings can make them so.
[[nodiscard]] std::vector<EdgePiece> pieces_along(PartFace& face, const Coedge& coedge);

}  // namespace tacit::solid
