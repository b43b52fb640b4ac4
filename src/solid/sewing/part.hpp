#pragma once

#include "solid/file/layout.hpp"

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace tacit::sewing {

using solid::Gap;

/// Faces that are sewn together. In each loop the coedges follow each other, with the face on their
/// left in its parameters.
///
/// Two coedges that share an `edge` run between the same vertices, and have the same `gap`. Their
/// `neighbour` is a number in the model. In a closed part only a coedge that is shrunk to a vertex,
/// such as a pole, has the edge 0. The opening around a vertex lies within the `gap` of one of the
/// edges that end there, so faces and tubes together leave no way out.
struct Part {
  std::vector<Face> faces;             ///< with their normals outward, if it is closed
  std::vector<std::uint32_t> numbers;  ///< of those in the model, ascending
  std::vector<std::uint32_t> slivers;  ///< the numbers of its further faces, which have no area
  Vector3 origin{};  ///< of the coordinates of its faces and gaps, in those of the model
  measure::Measured measured;
  std::vector<Gap> gaps;  ///< the widest first
  double open_area = 0;   ///< the sum of their widths, each times the length of its edge
  /// Why it encloses no volume, as in "is open: there are free edges on face 3". Empty if it does.
  std::string fault;
  bool is_sheet = false;  ///< whether that is for its free edges

  [[nodiscard]] bool is_closed() const { return fault.empty(); }
  [[nodiscard]] std::vector<const Face*> face_pointers() const {
    std::vector<const Face*> all;
    all.reserve(faces.size());
    for (const Face& face : faces) all.push_back(&face);
    return all;
  }
};

}  // namespace tacit::sewing
