#pragma once

#include "input/models/model.hpp"

#include <tacit/info.hpp>
#include <tacit/solid.hpp>

namespace tacit {

/// The faces of a CAD model, or else each patch as a loose face.
[[nodiscard]] std::shared_ptr<const Boundary> boundary_of(const Model& model);

/// Whether a file is a solid, or a model that may make one. Throws `InputError` if it is not text.
[[nodiscard]] bool holds_geometry(std::string_view bytes, const std::string& name);

/// As `parse_solid`.
[[nodiscard]] Solid solid_from(Source source, const SolidOptions& options, const Control& control);

/// As `parse_info`.
[[nodiscard]] ModelInfo info_from(Source source, const InfoOptions& options,
                                  const Control& control);

}  // namespace tacit
