#include "solid/file/layout.hpp"

#include <tacit/errors.hpp>

namespace tacit::solid {

Cell::Cell(Kind kind, std::size_t number) : bits(static_cast<std::uint32_t>(number) << 2 | kind) {
  if (number >> 28 != 0) throw LimitError("the solid has too many cells");
}

void PartLayout::take_faces(std::vector<Face> sewn, double tolerance) {
  // The rest is for the rounding of the isometry that places the part.
  constexpr double accuracy = 0.9;
  faces = std::make_shared<const FaceSet>(std::move(sewn), accuracy * tolerance, true);
}

PartLayout PartLayout::without_octree() const {
  PartLayout bare;
  std::tie(bare.box, bare.volume) = std::tie(box, volume);
  std::tie(bare.faces, bare.face_numbers, bare.gaps) = std::tie(faces, face_numbers, gaps);
  return bare;
}

Vector3 Arc::nearest_to(const Vector3& point) const {
  // The derivative of half the squared distance is this cubic in t.
  const Vector3 offset = middle - point;
  const std::array c{dot(offset, along), squared(along) + 2 * dot(offset, bend),
                     3 * dot(along, bend), 2 * squared(bend)};
  double t = c[0] > 0 ? -1 : 1;
  if (std::abs(c[0]) < c[1]) t = -c[0] / c[1];
  for (int step = 0; step < 3; ++step) {
    const double curvature = c[1] + t * (2 * c[2] + 3 * t * c[3]);
    if (!(curvature > 0)) break;
    t = std::clamp(t - (c[0] + t * (c[1] + t * (c[2] + t * c[3]))) / curvature, -1.0, 1.0);
  }
  return at(t);
}

}  // namespace tacit::solid
