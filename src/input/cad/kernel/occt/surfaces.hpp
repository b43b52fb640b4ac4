#pragma once

#include "input/cad/kernel/protocol.hpp"

#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS_Face.hxx>
#include <gp_Trsf.hxx>

namespace tacit::cad {

[[nodiscard]] Frame frame_of(const gp_Trsf& placement);

/// The surface, the extent, the placement and the loops of a face. Its edges join `edges`, and get
/// their place there plus `edges_before` as their numbers.
[[nodiscard]] KernelFace describe(const TopoDS_Face& face, TopTools_IndexedMapOfShape& edges,
                                  std::uint32_t edges_before);

}  // namespace tacit::cad
