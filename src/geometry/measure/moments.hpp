#pragma once

#include "geometry/faces/trim.hpp"
#include "geometry/measure/quadrature.hpp"

#include <tacit/control.hpp>

namespace tacit::measure {

/// Integrals over faces of r, the offset from a centre in units of a radius, and the outward normal
/// n. Over a closed boundary the divergence theorem makes them those of the body.
struct Moments : Integrals<22> {
  /// Where each starts among the values. Pairs (i, j) come by rows, and r_i r_j only with j ≤ i.
  enum Place : std::uint8_t {
    area = 0,
    flux = 1,     ///< n_i, which sums to 0
    stretch = 4,  ///< r_i n_j, which sums to the volume for i = j and else to 0
    first = 13,   ///< r_i (r·n) / 4
    second = 16,  ///< r_i r_j (r·n) / 5
  };
};

/// By Green's theorem, as integrals along the loops of integrals across the surface (Gunderman,
/// Weiss and Evans, 2021). The trim gives only the order and the directions of the coedges.
[[nodiscard]] Moments moments_of(const Face& face, const Trim& trim, const Vector3& centre,
                                 double radius, const Control& control);

}  // namespace tacit::measure
