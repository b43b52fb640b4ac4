#pragma once

#include "input/cad/exact/written.hpp"
#include "input/cad/iges/file.hpp"

/// The geometry of IGES 5.3. These throw `ArgumentError` and `NotSupported`.
namespace tacit::cad {

/// The product of the matrices that an entity points to.
[[nodiscard]] ExactFrame matrix_of(const IgesFile& file, const IgesEntity& entity);

/// A curve, or the parts of a composite one, each through its matrices.
[[nodiscard]] std::vector<WrittenCurve> iges_curves(const IgesFile& file, const IgesEntity& entity);

/// A surface, without its own matrix.
[[nodiscard]] WrittenSurface iges_surface(const IgesFile& file, const IgesEntity& entity);

/// The offset of a flat surface is a moved copy of it. This is that move for an entity 140, with
/// the surface's own matrix. Nothing, if the surface is not flat.
[[nodiscard]] std::optional<RoundedFrame> move_of_flat_offset(const IgesFile& file,
                                                              const IgesEntity& entity);

/// Confines the surface of an entity 128 that has no trims to the range of its parameters.
void apply_range(const IgesEntity& entity, WrittenSurface& surface);

}  // namespace tacit::cad
