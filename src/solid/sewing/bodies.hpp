#pragma once

#include "solid/file/layout.hpp"
#include "solid/sewing/instances.hpp"
#include "solid/sewing/part.hpp"

#include <tacit/solid.hpp>

namespace tacit::sewing {

/// A part in one of its places.
struct Body {
  solid::Placement placement;
  std::uint32_t number = 0;  ///< the model's own, or after those if its faces are loose
  measure::BodyFacts facts;  ///< where it is placed
};

struct Assembly {
  std::vector<Part> parts;
  std::vector<Body> bodies;  ///< by ascending number
  std::vector<std::string> notes;
};

/// The bodies of a model, closed or not, and after them those that its loose faces make. Faces that
/// cannot be used are in none. No tolerance has a say in what is closed.
[[nodiscard]] Assembly all_bodies(const Boundary& boundary, const solid::Repeats& repeats,
                                  const Control& control);

/// Closed bodies only. Their parts list just the gaps that are wider than the tolerance.
struct ClosedAssembly : Assembly {
  double tolerance = 0;  ///< that was asked for, or the default
};

/// Those of `all_bodies` that are closed. Throws `solid::Refusal` if there are none, or if there
/// are others and the options do not skip them.
[[nodiscard]] ClosedAssembly closed_bodies(const Boundary& boundary, const SolidOptions& options,
                                           const Control& control);

}  // namespace tacit::sewing
