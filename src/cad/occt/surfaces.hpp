#pragma once

#include "cad/faces.hpp"

#include <TopoDS_Face.hxx>

namespace tacit::cad {

/// The surface, the bounds and the placement of a face.
[[nodiscard]] Face describe(const TopoDS_Face& face);

}  // namespace tacit::cad
