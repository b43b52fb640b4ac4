#pragma once

#include "geometry/net.hpp"
#include "geometry/patch.hpp"

#include <optional>
#include <string>

namespace tacit {

/// Why distances from a patch cannot be bounded, if they cannot.
[[nodiscard]] std::optional<std::string> why_unmeasurable(const Patch& patch);

/// The control net of a patch whose distances can be bounded.
[[nodiscard]] inline HomogeneousPatch<Rational> measurable_form(const Patch& patch) {
  return homogeneous_form(std::get<BezierPatch>(patch.data().shape));
}

}  // namespace tacit
