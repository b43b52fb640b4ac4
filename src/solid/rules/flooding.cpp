#include "solid/rules/octree.hpp"

#include "solid/rules/parity_sets.hpp"

namespace tacit::solid {
namespace {

using NodeKind = Octree::Node::Kind;

class Flood {
 public:
  Flood(Octree& tree, std::span<const Trivariate> polynomials, const FaceSet& faces,
        const Control& control)
      : tree_(tree),
        polynomials_(polynomials),
        faces_(faces),
        control_(control),
        sets_(tree.nodes.size()) {}

  void run() {
    Neighbours around;
    around.fill({outside, false});
    visit(0, tree_.cube, around);
    const bool has_conflicts = !std::exchange(in_conflict_, {}).empty();
    if (has_conflicts) sets_ = ParitySets(tree_.nodes.size());
    tree_.for_each_cell([&](std::uint32_t place, const Cube& cube) { ask_faces(place, cube); });
    if (has_conflicts) visit(0, tree_.cube, around);
    for (std::uint32_t place = 1; place < tree_.nodes.size(); ++place) {
      Octree::Node& node = tree_.nodes[place];
      const ParitySets::Root root = sets_.find(place);
      if (node.kind == NodeKind::ruled) node.is_negated = root.differs;
      if (node.kind == NodeKind::ruled && root.member != outside) node.kind = NodeKind::open;
    }
    for (const std::uint32_t place : in_conflict_) {
      if (place != outside) tree_.nodes[place].kind = NodeKind::open;
    }
  }

 private:
  /// The root is never a leaf, so its index stands for the space outside it.
  static constexpr std::uint32_t outside = 0;

  /// The neighbour across one of a cell's six sides, which is as large as the cell or larger.
  struct Neighbour {
    std::uint32_t place;
    bool is_as_large;
  };
  /// The lower and the upper one along each axis in turn.
  using Neighbours = std::array<Neighbour, 6>;

  [[nodiscard]] bool is_split(std::uint32_t place) const {
    return tree_.nodes[place].kind == NodeKind::split;
  }

  void visit(std::uint32_t place, const Cube& cube, const Neighbours& around) {
    const Octree::Node& node = tree_.nodes[place];
    for (std::size_t wall = 0; wall < 6 && node.kind == NodeKind::ruled; ++wall) {
      // Each pair of neighbours is compared once: from the smaller cell, or else from the lower.
      const auto [other, is_as_large] = around.at(wall);
      if ((other == outside || tree_.nodes[other].kind == NodeKind::ruled) &&
          (wall % 2 == 1 || !is_as_large))
        cross(place, cube, other, wall / 2, wall % 2 == 0 ? -1 : 1);
    }
    for (std::uint32_t k = 0; k < 8 && node.kind == NodeKind::split; ++k) {
      Neighbours own;
      for (std::uint32_t wall = 0; wall < 6; ++wall) {
        const std::uint32_t mirrored = k ^ 1U << wall / 2;
        const std::uint32_t other = around.at(wall).place;
        own.at(wall) = (k >> wall / 2 & 1) != wall % 2 ? Neighbour{node.first + mirrored, true}
                       : other != outside && is_split(other)
                           ? Neighbour{tree_.nodes[other].first + mirrored, true}
                           : Neighbour{other, false};
      }
      visit(node.first + k, cube.child(k), own);
    }
  }

  [[nodiscard]] std::optional<bool> value_at(std::uint32_t place, const Vector3& point) const {
    if (place == outside) return false;
    const Octree::Node& node = tree_.nodes[place];
    for (const CellSheet& sheet : tree_.sheets_of(node)) {
      if (!(std::abs(polynomials_[sheet.polynomial].at(point)) > sheet.margin)) return std::nullopt;
    }
    const SignFunction& f = tree_.functions[node.function];
    return f.cases[1][f.case_at(point, polynomials_)];
  }

  /// Ties a ruled cell to the outside, unless it is tied already.
  void ask_faces(std::uint32_t place, const Cube& cube) {
    if (tree_.nodes[place].kind != NodeKind::ruled) return;
    for (std::size_t k = 0; k <= 8 && sets_.find(place).member != outside; ++k) {
      checkpoint(control_);
      const Vector3 point = k == 0 ? cube.centre : cube.child(k - 1).centre;
      if (const std::optional<bool> value = value_at(place, point))
        sets_.join(place, outside, *value != faces_.contains(point));
    }
  }

  void cross(std::uint32_t place, const Cube& cube, std::uint32_t other, std::size_t axis,
             double way) {
    for (const auto& [s, t] :
         {std::pair(0.13, 0.29), {-0.9, -0.8}, {0.9, -0.85}, {-0.85, 0.9}, {0.8, 0.9}}) {
      Vector3 point = cube.centre;
      point[axis] += way * cube.half;
      point[(axis + 1) % 3] += s * cube.half;
      point[(axis + 2) % 3] += t * cube.half;
      const std::optional<bool> own = value_at(place, point);
      const std::optional<bool> theirs = own ? value_at(other, point) : own;
      if (!own || !theirs) continue;
      if (!sets_.join(place, other, *own != *theirs))
        in_conflict_.insert(in_conflict_.end(), {place, other});
      // One point ties the cells. The others would show a rule of several sheets to be at odds.
      if (tree_.nodes[place].count < 2) return;
    }
  }

  Octree& tree_;
  std::span<const Trivariate> polynomials_;
  const FaceSet& faces_;
  const Control& control_;
  ParitySets sets_;
  std::vector<std::uint32_t> in_conflict_;
};

}  // namespace

void flood(Octree& tree, std::span<const Trivariate> polynomials, const FaceSet& faces,
           const Control& control) {
  Flood(tree, polynomials, faces, control).run();
}

}  // namespace tacit::solid
