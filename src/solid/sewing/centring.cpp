#include "solid/sewing/centring.hpp"

#include "geometry/faces/centring.hpp"

namespace tacit::sewing {

void centre_far_parts(ClosedAssembly& assembly) {
  // A `FaceSet` is good to about 1e-10 of its coordinates. The least tolerance has room for the
  // rounding of the move.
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
