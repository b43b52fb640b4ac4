#pragma once

#include "geometry/faces/trim.hpp"

#include <tacit/control.hpp>

#include <memory>
#include <span>

namespace tacit::measure {

/// A face, with its region.
struct Region {
  const Face* face = nullptr;
  std::unique_ptr<const Trim> trim;
};

/// The box that touches some faces on every side, after a motion. It comes from a search, and is no
/// proved bound.
[[nodiscard]] Bounds tight_box(std::span<const Region> regions, const Frame& motion,
                               const Control& control);

}  // namespace tacit::measure
