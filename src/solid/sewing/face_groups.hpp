#pragma once

#include "solid/sewing/instances.hpp"
#include "solid/sewing/shell.hpp"

#include <tacit/control.hpp>

namespace tacit::solid {

/// The faces of one of the model's bodies, or all that are loose.
struct FaceGroup {
  std::uint32_t body = 0;
  std::vector<std::uint32_t> places{};  ///< in the boundary
  std::optional<Copy> copy{};
  Bounds box{};  ///< from coarse pieces

  /// The faces as they are. Nothing, if none has an area.
  [[nodiscard]] std::optional<Shell> shell(const Boundary& boundary, double tolerance,
                                           const Control& control) const;
};

/// By ascending body, with the loose faces last, and without the faces that are set aside. All must
/// be usable.
[[nodiscard]] std::vector<FaceGroup> groups_of(const Boundary& boundary, const Control& control);

/// The tolerance that was asked for, or the default for 0. Throws `Refusal` if doubles cannot hold
/// it.
[[nodiscard]] double tolerance_for(std::span<const FaceGroup> groups, double asked);

}  // namespace tacit::solid
