#pragma once

#include "geometry/faces/face.hpp"

namespace tacit {

/// Moves a face so that a point becomes the origin. Each number is rounded once or twice.
inline void take_as_origin(Face& face, const Vector3& centre) {
  const Vector3 own = face.placement.inverse().value_or(Frame()).apply(centre);
  face.placement.origin = face.placement.apply(own) - centre;
  Surface& surface = face.surface;
  for (Frame* frame : {&surface.frame, &surface.curve.frame}) frame->origin = frame->origin - own;
  for (Nurbs* spline : {&surface.nurbs, &surface.curve.nurbs}) {
    for (std::array<double, 4>& pole : spline->poles) {
      for (std::size_t k = 0; k < 3; ++k) pole[k] -= own[k];
    }
  }
}

}  // namespace tacit
