#include "solid/octree.hpp"

#include "runtime/parallel.hpp"
#include "solid/sewing.hpp"

#include <fmt/format.h>

#include <atomic>

namespace tacit::solid {
namespace {

class OctreeBuilder {
 public:
  OctreeBuilder(std::span<const Witness> witnesses, const Setting& setting,
                const std::function<void(double)>& advance, const Control& control)
      : witnesses_(witnesses), setting_(setting), advance_(advance), control_(control) {}

  void build(Node& node, Region region, bool is_built, double share) {
    checkpoint(control_);
    const auto is_here = [&](const Witness& w) { return region.cube().contains(w.point); };
    if (is_built && std::ranges::none_of(witnesses_, is_here)) return;
    is_built = is_built && !node.children.empty();
    if (!is_built) node = {};
    if (!is_built && settle(node, region)) return advance_(share);

    node.children.resize(8);
    const auto build_child = [&](std::size_t k) {
      build(node.children[k], region.child(static_cast<unsigned>(k), setting_), is_built,
            share / 8);
    };
    if (region.depth < parallel_depth) return parallel_for(8, control_, build_child);
    for (std::size_t k = 0; k < 8; ++k) build_child(k);
  }

 private:
  static constexpr unsigned parallel_depth = 5;

  /// Returns false if the region must be split.
  bool settle(Node& node, Region& region) {
    const bool is_tiny =
        region.size <= setting_.tolerance || region.depth == BodyLayout::most_depth;
    if (region.parts.empty()) {
      const std::optional<bool> is_inside = is_centre_inside(region, setting_);
      node.is_inside = is_inside.value_or(false);
      if (!is_inside) count_doubt(region, 30);
      return is_inside || is_tiny;
    }
    if (is_tiny) {
      count_doubt(region, 1);
      node.leaf = tiny_leaf(region, setting_);
      node.points = points_of(region);
      return true;
    }
    const auto is_repeated_here = [&](const Witness& w) {
      return w.is_repeated && region.cube().contains(w.point);
    };
    if (std::ranges::any_of(witnesses_, is_repeated_here)) return false;
    // Few polynomials make quick queries, but slivers must not force small cells all along them.
    const std::size_t most = region.depth < 2   ? 0
                             : region.depth < 4 ? 3
                             : region.depth < 7 ? 6
                                                : 12;
    if (face_polynomials(region).size() > most || !region.fit_parts(setting_)) return false;
    std::vector<QuarticPtr> separators = region.fit_separators(setting_);
    if (face_polynomials(region).size() + separators.size() >
        std::min<std::size_t>(most + 2 + most / 3, 16))
      return false;
    node.leaf = solve_leaf(region, std::move(separators), witnesses_, setting_);
    if (node.leaf) {
      node.tiles = tiles_of(region);
      return true;
    }
    // A fit may have other sheets nearby, which one for a smaller region will not.
    for (FacePart& part : region.parts) part.polynomial = setting_.naturals[part.face].polynomial;
    region.separators.clear();
    return false;
  }

  [[nodiscard]] std::vector<TileSeed> tiles_of(const Region& region) const {
    std::vector<TileSeed> tiles;
    const Bounds cube = region.cube();
    for (const FacePart& part : region.parts) {
      if (setting_.naturals[part.face].round) continue;
      for (const Facet& facet : part.facets) {
        if (!facet.box.meets(cube)) continue;
        Bounds box = facet.box;
        for (std::size_t k = 0; k < 3; ++k) {
          box.low[k] = std::max(box.low[k], cube.low[k]);
          box.high[k] = std::min(box.high[k], cube.high[k]);
        }
        const ShellFace& face = setting_.shell.faces()[part.face];
        const SurfacePoint middle = face.at(face.project(facet, box.centre()));
        tiles.push_back({part.polynomial, box, middle});
      }
    }
    return tiles;
  }

  /// The nearest point of each face to the centre, if the face may pass through the cube.
  [[nodiscard]] std::vector<Arc> points_of(const Region& region) const {
    std::vector<Arc> points;
    const Bounds cube = region.cube();
    for (const FacePart& part : region.parts) {
      if (const auto near =
              setting_.shell.nearest_on(part.face, cube.centre(), cube.diagonal() / 2))
        points.push_back({near->point, {}, {}, setting_.shell.faces()[part.face].number});
    }
    return points;
  }

  /// Counts the work on a tiny leaf, or on a cell whose side is not found. Vertices need a few of
  /// these. A fault of the model along a curve would need millions.
  void count_doubt(const Region& region, std::size_t work) {
    const Shell& shell = setting_.shell;
    if ((doubts_ += work) <= 300'000 + 300 * shell.faces().size()) return;
    std::vector<std::uint32_t> faces{
        shell.faces()[shell.nearest(region.cube().centre()).face].number};
    for (const FacePart& part : region.parts) faces.push_back(shell.faces()[part.face].number);
    throw Refusal{
        fmt::format("inside and outside cannot be told apart at {}, which may overlap or face the "
                    "wrong way; look near {}",
                    faces_text(faces), place_text(region.cube().centre()))};
  }

  std::span<const Witness> witnesses_;
  const Setting& setting_;
  const std::function<void(double)>& advance_;
  const Control& control_;
  std::atomic<std::size_t> doubts_ = 0;
};

}  // namespace

void build_octree(Node& node, const Region& region, std::span<const Witness> witnesses,
                  const Setting& setting, const std::function<void(double)>& advance,
                  const Control& control) {
  OctreeBuilder(witnesses, setting, advance, control).build(node, region, !witnesses.empty(), 1);
}

}  // namespace tacit::solid
