#pragma once

#include "solid/decision.hpp"
#include "solid/region.hpp"

namespace tacit::solid {

/// A point whose side is known, or one of the boundary that a search for distances has missed.
struct Witness {
  Vector3 point{};
  bool is_inside = false;
  bool is_on_boundary = false;
  bool is_repeated = false;  ///< learning from it has not helped, so its cell must shrink
};

/// A leaf, with decisions over the signs of its own polynomials.
struct LeafRules {
  std::vector<QuarticPtr> polynomials;  ///< those of faces, then separators
  Decision side;
  std::vector<Decision> faces;  ///< for each of the first, as `Carrier::face`
  bool is_trimmed = false;      ///< as in `Carrier`
};

/// Learns the side and the faces of a region from points that the shell judges, and tries the
/// result on fresh points until it passes. Each part must have its polynomial. Returns nothing if
/// the signs do not decide. Throws `Refusal` if the reason is that two faces cross.
[[nodiscard]] std::optional<LeafRules> solve_leaf(const Region& region,
                                                  std::vector<QuarticPtr> separators,
                                                  std::span<const Witness> witnesses,
                                                  const Setting& setting);

/// For a region so small that one side serves for all of it.
[[nodiscard]] LeafRules tiny_leaf(const Region& region, const Setting& setting);

/// The side of a region's centre.
[[nodiscard]] std::optional<bool> is_centre_inside(const Region& region, const Setting& setting);

/// The distinct polynomials of the parts.
[[nodiscard]] std::vector<QuarticPtr> face_polynomials(const Region& region);

}  // namespace tacit::solid
