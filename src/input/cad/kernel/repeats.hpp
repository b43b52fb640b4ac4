#pragma once

#include "input/cad/face_patches.hpp"
#include "input/cad/kernel/protocol.hpp"

#include <tacit/control.hpp>

/// Bodies that are placed again are read without their faces. Where that could change a result,
/// these functions give nothing, and the file must be read in full.
namespace tacit::cad {

/// The kernel's repeats with the motions and the names that the file gives them, as copies of the
/// kernel's bodies. Their instances are taken out of the written model.
[[nodiscard]] std::optional<std::vector<solid::Copy>> take_repeats(const KernelReply& reply,
                                                                   WrittenModel& written,
                                                                   const Control& control);

/// Numbers the bodies and the faces as they would be with the faces of those copies among them.
[[nodiscard]] std::optional<solid::Repeats> number_with(std::vector<solid::Copy> copies,
                                                        std::vector<ReadFace>& faces);

}  // namespace tacit::cad
