#include "solid/query/facets.hpp"

#include <algorithm>
#include <cmath>

namespace tacit::solid {
namespace {

/// Whether a chord of this length may be so far from its arc. A small circle gets 16 of them.
bool is_slight_sag(double sag, double length, double deflection) {
  return sag <= std::clamp(0.05 * length, deflection / 50, deflection);
}

/// Halves a rectangle until few chords of the trims cross it, and then cuts it into trapezoids.
class FacetMaker {
 public:
  /// A chord in the parameters, along which u ascends.
  struct Chord {
    Parameters from, to;

    [[nodiscard]] double v_at(double u) const {
      return std::lerp(from[1], to[1], (u - from[0]) / (to[0] - from[0]));
    }
    [[nodiscard]] bool may_cross(const Extent& extent) const {
      return std::max(from[1], to[1]) > extent[2] && std::min(from[1], to[1]) < extent[3];
    }
  };

  void cover(const Extent& extent, std::vector<Chord> chords, std::size_t halvings) {
    constexpr std::ptrdiff_t few = 24;
    std::erase_if(chords, [&](const Chord& own) {
      return own.to[0] <= extent[0] || own.from[0] >= extent[1];
    });
    const auto count =
        std::ranges::count_if(chords, [&](const Chord& own) { return own.may_cross(extent); });
    if (count == 0 && !starts_inside(extent, chords, (extent[0] + extent[1]) / 2)) return;
    if (halvings == 0 || count <= few) return add_trapezoids(extent, chords);
    for (const Extent& half : halves_of(extent, halvings % 2)) cover(half, chords, halvings - 1);
  }

  std::vector<Facet> facets;

 private:
  /// By the chords that pass wholly below the rectangle.
  static bool starts_inside(const Extent& extent, std::span<const Chord> chords, double u) {
    return std::ranges::count_if(chords,
                                 [&](const Chord& own) {
                                   return own.from[0] <= u && u < own.to[0] &&
                                          std::max(own.from[1], own.to[1]) <= extent[2];
                                 }) %
               2 ==
           1;
  }

  void add_trapezoids(const Extent& extent, std::span<const Chord> chords) {
    std::vector stops{extent[0], extent[1]};
    for (const Chord& own : chords) {
      if (!own.may_cross(extent)) continue;
      stops.insert(stops.end(), {own.from[0], own.to[0]});
      for (const double v : {extent[2], extent[3]}) {
        if ((own.from[1] < v) != (own.to[1] < v))
          stops.push_back(
              std::lerp(own.from[0], own.to[0], (v - own.from[1]) / (own.to[1] - own.from[1])));
      }
    }
    std::erase_if(stops, [&](double u) { return u < extent[0] || u > extent[1]; });
    std::ranges::sort(stops);
    for (std::size_t k = 1; k < stops.size(); ++k) {
      if (stops[k] - stops[k - 1] > 1e-6 * (extent[1] - extent[0]))
        add_slab({stops[k - 1], stops[k], extent[2], extent[3]}, extent, chords);
    }
  }

  /// No chord ends within the slab, or leaves it above or below.
  void add_slab(const Extent& slab, const Extent& extent, std::span<const Chord> chords) {
    const double middle = (slab[0] + slab[1]) / 2;
    std::vector<std::array<double, 2>> levels{{slab[2], slab[2]}, {slab[3], slab[3]}};
    for (const Chord& own : chords) {
      if (own.may_cross(extent) && own.from[0] <= middle && middle < own.to[0])
        levels.push_back({std::clamp(own.v_at(slab[0]), slab[2], slab[3]),
                          std::clamp(own.v_at(slab[1]), slab[2], slab[3])});
    }
    std::ranges::sort(levels, {}, [](const auto& own) { return own[0] + own[1]; });
    const double least = 1e-6 * (slab[3] - slab[2]);
    for (std::size_t k = starts_inside(extent, chords, middle) ? 1 : 2; k < levels.size(); k += 2) {
      const auto& low = levels[k - 1];
      const auto& high = levels[k];
      if (high[1] - low[1] > least)
        facets.push_back({{{slab[0], low[0]}, {slab[1], low[1]}, {slab[1], high[1]}}});
      if (high[0] - low[0] > least)
        facets.push_back({{{slab[0], low[0]}, {slab[1], high[1]}, {slab[0], high[0]}}});
    }
  }
};

}  // namespace

std::vector<Facet> facets_of(const queries::PreparedFace& face, double deflection) {
  constexpr std::size_t most_halvings = 16;
  if (face.is_empty()) return {};
  std::vector<FacetMaker::Chord> chords;
  const auto is_bent = [&](const queries::EdgePiece& piece) {
    if (piece.can_be_halved() && !is_slight_sag(piece.sag() / 2, norm(piece.chord()), deflection))
      return true;
    const auto [from, to] = std::ranges::minmax(piece.arc().ends());
    if (from[0] != to[0]) chords.push_back({from, to});
    return false;
  };
  for (const Coedge& coedge : face.trim().path()) {
    for (const TrimArc& arc : arcs_of(coedge)) queries::EdgePiece(face, arc).visit_while(is_bent);
  }
  FacetMaker maker;
  face.surface().visit_while([&](const queries::SurfacePiece& piece) {
    if (piece.cover() == queries::Cover::none) return false;
    const auto [length, width, sag] = std::array<double, 3>(piece.box().radii);
    if (piece.can_be_halved() && !is_slight_sag(sag, 2 * std::min(length, width), deflection))
      return true;
    maker.cover(piece.extent(), chords, most_halvings);
    return false;
  });
  return std::move(maker.facets);
}

}  // namespace tacit::solid
