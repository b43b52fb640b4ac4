#pragma once

#include "input/cad/exact/written.hpp"
#include "input/cad/step/file.hpp"

/// The geometry of ISO 10303-42. All throw `ArgumentError`, and surfaces also `NotSupported`.
namespace tacit::cad {

/// The frame of an axis placement or of a transformation operator, to 128 bits.
[[nodiscard]] ExactFrame step_frame(const StepFile& file, const StepValue& entity);

/// `radians` is the size of the unit of angles.
[[nodiscard]] WrittenSurface step_surface(const StepFile& file, const StepValue& entity,
                                          const Rational& radians);

}  // namespace tacit::cad
