#include "solid/sewing/measures.hpp"

namespace tacit::solid {

measure::Measured measure_shell(const Shell& shell, const Control& control) {
  std::vector<const Face*> faces;
  for (const ShellFace& face : shell.faces()) faces.push_back(&face.face());
  return measure::measure_body(faces, control);
}

measure::BodyFacts facts_of(const Placement& body, const Shell& part,
                            const measure::BodyFacts& facts, const Boundary& boundary,
                            const Control& control) {
  if (body.face_offset == 0) return facts;
  std::vector<const Face*> faces;
  for (const ShellFace& face : part.faces())
    faces.push_back(&boundary.faces[face.number - 1 + body.face_offset]);
  return measure::moved(facts, body.motion, faces, control);
}

}  // namespace tacit::solid
