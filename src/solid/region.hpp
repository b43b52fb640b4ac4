#pragma once

#include "solid/fitting.hpp"

#include <map>

namespace tacit::solid {

/// What all cells of one body share.
struct Setting {
  const Shell& shell;
  double tolerance;
  std::vector<NaturalSurface> naturals;

  /// Points nearer to a face than this may be on either side. The rest of the tolerance is for
  /// the search for distances, and for what lies between the points that are tried.
  [[nodiscard]] double leeway(std::uint32_t face) const {
    return tolerance * std::clamp(1.1 * shell.faces()[face].gap / tolerance + 0.15, 0.35, 0.85);
  }
  /// What the shell says of a point that is too far from it to pass for one of the boundary.
  [[nodiscard]] std::optional<Shell::Nearest> astray(const Vector3& point) const;
};

/// The part within a cell of a face, or of a sheet between its creases.
struct FacePart {
  std::uint32_t face = 0;
  std::vector<Facet> facets;
  QuarticPtr polynomial;  ///< null until one is found

  /// The one whose centre is nearest.
  [[nodiscard]] const Facet& facet_near(const Vector3& point) const;
  /// Whether the two are turned against each other anywhere, as the sides of a wall or a slit are.
  [[nodiscard]] bool opposes(const FacePart& other) const;
};

/// A cube of the octree, with the boundary that is in it or just beside it.
struct Region {
  Vector3 corner{};
  double size = 0;
  unsigned depth = 0;
  std::uint64_t seed = 0;
  Bounds reach;  ///< the cube with a margin
  std::vector<FacePart> parts;
  std::vector<std::uint32_t> segments;
  std::map<std::uint32_t, QuarticPtr> separators;  ///< by the chain that they follow

  [[nodiscard]] static Region whole(const Setting& setting);
  [[nodiscard]] Region child(unsigned number, const Setting& setting) const;
  [[nodiscard]] Bounds cube() const { return {corner, corner + Vector3{size, size, size}}; }

  /// Gives each part a polynomial. Returns false if one is too curved for that; the others are kept
  /// for the children.
  bool fit_parts(const Setting& setting);
  /// At a smooth edge both faces have the same signs on either side. A surface through the edge and
  /// along the normal tells them apart. Returns those of this region, and its cones' dividers. Each
  /// part must have its polynomial.
  std::vector<QuarticPtr> fit_separators(const Setting& setting);

  /// Whether a point may be within this distance of a facet.
  [[nodiscard]] bool is_near_facet(const Vector3& point, double distance) const;

  /// Up to `count` random points of a part that are on its face and within reach.
  [[nodiscard]] std::vector<SurfacePoint> points_on(const FacePart& part, std::size_t count,
                                                    const Setting& setting, Random& random) const;
};

}  // namespace tacit::solid
