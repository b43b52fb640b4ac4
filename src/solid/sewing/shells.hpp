#pragma once

#include "solid/sewing/part.hpp"

#include <tacit/control.hpp>

#include <span>
#include <vector>

namespace tacit::sewing {

struct Shells {
  /// The connected sets of faces, by their first. Each is measured, and its normals agree with each
  /// other. Those of a closed one point away from what it encloses.
  std::vector<Part> all;
  /// The numbers of faces that have no area, or lie within the gaps of their own edges.
  std::vector<std::uint32_t> slivers;
};

/// Sews the faces of one body, or all that are loose, which have these numbers in the model.
[[nodiscard]] Shells shells_of(std::span<const Face> faces, std::span<const std::uint32_t> numbers,
                               const Control& control);

/// Exchanges its inside and its outside.
void turn_over(Part& part);

/// The parts that some shells make. A closed shell within an odd number of others is a void of the
/// innermost. With `is_one_body`, all make a single part, which is open if any is. Otherwise the
/// closed parts come first.
[[nodiscard]] std::vector<Part> nested(std::vector<Part> shells, bool is_one_body,
                                       const Control& control);

}  // namespace tacit::sewing
