#include "solid/rules/octree.hpp"

#include "solid/rules/merging.hpp"

#include <unordered_map>

namespace tacit::solid {
namespace {

/// The place of an item in a list, to which it is added unless it is known.
template <class Key, class Item>
std::uint32_t intern(std::map<Key, std::uint32_t>& known, const Key& key, std::vector<Item>& list,
                     const Item& item) {
  const auto [place, is_new] = known.try_emplace(key, static_cast<std::uint32_t>(list.size()));
  if (is_new) list.push_back(item);
  return place->second;
}

class Packer {
 public:
  Packer(const Octree& tree, const Complex& complex, PartLayout& part, const Control& control)
      : tree_(tree), complex_(complex), merging_(tree, complex.polynomials, control), part_(part) {}

  void run() {
    part_.corner = tree_.cube.box().low;
    part_.size = 2 * tree_.cube.half;
    part_.root = cell_of(0, tree_.cube, {part_.corner, false});
  }

 private:
  std::uint32_t number_of(std::uint32_t polynomial) {
    return intern(polynomials_, polynomial, part_.polynomials, complex_.polynomials[polynomial]);
  }

  Rule rule_of(const SignFunction& f) {
    const auto [known, is_new] = rules_.try_emplace(f);
    if (!is_new) return known->second;
    return known->second = f.tree([&](Test test) {
      test.polynomial = number_of(test.polynomial);
      return Rule{intern(tests_, test, part_.tests, test) << 1};
    });
  }

  Cell leaf_of(const MergedCell& cell) {
    std::pair<Rule, std::vector<Carrier>> key{rule_of(cell.side), {}};
    if (key.first.is_answer()) return {Cell::uniform, key.first.number()};
    for (const CellSheet& sheet : cell.sheets)
      key.second.push_back({number_of(sheet.polynomial), Rule::answer(sheet.answer)});
    std::ranges::sort(key.second);
    const std::size_t count = part_.leaves.size();
    const Leaf leaf{key.first, static_cast<std::uint32_t>(part_.carriers.size()),
                    static_cast<std::uint32_t>(key.second.size())};
    const std::uint32_t number = intern(leaves_, key, part_.leaves, leaf);
    if (number == count)
      part_.carriers.insert(part_.carriers.end(), key.second.begin(), key.second.end());
    return {Cell::leaf, number};
  }

  /// The centre of the nearest clear child of a split cell, unless a given anchor is nearer.
  [[nodiscard]] Anchor anchor_for(const Vector3& point, const Octree::Node& parent,
                                  const Cube& cube, Anchor nearest) const {
    for (std::uint32_t k = 0; k < 8; ++k) {
      const Octree::Node& child = tree_.nodes[parent.first + k];
      const Vector3 centre = cube.child(k).centre;
      if (child.is_clear() && squared(centre - point) < squared(nearest.point - point))
        nearest = {centre, child.is_negated};
    }
    return nearest;
  }

  Cell cell_of(std::uint32_t place, const Cube& cube, const Anchor& anchor) {
    if (const MergedCell* cell = merging_.cell_of(place)) {
      if (cell->side.cases[0].any() || cell->side.cases[1].any()) return leaf_of(*cell);
      return {Cell::uniform, part_.faces->contains(cube.centre) ? 1U : 0U};
    }
    const Octree::Node& node = tree_.nodes[place];
    if (node.kind == Octree::Node::Kind::open)
      return {Cell::open,
              intern(anchors_, std::array<double, 3>(anchor.point), part_.anchors, anchor)};
    Split split;
    for (std::uint32_t k = 0; k < split.size(); ++k) {
      const Cube child = cube.child(k);
      const bool is_merged = merging_.cell_of(node.first + k) != nullptr;
      split.at(k) = cell_of(node.first + k, child,
                            is_merged ? anchor : anchor_for(child.centre, node, cube, anchor));
    }
    if (split[0].kind() != Cell::split && std::ranges::count(split, split[0]) == 8) return split[0];
    return {Cell::split, intern(splits_, split, part_.splits, split)};
  }

  const Octree& tree_;
  const Complex& complex_;
  Merging merging_;
  PartLayout& part_;
  std::map<std::array<double, 3>, std::uint32_t> anchors_;
  std::map<std::uint32_t, std::uint32_t> polynomials_;
  std::unordered_map<SignFunction, Rule, SignFunctionHash> rules_;
  std::map<Test, std::uint32_t> tests_;
  std::map<std::pair<Rule, std::vector<Carrier>>, std::uint32_t> leaves_;
  std::map<Split, std::uint32_t> splits_;
};

}  // namespace

void pack(const Octree& tree, const Complex& complex, PartLayout& part, const Control& control) {
  Packer(tree, complex, part, control).run();
}

}  // namespace tacit::solid
