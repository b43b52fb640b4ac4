#pragma once

#include "geometry/bounds.hpp"
#include "geometry/net.hpp"
#include "geometry/trim.hpp"

namespace tacit {

/// A rectangle of a face's parameters that is nearly flat in the model, and meets the face.
struct FlatPiece {
  Extent extent{};
  Bounds box;
  Vector3 centre{};
  Vector3 normal{};
  double thickness = 0;             ///< a bound on its distance from the plane of those two
  std::array<double, 2> lengths{};  ///< in the model, along u and v
  /// Pieces with the same number have no crease between them.
  std::uint32_t sheet = 0;

  [[nodiscard]] Parameters at(double s, double t) const {
    return {extent[0] + s * (extent[1] - extent[0]), extent[2] + t * (extent[3] - extent[2])};
  }
};

/// A face that answers where it is.
class TrimmedFace {
 public:
  /// The loops are followed to within `accuracy`. No piece is longer than `longest`.
  TrimmedFace(Face face, double accuracy, double longest);

  [[nodiscard]] const Face& face() const { return face_; }
  [[nodiscard]] const Trim& trim() const { return trim_; }
  [[nodiscard]] const std::vector<FlatPiece>& pieces() const { return pieces_; }
  [[nodiscard]] const Bounds& box() const { return box_; }
  /// For each parameter, the values at which the surface has a crease.
  [[nodiscard]] const std::array<std::vector<double>, 2>& creases() const { return creases_; }

  /// With the outward unit normal.
  [[nodiscard]] SurfacePoint at(const Parameters& parameters) const {
    const Tangents point = face_.at(parameters);
    return {point.position, face_.normal(point)};
  }

  /// Exchanges the outside and the inside.
  void turn_over();

  /// Adds the halves of a piece, across its longer side, that still meet the face.
  void halve(const FlatPiece& piece, std::vector<FlatPiece>& halves) const;

  /// The parameters within a piece that are nearest to a point, whatever the trim.
  [[nodiscard]] Parameters project(const FlatPiece& piece, const Vector3& point) const;

 private:
  /// `turns` gets how far the tangents turn along u and along v.
  [[nodiscard]] FlatPiece measure(const Extent& extent, std::uint32_t sheet,
                                  std::array<double, 2>& turns) const;
  [[nodiscard]] std::vector<double> stops_along(std::size_t axis);
  void cover(const Extent& extent, std::uint32_t sheet, double longest, int depth);

  Face face_;
  double accuracy_;
  Trim trim_;
  std::array<std::vector<double>, 2> creases_;
  std::vector<FlatPiece> pieces_;
  Bounds box_;
};

}  // namespace tacit
