#pragma once

#include "input/cad/kernel/protocol.hpp"

#include <TopoDS_Shape.hxx>
#include <XSControl_Reader.hxx>

namespace tacit::cad {

/// Gives the reply the faces of a shape, depth first, with their bodies, and counts its loose
/// curves.
void collect_faces(const TopoDS_Shape& shape, bool lists_repeats, KernelReply& reply);

/// The same for all that a reader has loaded, with their entities. After them come the face
/// entities that gave no shape.
void collect_faces(XSControl_Reader& reader, bool lists_repeats, KernelReply& reply);

}  // namespace tacit::cad
