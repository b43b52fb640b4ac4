#pragma once

#include "geometry/queries/face_set.hpp"

namespace tacit::queries {

/// As `FaceSet::nearest`, with a normal that tells the side: the point is in front of the faces if
/// its offset from the foot is along that. The faces may be open, and have gaps of up to 2e-4 of
/// their size. A point within one of several bodies that touch is behind.
[[nodiscard]] std::optional<FaceSet::Nearest> signed_foot(const FaceSet& faces,
                                                          const Vector3& point);

}  // namespace tacit::queries
