#include "solid/rules/merging.hpp"

namespace tacit::solid {
namespace {

using NodeKind = Octree::Node::Kind;

/// A ray takes four planes or quadrics of a leaf at once, and a quartic costs as much as three.
constexpr unsigned most_cost = 4;

/// Adds the cases of a part to a function of the whole. Returns false at a contradiction.
bool add_cases(const SignFunction& part, std::size_t open, std::size_t positive,
               SignFunction& whole) {
  std::array<std::size_t, SignFunction::most_polynomials> bits{};
  std::size_t shared = 0;
  for (std::size_t k = 0; k < part.polynomials.size(); ++k)
    shared |= bits.at(k) = std::size_t{1}
                           << (std::ranges::find(whole.polynomials, part.polynomials[k]) -
                               whole.polynomials.begin());
  const std::size_t free = open & ~shared;
  for (std::size_t own = 0; own < part.case_count(); ++own) {
    const std::size_t value = part.cases[1][own] ? 1 : 0;
    std::size_t signs = 0;
    for (std::size_t k = 0; k < part.polynomials.size(); ++k) signs |= (own >> k & 1) * bits.at(k);
    if (!part.cases.at(value)[own] || ((signs ^ positive) & shared & ~open) != 0) continue;
    for (std::size_t others = free;; others = (others - 1) & free) {
      if (whole.cases.at(1 - value)[signs | positive | others]) return false;
      whole.cases.at(value).set(signs | positive | others);
      if (others == 0) break;
    }
  }
  return true;
}

}  // namespace

Merging::Merging(const Octree& tree, std::span<const Trivariate> polynomials,
                 const Control& control)
    : tree_(tree), polynomials_(polynomials), control_(control), places_(tree.nodes.size(), none) {
  cells_ = {{SignFunction::constant(false), {}}, {SignFunction::constant(true), {}}, {}};
  merge(0, tree.cube);
}

std::uint32_t Merging::add_cell(const Octree::Node& node) {
  if (node.kind == NodeKind::open) return none;
  if (node.kind == NodeKind::near_face) return 2;
  const SignFunction& f = tree_.functions[node.function];
  if (f.polynomials.empty()) return f.cases[1].any() != node.is_negated ? 1 : 0;
  std::vector<std::uint32_t> key{node.function, node.is_negated ? 1U : 0U};
  for (const CellSheet& sheet : tree_.sheets_of(node)) key.push_back(sheet.answer);
  const auto [known, is_new] =
      known_.try_emplace(std::move(key), static_cast<std::uint32_t>(cells_.size()));
  if (!is_new) return known->second;
  MergedCell& cell = cells_.emplace_back(MergedCell{f, {}});
  if (node.is_negated) std::swap(cell.side.cases[0], cell.side.cases[1]);
  std::ranges::copy_if(tree_.sheets_of(node), std::back_inserter(cell.sheets),
                       [&](const CellSheet& sheet) {
                         return std::ranges::binary_search(f.polynomials, sheet.polynomial);
                       });
  return known->second;
}

/// With the polynomials and the sheets of eight nodes, and no case yet.
std::optional<MergedCell> Merging::union_of(std::uint32_t first) const {
  MergedCell all;
  std::vector<std::uint32_t>& numbers = all.side.polynomials;
  std::size_t longest = 0;
  for (std::uint32_t place = first; place < first + 8; ++place) {
    const MergedCell* cell = cell_of(place);
    if (cell == nullptr) return std::nullopt;
    numbers.insert(numbers.end(), cell->side.polynomials.begin(), cell->side.polynomials.end());
    longest = std::max(longest, cell->side.polynomials.size());
    for (const CellSheet& sheet : cell->sheets) {
      const auto known = std::ranges::find(all.sheets, sheet.polynomial, &CellSheet::polynomial);
      if (known != all.sheets.end() && known->sheet != sheet.sheet) return std::nullopt;
      if (known == all.sheets.end()) all.sheets.push_back(sheet);
    }
  }
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  unsigned cost = 0;
  for (const std::uint32_t number : numbers) cost += polynomials_[number].degree > 2 ? 3U : 1U;
  return cost <= most_cost || numbers.size() == longest ? std::optional(std::move(all))
                                                        : std::nullopt;
}

bool Merging::impose(std::uint32_t place, const Cube& cube, std::size_t open, std::size_t positive,
                     SignFunction& f) const {
  const SignFunction& own = cell_of(place)->side;
  std::size_t foreign = 0;
  for (std::size_t k = 0; k < f.polynomials.size(); ++k) {
    const std::size_t bit = std::size_t{1} << k;
    if ((open & bit) == 0 || std::ranges::binary_search(own.polynomials, f.polynomials[k]))
      continue;
    const int sign =
        Expansion(polynomials_[f.polynomials[k]], cube.centre).sign_on_cube(cube.reach());
    positive |= sign > 0 ? bit : 0;
    open &= sign != 0 ? ~bit : open;
    foreign |= sign == 0 ? bit : 0;
  }
  const Octree::Node& node = tree_.nodes[place];
  if (foreign == 0 || node.kind != NodeKind::split) return add_cases(own, open, positive, f);
  for (std::uint32_t k = 0; k < 8; ++k) {
    if (!impose(node.first + k, cube.child(k), open, positive, f)) return false;
  }
  return true;
}

void Merging::merge(std::uint32_t place, const Cube& cube) {
  const Octree::Node& node = tree_.nodes[place];
  if (node.kind != NodeKind::split) {
    places_[place] = add_cell(node);
    return;
  }
  for (std::uint32_t k = 0; k < 8; ++k) merge(node.first + k, cube.child(k));
  if (place % 64 == 0) checkpoint(control_);
  std::optional<MergedCell> all = union_of(node.first);
  for (std::uint32_t k = 0; k < 8; ++k) {
    if (!all || !impose(node.first + k, cube.child(k), all->side.case_count() - 1, 0, all->side))
      return;
  }
  places_[place] = static_cast<std::uint32_t>(cells_.size());
  if (all) cells_.push_back(std::move(*all));
}

}  // namespace tacit::solid
