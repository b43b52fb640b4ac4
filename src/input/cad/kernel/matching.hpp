#pragma once

#include "input/cad/face_patches.hpp"
#include "input/cad/kernel/protocol.hpp"

#include <tacit/control.hpp>

namespace tacit::cad {

/// Pairs each face of the kernel with its entity and its instance in the file, and takes its
/// patches from those. Instances that the kernel has left out follow, each with that reason.
/// Then come the items that give no faces, except for points and curves. Where the kernel and the
/// file disagree on a place or on the number of bodies, `notes` gets a line.
[[nodiscard]] std::vector<ReadFace> match_faces(std::vector<KernelFace> faces,
                                                const WrittenModel& written, Format format,
                                                Detail detail, std::vector<std::string>& notes,
                                                const Control& control);

// Bodies that are placed again are read without their faces. Where that could change a result, the
// next two give nothing, and the file must be read in full.

/// The kernel's repeats with the motions and the names that the file gives them, as copies of the
/// kernel's bodies. Their instances are taken out of the written model.
[[nodiscard]] std::optional<std::vector<solid::Copy>> take_repeats(const KernelReply& reply,
                                                                   WrittenModel& written,
                                                                   const Control& control);

/// Numbers the bodies and the faces as they would be with the faces of those copies among them.
[[nodiscard]] std::optional<solid::Repeats> number_with(std::vector<solid::Copy> copies,
                                                        std::vector<ReadFace>& faces);

}  // namespace tacit::cad
