#pragma once

#include "geometry/surfaces/bezier.hpp"
#include "geometry/surfaces/nurbs.hpp"

#include <optional>

namespace tacit::queries {

/// A point or a stretch that a ray shares with a patch.
struct Contact {
  Parameters place{};
  double distance = 0;
  std::optional<double> to = std::nullopt;
};

/// All of them, decided in exact arithmetic. Linked curves of parameters count as one.
/// A pole and a base point are no points of the patch. Throws `Timeout` and `Interrupted`.
[[nodiscard]] std::vector<Contact> exact_contacts(const BezierPatch& patch, const Vector3& origin,
                                                  const Vector3& direction, const Control& control);

}  // namespace tacit::queries
