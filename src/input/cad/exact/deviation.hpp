#pragma once

#include "input/cad/exact/written.hpp"

/// How far a shape is from a written surface, which must be analytic or swept by lines and conics.
/// `placement` takes the surface to where the shape is. Below 1e-32 of the shape's reach, it is 0.
namespace tacit::cad {

/// The greatest distance among a grid of points on some of the shape's patches.
[[nodiscard]] double deviation(const Shape& shape, const WrittenSurface& surface,
                               const ExactFrame& placement);

/// A proved bound for all points, which is infinite if none is found. The shape is that of the
/// kernel's `face`, with positive weights.
[[nodiscard]] double deviation_bound(const Shape& shape, const Face& face,
                                     const WrittenSurface& surface, const ExactFrame& placement);

}  // namespace tacit::cad
