#pragma once

#include "solid/sewing/part.hpp"

#include <tacit/control.hpp>

#include <span>

namespace tacit::sewing {

struct Shells {
  /// The connected sets of faces, by their first. Each is measured, and its normals agree with each
  /// other. Those of a closed one point away from what it encloses.
  std::vector<Part> all;
  /// The numbers of faces that have no area, or lie within the gaps of their own edges.
  std::vector<std::uint32_t> slivers;
};

/// Sews the faces with these numbers, which are those of one body or are all loose.
[[nodiscard]] Shells shells_of(const Boundary& boundary, std::span<const std::uint32_t> numbers,
                               const Control& control);

/// Brings a part's measures up to date.
void measure_part(Part& part, const Control& control);

/// Exchanges its inside and its outside.
void turn_over(Part& part);

}  // namespace tacit::sewing
