#include "solid/build/flooding.hpp"

#include "solid/build/parity_sets.hpp"
#include "solid/sewing/refusal.hpp"

#include <fmt/format.h>

namespace tacit::solid {
namespace {

using NodeKind = Octree::Node::Kind;

class Flood {
 public:
  Flood(Octree& tree, std::span<const Trivariate> polynomials)
      : tree_(tree), polynomials_(polynomials), sets_(tree.nodes.size()) {}

  void run() {
    tree_.for_each_cell([&](std::uint32_t place, const Cube& cube) {
      for (std::size_t wall = 0; wall < 6 && tree_.nodes[place].kind == NodeKind::ruled; ++wall)
        cross(place, cube, wall / 2, wall % 2 == 0 ? -1 : 1);
    });
    for (std::uint32_t place = 1; place < tree_.nodes.size(); ++place) {
      Octree::Node& node = tree_.nodes[place];
      const ParitySets::Root root = sets_.find(place);
      if (node.kind == NodeKind::ruled) node.is_negated = root.differs;
      if (node.kind == NodeKind::ruled && root.member != outside) node.kind = NodeKind::unproved;
    }
    for (const std::uint32_t place : in_conflict_) tree_.nodes[place].kind = NodeKind::unproved;
  }

 private:
  /// The root is split, so its place is free to stand for all that is around it.
  static constexpr std::uint32_t outside = 0;

  /// The node that holds a cube of the octree's grid. It is split if the cube is.
  [[nodiscard]] std::uint32_t node_around(const Cube& cube) const {
    std::uint32_t place = 0;
    for (Cube own = tree_.cube;
         tree_.nodes[place].kind == NodeKind::split && own.half > cube.half;) {
      std::uint32_t child = 0;
      for (std::size_t k = 0; k < 3; ++k)
        child |= static_cast<std::uint32_t>(cube.centre[k] > own.centre[k]) << k;
      place = tree_.nodes[place].first + child;
      own = own.child(child);
    }
    return place;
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

  /// Smaller neighbours make the crossing from their side.
  void cross(std::uint32_t place, const Cube& cube, std::size_t axis, double way) {
    Cube beyond = cube;
    beyond.centre[axis] += 2 * way * cube.half;
    const std::uint32_t other =
        tree_.cube.box().contains(beyond.centre) ? node_around(beyond) : outside;
    if (other != outside && tree_.nodes[other].kind != NodeKind::ruled) return;
    for (const auto& [s, t] :
         {std::pair(0.13, 0.29), {-0.9, -0.8}, {0.9, -0.85}, {-0.85, 0.9}, {0.8, 0.9}}) {
      Vector3 point = cube.centre;
      point[axis] += way * cube.half;
      point[(axis + 1) % 3] += s * cube.half;
      point[(axis + 2) % 3] += t * cube.half;
      const std::optional<bool> own = value_at(place, point);
      const std::optional<bool> theirs = own ? value_at(other, point) : own;
      if (!own || !theirs) continue;
      if (!sets_.join(place, other, *own != *theirs)) in_conflict_.push_back(place);
      return;
    }
  }

  Octree& tree_;
  std::span<const Trivariate> polynomials_;
  ParitySets sets_;
  std::vector<std::uint32_t> in_conflict_;
};

}  // namespace

void flood(Octree& tree, std::span<const Trivariate> polynomials) {
  Flood(tree, polynomials).run();
  std::vector<std::uint32_t> faces;
  Vector3 place{};
  for (const auto& [number, outside] : tree.outsides) {
    const Octree::Node& node = tree.nodes[number];
    if (node.kind != NodeKind::ruled || outside.value == node.is_negated) continue;
    faces.push_back(outside.face);
    place = outside.point;
  }
  if (!faces.empty()) {
    throw Refusal{fmt::format("the model crosses itself, at {}; look near {}", faces_text(faces),
                              place_text(place))};
  }
}

}  // namespace tacit::solid
