#pragma once

#include "output/export/openmc/partition.hpp"

#include <vector>

namespace tacit::openmc {

/// A wire, wall, hole or slit of one body that is thinner than four tolerances, as a ball in it.
/// A bound on how far the faces move would let all of it vanish.
struct ThinDetail {
  Vector3 centre{};  ///< in the model
  double radius = 0;
  std::uint32_t face = 0;
};

/// The details that a partition of the solid has wrong by over a quarter of their thickness. They
/// are sought wherever the rules or the partition's proof made use of the tolerance.
[[nodiscard]] std::vector<ThinDetail> spoilt_details(const Solid& solid, const Partition& partition,
                                                     const Control& control);

}  // namespace tacit::openmc
