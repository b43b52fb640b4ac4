#pragma once

#include "geometry/faces/face.hpp"

#include <optional>
#include <string>
#include <vector>

/// All that passes between the library and the module that links Open CASCADE. The module is a
/// program of its own, since damaged files crash that kernel or keep it busy for ever:
///
///     tacit-cad PROTOCOL step|iges|brep all|once FACES < file > reply
///
/// With `once`, a solid that is placed again gives a repeat in place of its faces. FACES is how
/// many instances of faces to allow time and memory for. The reply is a `KernelReply` as an
/// archive.
namespace tacit::cad {

constexpr const char* protocol_name = "protocol-8";

enum class Format { step, iges, brep };
inline constexpr std::array format_names{"step", "iges", "brep"};

/// A face as the kernel has it, after its repairs. Its placement is a similarity.
struct KernelFace {
  Face face;
  /// The number of the entity that it came from, or 0: after # in STEP, a directory line in IGES.
  /// In BREP it counts the faces, each once however often it is placed.
  std::uint64_t entity = 0;
  /// Why the surface has no exact form, or why there is no face, with the kernel's own messages.
  std::string reason;
  Extent domain{};  ///< of the surface's parameters, with sides beyond 1e50 where it has none
  std::uint32_t repeats_before = 0;  ///< how many of the reply's repeats come before it
  bool is_lost = false;  ///< whether it stands for all instances of an entity that gave no shape
  bool is_internal = false;  ///< whether its solid is on both its sides, or on neither
  /// What its patches are to cover, if that is not the face's extent. The module does not set it.
  std::optional<Extent> patch_extent = std::nullopt;

  void fields(auto& archive) {
    archive(face, entity, reason, domain, repeats_before, is_lost, is_internal);
  }
};

/// A further place of a body. It has no number of its own.
struct KernelRepeat {
  std::uint32_t body = 0;
  Frame motion;  ///< from the body's first place

  void fields(auto& archive) { archive(body, motion); }
};

/// What the module is told, beside the file.
struct KernelRequest {
  Format format = Format::step;
  bool lists_repeats = false;
  std::size_t face_count = 0;
};

struct KernelReply {
  std::string unit;
  /// The faces of all shapes, and after them the face entities that gave no shape.
  std::vector<KernelFace> faces;
  std::vector<KernelRepeat> repeats;
  std::uint64_t wire_count = 0;  ///< the wires, edges and vertices that belong to no face
  std::string fault;             ///< why the file cannot be used, or empty
  std::uint64_t fault_line = 0;

  void fields(auto& archive) { archive(unit, faces, repeats, wire_count, fault, fault_line); }
};

}  // namespace tacit::cad
