#include "algebra/lattice/move_index.hpp"

#include "base/parallel.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <numeric>

namespace tacit {
namespace {

constexpr std::size_t leaf_size = 6;
constexpr std::size_t most_moves = 50'000'000;

bool lead_divides(const Entry* move, MoveSpan monomial) {
  bool is_too_large = false;
  for (std::size_t v = 0; v < monomial.size(); ++v)
    is_too_large |= move[v] > std::max<Entry>(monomial[v], 0);
  return !is_too_large;
}

}  // namespace

MoveIndex::MoveIndex(const std::vector<Move>& moves) : width_(moves.front().size()), used_(width_) {
  entries_.reserve(moves.size() * width_);
  for (const Move& move : moves) {
    entries_.insert(entries_.end(), move.begin(), move.end());
    supports_.push_back(support(move, 1));
  }
  std::vector<std::uint32_t> members(moves.size());
  std::iota(members.begin(), members.end(), 0);
  plant(std::move(members));
}

void MoveIndex::insert(MoveSpan move) {
  if (size() == most_moves) throw LimitError("the test set has more than 50 million moves");
  std::vector<std::uint32_t> members{static_cast<std::uint32_t>(size())};
  entries_.insert(entries_.end(), move.begin(), move.end());
  supports_.push_back(support(move.first(used_), 1));
  while (!trees_.empty() &&
         trees_.back().members.size() <= std::max(2 * members.size(), leaf_size - 1)) {
    members.insert(members.begin(), trees_.back().members.begin(), trees_.back().members.end());
    trees_.pop_back();
  }
  plant(std::move(members));
}

void MoveIndex::plant(std::vector<std::uint32_t> members) {
  if (!has_trees()) return;
  Tree& tree = trees_.emplace_back(Tree{std::move(members), {}});
  build(tree, 0, tree.members);
}

void MoveIndex::build(Tree& tree, std::size_t node, std::span<std::uint32_t> members) const {
  tree.least.resize(std::max(tree.least.size(), (node + 1) * width_));
  std::size_t widest = 0;
  double widest_spread = 0;
  for (std::size_t v = 0; v < used_; ++v) {
    Entry low = largest_entry;
    Entry high = 0;
    for (const std::uint32_t i : members) {
      low = std::min(low, std::max<Entry>(entries_[i * width_ + v], 0));
      high = std::max(high, entries_[i * width_ + v]);
    }
    tree.least[node * width_ + v] = low;
    const double spread = static_cast<double>(high + 1) / static_cast<double>(low + 1);
    if (spread > widest_spread) widest = v, widest_spread = spread;
  }
  if (members.size() <= leaf_size) return;
  const std::size_t half = members.size() / 2;
  std::ranges::nth_element(members, members.begin() + static_cast<std::ptrdiff_t>(half), {},
                           [&](std::uint32_t i) { return entries_[i * width_ + widest]; });
  build(tree, 2 * node + 1, members.first(half));
  build(tree, 2 * node + 2, members.subspan(half));
}

inline bool MoveIndex::matches(std::size_t i, const Query& query) const {
  return (supports_[i] & query.missing) == 0 && i != query.except &&
         lead_divides(&entries_[i * width_], query.monomial);
}

std::optional<std::size_t> MoveIndex::search(const Tree& tree, std::size_t node,
                                             std::span<const std::uint32_t> members,
                                             const Query& query) const {
  if (!lead_divides(&tree.least[node * width_], query.monomial)) return std::nullopt;
  if (members.size() <= leaf_size) {
    const auto found =
        std::ranges::find_if(members, [&](std::size_t i) { return matches(i, query); });
    return found != members.end() ? std::optional<std::size_t>(*found) : std::nullopt;
  }
  const std::size_t half = members.size() / 2;
  const std::optional<std::size_t> found = search(tree, 2 * node + 1, members.first(half), query);
  return found ? found : search(tree, 2 * node + 2, members.subspan(half), query);
}

std::optional<std::size_t> MoveIndex::find(MoveSpan monomial, std::size_t except) const {
  const Query query{monomial.first(used_), ~support(monomial.first(used_), 1), except};
  for (std::size_t i = 0, count = has_trees() ? 0 : size(); i < count; ++i) {
    if (matches(i, query)) return i;
  }
  for (const Tree& tree : trees_) {
    if (const std::optional<std::size_t> found = search(tree, 0, tree.members, query)) return found;
  }
  return std::nullopt;
}

bool MoveIndex::reduce_once(Move& monomial) const {
  const std::optional<std::size_t> found = find(monomial);
  if (found)
    subtract_multiple(monomial, (*this)[*found],
                      times_dividing((*this)[*found].first(used_), monomial));
  return found.has_value();
}

void MoveIndex::reduce_tail(std::size_t i, const Control& control) {
  Move reversed((*this)[i].begin(), (*this)[i].end());
  negate(reversed);
  while (reduce_once(reversed)) checkpoint(control);
  std::ranges::transform(reversed, &entries_[i * width_], std::negate());
}

}  // namespace tacit
