#include "solid/sewing/centring.hpp"

namespace tacit::sewing {
namespace {

/// Each number is rounded once or twice, which the least tolerance of a solid has room for.
void take_as_origin(Face& face, const Vector3& centre) {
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

}  // namespace

void centre_far_parts(ClosedAssembly& assembly) {
  // A `FaceSet` is good to about 1e-10 of its coordinates.
  constexpr double most_tolerances = 1e9;
  for (Part& part : assembly.parts) {
    const Vector3 centre = part.measured.facts.box.centre();
    if (norm(centre) <= most_tolerances * assembly.tolerance) continue;
    part.origin = centre;
    for (Face& face : part.faces) take_as_origin(face, centre);
    for (Gap& gap : part.gaps) gap.point = gap.point - centre;
  }
  for (Body& body : assembly.bodies) {
    Frame& motion = body.placement.motion;
    motion.origin = motion.apply(assembly.parts[body.placement.part].origin);
  }
}

}  // namespace tacit::sewing
