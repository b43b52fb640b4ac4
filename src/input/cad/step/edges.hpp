#pragma once

#include "input/cad/step/file.hpp"
#include "input/cad/trims/bounds.hpp"

#include <optional>
#include <unordered_map>

namespace tacit::cad {

/// Reads the loops of faces in doubles, each edge once. Throws `ArgumentError` for a damaged face.
class BoundsReader {
 public:
  explicit BoundsReader(const StepFile& file) : file_(file) {}

  /// With lengths multiplied by `scale`. Nothing, if some edge is of a rare kind or is in doubt,
  /// or if a loop is not a chain.
  [[nodiscard]] std::optional<FaceBounds> bounds_of(const StepValue& face, const StepValue& surface,
                                                    double scale);

 private:
  struct Edge {
    std::optional<SpaceEdge> edge;  ///< from its first vertex to its second
    std::array<Vector3, 2> ends{};  ///< those vertices
    std::uint64_t geometry = 0;
  };

  const Edge& edge_of(std::uint64_t entity, double scale);
  void add_hints(const Edge& edge, std::uint64_t surface, FaceBounds& bounds) const;

  const StepFile& file_;
  std::unordered_map<std::uint64_t, Edge> edges_;
};

}  // namespace tacit::cad
