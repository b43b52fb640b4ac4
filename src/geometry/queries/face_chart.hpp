#pragma once

#include "geometry/faces/trim.hpp"
#include "geometry/queries/face_set.hpp"
#include "geometry/queries/prepared_patch.hpp"

namespace tacit::queries {

/// A face of a set, as the patches on it need it.
class ChartedFace {
 public:
  /// The set must outlive this.
  ChartedFace(const FaceSet& set, std::uint32_t place);

  [[nodiscard]] std::uint32_t place() const { return place_; }
  [[nodiscard]] const Face& face() const { return set_->faces()[place_]; }
  [[nodiscard]] const Trim& trim() const;
  /// The nearest point of its edges, if that is within `reach`.
  [[nodiscard]] std::optional<Vector3> nearest_edge(const Vector3& point, double reach) const;
  /// The ascending distances at which a line with a unit direction passes within `reach` of an
  /// edge. One may stand several times.
  [[nodiscard]] std::vector<double> edges_passed(const Vector3& origin, const Vector3& direction,
                                                 double reach) const;
  /// Points along its edges and all over it.
  [[nodiscard]] std::vector<Vector3> sample_points() const;

 private:
  const FaceSet* set_;
  std::uint32_t place_;
  const PreparedFace* prepared_;
};

/// How a patch lies on its face, whose parameters may differ from its own.
class FaceChart {
 public:
  /// The face must outlive this.
  FaceChart(const ChartedFace& face, const PreparedPatch& patch, const Origin& origin);

  [[nodiscard]] const ChartedFace& face() const { return *face_; }
  /// How far the patch and the face's surface may be apart, by rounding.
  [[nodiscard]] double noise() const { return noise_; }
  /// No wider gap between this face and another is closed: a millionth of its size.
  [[nodiscard]] double widest_gap() const { return widest_gap_; }
  /// For a place of the patch, and its point there.
  [[nodiscard]] bool is_within_trims(const Parameters& place, const Vector3& point) const;

 private:
  /// The face's parameters, to first order about the middle of the patch.
  [[nodiscard]] Parameters estimate(const Parameters& place) const;
  [[nodiscard]] Parameters project(const Vector3& point, const Parameters& start) const;

  const ChartedFace* face_;
  double widest_gap_;
  double noise_;
  Parameters middle_;
  std::array<Parameters, 2> steps_;
  bool is_affine_ = false;  ///< whether the estimate is exact
};

}  // namespace tacit::queries
