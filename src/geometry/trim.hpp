#pragma once

#include "geometry/face.hpp"

#include <optional>
#include <vector>

namespace tacit {

/// The region of a face in its parameters, with polygons in place of its loops.
class Trim {
 public:
  /// The points along one coedge. The region is on their left.
  struct Chain {
    std::vector<Parameters> points;
    std::uint32_t edge = 0;
    std::array<std::uint32_t, 2> source{};  ///< the place of its loop, and of its coedge in that
    bool is_turned = false;                 ///< whether it runs against the coedge
    Parameters next{};                      ///< where the following chain starts

    void turn();
  };

  /// In the model, the chords of the polygons are within `tolerance` of the loops.
  Trim(const Face& face, double tolerance);

  [[nodiscard]] const std::vector<Chain>& chains() const { return chains_; }
  /// The coedge of the trim's face that a chain follows, in the chain's direction.
  [[nodiscard]] static Coedge coedge_of(const Chain& chain, const Face& face);
  /// All of those, and straight ones across the gaps between them.
  [[nodiscard]] std::vector<Coedge> path(const Face& face) const;
  [[nodiscard]] const Extent& extent() const { return extent_; }
  [[nodiscard]] bool contains(const Parameters& point) const;
  /// The nearest point of the polygons, as far as the face's tangents at `point` tell. Nothing, if
  /// that is not within `reach`.
  [[nodiscard]] std::optional<Parameters> nearest_edge(const Parameters& point,
                                                       const Tangents& tangents,
                                                       double reach) const;
  /// Whether some part of the rectangle is in the region.
  [[nodiscard]] bool meets(const Extent& rectangle) const;

  /// The parts within the region of the line on which one parameter is t, as polygons that follow
  /// it on the face. The other parameter ascends.
  [[nodiscard]] std::vector<std::vector<Parameters>> lines_across(const Face& face,
                                                                  std::size_t axis, double t,
                                                                  double tolerance) const;

 private:
  using Side = std::array<Parameters, 2>;

  void add_sides(const std::vector<Chain>& loop);
  void fill_bands();
  [[nodiscard]] std::size_t band_of(double v) const;
  [[nodiscard]] bool has_region_on_left(const std::vector<Chain>& loop) const;

  std::vector<Chain> chains_;
  std::vector<Side> sides_;
  Extent extent_{};
  std::vector<std::vector<std::uint32_t>> bands_;  ///< the sides that meet each interval of v
  double bands_per_unit_ = 0;
};

/// After how much of a parameter a surface repeats, or 0. Loops may lie in any period.
[[nodiscard]] double period_of(const Surface& surface, std::size_t axis);

[[nodiscard]] Coedge straight_coedge(const Parameters& from, const Parameters& to);
[[nodiscard]] Loop loop_around(const Extent& extent);

/// The diagonal of a box around a few points of the face's extent.
[[nodiscard]] double rough_size(const Face& face);

}  // namespace tacit
