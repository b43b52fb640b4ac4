#pragma once

#include "output/export/openmc/cover.hpp"

namespace tacit::openmc {

struct Splitter {
  int surface = 0;
  bool is_face = false;
  /// Whether it is known to bring the end nearer. A few others in a row must be followed by one.
  bool is_sure = true;
};

/// The surface to split a region by, which has no single owner. Any choice is right, and this one
/// aims at few cells. It fits a quadric to a face as soon as one holds for all of it in the region.
[[nodiscard]] Splitter choose_splitter(Context& context, Cover& cover,
                                       const Cover::Finding& finding, bool must_be_sure);

}  // namespace tacit::openmc
