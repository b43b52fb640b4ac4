#pragma once

#include "solid/polynomial/trivariate.hpp"

#include <span>

namespace tacit::openmc {

/// A point of a face.
struct Sample {
  Vector3 point{};
  Vector3 normal{};      ///< of length 1, and roughly right
  double allowance = 0;  ///< how far from it a surface may pass that stands for the face
};

struct QuadricFit {
  solid::Trivariate polynomial;
  /// The greatest distance of a sample, as a multiple of what a fit aims at. It is infinite if the
  /// zeros fold among the samples.
  double excess = HUGE_VAL;
};

/// A plane if one serves, and else a quadric, whose greatest distance from the samples is nearly
/// the least. It proves nothing.
[[nodiscard]] QuadricFit fit_quadric(std::span<const Sample> samples);

}  // namespace tacit::openmc
