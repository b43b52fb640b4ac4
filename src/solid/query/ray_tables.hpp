#pragma once

#include "solid/file/layout.hpp"

#include <bitset>

namespace tacit::solid {

/// Four doubles, which are added and multiplied lane by lane.
using Reals [[gnu::vector_size(32), gnu::aligned(16)]] = double;

/// Four polynomials c + b t + a t² side by side.
struct Parabolas {
  Reals a;
  Reals b;
  Reals c;
};

/// Four planes or quadrics side by side, with the members of `Trivariate`.
struct Quadrics {
  Reals origin[3];         // NOLINT(modernize-avoid-c-arrays): a template would drop the alignment
  Reals coefficients[10];  // NOLINT(modernize-avoid-c-arrays)

  /// At the points start + t direction.
  [[nodiscard]] Parabolas along(const Vector3& start, const Vector3& direction) const {
    const auto& k = coefficients;
    const Reals x = start[0] - origin[0];
    const Reals y = start[1] - origin[1];
    const Reals z = start[2] - origin[2];
    const double u = direction[0];
    const double v = direction[1];
    const double w = direction[2];
    // Each is k₀ + p·(l + M p) for a triangular M.
    const Reals px = (k[1] + k[4] * x) + (k[5] * y + k[7] * z);
    const Reals py = k[2] + k[6] * y + k[8] * z;
    const Reals pz = k[3] + k[9] * z;
    const Reals dx = k[4] * u + k[5] * v + k[7] * w;
    const Reals dy = k[6] * v + k[8] * w;
    const Reals dz = k[9] * w;
    return {dx * u + dy * v + dz * w, (px * u + py * v + pz * w) + (dx * x + dy * y + dz * z),
            (k[0] + pz * z) + (px * x + py * y)};
  }
};

/// A leaf in the form that is quick for a ray, which takes the roots of all its polynomials at
/// once, and looks their signs up. A slot holds two roots. So a plane or a quadric has one, and
/// these come first. Each other polynomial has two, and is positive where just one of them is.
struct RayLeaf {
  static constexpr std::size_t slot_count = 8;
  using Cases = std::bitset<std::size_t{1} << slot_count>;

  Cases is_inside;  ///< where bit k of the case says that slot k is positive
  std::array<std::uint32_t, slot_count> polynomials{};
  /// As `Carrier::face` answers, if that is the same throughout the leaf. Otherwise 0.
  std::array<std::uint32_t, slot_count> faces{};
  std::uint32_t first_quadrics = 0;
  std::uint8_t quadric_count = 0;
  std::uint8_t quartic_count = 0;
  std::uint8_t vector_count = 0;  ///< of four slots each, or 0 if it has too many polynomials

  /// The first of its two.
  [[nodiscard]] std::size_t quartic_slot(std::size_t k) const {
    return ((quadric_count + 1U) & ~1U) + 2 * k;
  }
};

/// They follow from a part's layout, which must be valid.
struct RayTables {
  explicit RayTables(const PartLayout& part);

  std::vector<RayLeaf> leaves;
  std::vector<Quadrics> quadrics;
};

}  // namespace tacit::solid
