#include "algebra/lattice/completion.hpp"

#include "algebra/lattice/move_index.hpp"
#include "base/parallel.hpp"

#include <algorithm>
#include <map>
#include <queue>

namespace tacit {
namespace {

class LatticeCompletion {
 public:
  LatticeCompletion(std::size_t width, const MoveOrder& order, const Control& control)
      : order_(order), control_(control), moves_(width, order.weights.size()) {
    // A bit of a mask stands for one coordinate only if there are no more than it has bits.
    for (std::size_t v = 0; v < order.weights.size() && order.weights.size() <= 64; ++v)
      bounded_ |= static_cast<std::uint64_t>(order.is_bounded[v]) << v;
  }

  std::vector<Move> run(const std::vector<Move>& generators) {
    for (std::uint32_t i = 0; i < generators.size(); ++i) pairs_.push({degree(generators[i]), i});
    for (Move move; !pairs_.empty();) {
      checkpoint(control_);
      const Pair pair = pairs_.top();
      pairs_.pop();
      const MoveSpan first = pair.second ? moves_[pair.first] : generators[pair.first];
      move.assign(first.begin(), first.end());
      if (pair.second) subtract_multiple(move, moves_[*pair.second], 1);
      if (reduce(move, pair.degree)) add(move);
    }

    std::vector<Move> basis;
    for (const Group& group : groups_) {
      for (const std::uint32_t i : group.members) {
        moves_.reduce_tail(i, control_);
        basis.emplace_back(moves_[i].begin(), moves_[i].end());
      }
    }
    return basis;
  }

 private:
  /// Two moves whose difference is still to be reduced, or one generator. In a priority queue, the
  /// least degree comes first.
  struct Pair {
    Degree degree = 0;
    std::uint32_t first = 0;
    std::optional<std::uint32_t> second{};

    bool operator<(const Pair& other) const { return degree > other.degree; }
  };

  /// Moves whose leading terms no other divides, and whose two terms have these supports.
  struct Group {
    std::uint64_t lead;
    std::uint64_t tail;
    std::vector<std::uint32_t> members;
  };

  struct Partner {
    std::uint32_t index;
    std::uint64_t lcm_support;
  };

  [[nodiscard]] MoveSpan projected(MoveSpan move) const {
    return move.first(order_.weights.size());
  }
  [[nodiscard]] Degree degree(MoveSpan move) const { return degree_of(move, order_.weights); }

  /// Reduces both terms in full, and puts the larger first. Returns whether the move is needed. The
  /// larger term goes first, since a search that fails is the dearest, and most moves end as zero.
  bool reduce(Move& move, Degree pair_degree) const {
    for (std::size_t steps = 1;; ++steps) {
      if (steps % 1024 == 0) checkpoint(control_);
      if (order_.is_graded && degree(move) < pair_degree) return false;
      if (!order_.leads(projected(move))) negate(move);
      if (moves_.reduce_once(move)) continue;
      negate(move);
      if (moves_.reduce_once(move)) continue;
      negate(move);
      return order_.leads(projected(move));
    }
  }

  /// Keeps `partner` among the partners of a move, unless another's lcm with it divides its own.
  void offer(MoveSpan move, Partner partner) {
    const auto divides = [&](const Partner& a, const Partner& b) {
      if ((a.lcm_support & ~b.lcm_support) != 0) return false;
      const MoveSpan first = moves_[a.index];
      const MoveSpan second = moves_[b.index];
      for (std::size_t v = 0; v < move.size(); ++v) {
        if (first[v] > std::max({second[v], move[v], Entry{0}})) return false;
      }
      return true;
    };
    for (std::size_t k = partners_.size(); k-- > 0;) {
      if (!divides(partners_[k], partner)) continue;
      std::swap(partners_[k], partners_.back());  // it is likely to serve again
      return;
    }
    std::erase_if(partners_, [&](const Partner& other) { return divides(partner, other); });
    partners_.push_back(partner);
  }

  void add(const Move& whole) {
    const MoveSpan move = projected(whole);
    const std::uint64_t lead = support(move, 1);
    const std::uint64_t tail = support(move, -1);
    partners_.clear();
    for (Group& group : groups_) {
      // A pair is needless if its leading terms are coprime, or if the others share a bounded
      // variable: without that, they lie in a fibre of lower degree.
      if ((group.lead & lead) != 0 && (group.tail & tail & bounded_) == 0) {
        for (const std::uint32_t i : group.members) offer(move, {i, group.lead | lead});
      }
      if (order_.is_graded || (lead & ~group.lead) != 0) continue;
      std::erase_if(group.members,
                    [&](std::uint32_t i) { return times_dividing(move, moves_[i]) > 0; });
    }

    const auto newest = static_cast<std::uint32_t>(moves_.size());
    Move lcm(move.size());
    for (const Partner& partner : partners_) {
      std::ranges::transform(move, moves_[partner.index], lcm.begin(), std::ranges::max);
      pairs_.push({degree(lcm), newest, partner.index});
    }
    const auto [place, is_new] = places_.try_emplace({lead, tail}, groups_.size());
    if (is_new) groups_.push_back({lead, tail, {}});
    groups_[place->second].members.push_back(newest);
    moves_.insert(whole);
  }

  const MoveOrder& order_;
  const Control& control_;
  std::uint64_t bounded_ = 0;
  MoveIndex moves_;
  std::vector<Group> groups_;
  std::map<std::pair<std::uint64_t, std::uint64_t>, std::size_t> places_;  ///< of the groups
  std::priority_queue<Pair> pairs_;
  std::vector<Partner> partners_;
};

}  // namespace

std::vector<Move> lattice_basis(const std::vector<Move>& generators, const MoveOrder& order,
                                const Control& control) {
  return LatticeCompletion(generators.front().size(), order, control).run(generators);
}

}  // namespace tacit
