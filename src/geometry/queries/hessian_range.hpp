#pragma once

#include "geometry/queries/pieces.hpp"

namespace tacit::queries {

/// Enclosures over a piece of the Hessian of half the squared distance from a point.
class HessianRange {
 public:
  /// The offset is from the piece's middle to the point, along the axes of its box.
  HessianRange(const PieceModel& piece, const Vector3& offset)
      : middle_(piece.hessian - times(piece.bends, offset)),
        radii_(piece.hessian_radii + times(piece.bend_radii, sizes_of(offset))),
        sizes_(sizes_of(middle_) + radii_) {
    // 2 |a b| <= k a² + b² / k for any k, which spreads the mixed term over the diagonal.
    const double share = sizes_[2] / std::sqrt(sizes_[0] * sizes_[1]);
    for (std::size_t k = 0; k < 2; ++k) least_[k] = middle_[k] - radii_[k] - share * sizes_[k];
  }

  [[nodiscard]] bool is_convex() const { return least_[0] > 0 && least_[1] > 0; }

  /// By Taylor's theorem, a bound on how far the squared distance falls below its value at some
  /// shares, where the gradient of its half is minus `pull`.
  [[nodiscard]] double greatest_fall(const Parameters& shares, const Parameters& pull) const {
    double sum = 0;
    for (std::size_t k = 0; k < 2; ++k) {
      const auto fall = [&](double step) { return step * (2 * pull[k] - least_[k] * step); };
      sum += least_[k] > 0
                 ? fall(std::min(std::max(pull[k] / least_[k], -shares[k]), 1 - shares[k]))
                 : std::max(fall(-shares[k]), fall(1 - shares[k]));
    }
    return sum;
  }

  /// Whether the distance is proved to have no local minimum, from the pull in the middle. At a
  /// crease, it needs no zero of its gradient for one.
  [[nodiscard]] bool excludes_minimum(const Parameters& pull,
                                      const std::array<bool, 4>& creases) const {
    const Parameters most{middle_[0] + radii_[0], middle_[1] + radii_[1]};
    const std::array is_smooth{!creases[0] && !creases[1], !creases[2] && !creases[3]};
    for (std::size_t k = 0; k < 2; ++k) {
      const bool has_slope = 2 * std::abs(pull[k]) > sizes_[k] + sizes_[2];
      if ((has_slope && !creases[2 * k + (pull[k] > 0 ? 1 : 0)]) || (most[k] < 0 && is_smooth[k]))
        return true;
    }
    const double twist = std::abs(middle_[2]) - radii_[2];
    return is_smooth[0] && is_smooth[1] && twist > 0 && twist * twist > most[0] * most[1];
  }

 private:
  Vector3 middle_;
  Vector3 radii_;
  Vector3 sizes_;
  Parameters least_{};  ///< a diagonal matrix below all of them
};

}  // namespace tacit::queries
