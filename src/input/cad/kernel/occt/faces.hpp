#pragma once

#include "input/cad/kernel/protocol.hpp"

#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS_Face.hxx>
#include <XSControl_Reader.hxx>
#include <gp_Trsf.hxx>

namespace tacit::cad {

/// Gives the reply the faces of a shape, depth first, with their bodies, and counts its loose
/// curves.
void collect_faces(const TopoDS_Shape& shape, bool lists_repeats, KernelReply& reply);

/// The same for all that a reader has loaded, with their entities. After them come the face
/// entities that gave no shape.
void collect_faces(XSControl_Reader& reader, bool lists_repeats, KernelReply& reply);

[[nodiscard]] Frame frame_of(const gp_Trsf& placement);

/// The surface, the extent, the placement and the loops of a face. Its edges join `edges`, and get
/// their place there plus `edges_before` as their numbers.
[[nodiscard]] KernelFace describe(const TopoDS_Face& face, TopTools_IndexedMapOfShape& edges,
                                  std::uint32_t edges_before);

}  // namespace tacit::cad
