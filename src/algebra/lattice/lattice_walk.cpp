#include "algebra/lattice/move_index.hpp"
#include "algebra/lattice/moves.hpp"
#include "base/parallel.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace tacit {
namespace {

/// The facet preorder for the start order -t, -x1, ..., -xn and the target t, -x1, ..., -xn.
/// Both moves have a negative first entry, and then the first row of T u v' decides.
bool is_met_before(MoveSpan u, MoveSpan v) {
  for (std::size_t j = 1; j < u.size(); ++j) {
    const __int128_t left = __int128_t{u[0]} * v[j];
    const __int128_t right = __int128_t{v[0]} * u[j];
    if (left != right) return left > right;
  }
  return false;
}

/// How often `flipped` can be subtracted in one go, without passing a move that the basis needs:
/// while its leading term divides, or while each leading term divides the one before.
Entry steps_at_once(MoveSpan move, MoveSpan flipped) {
  Entry until_disjoint = 0;
  Entry while_shrinking = largest_entry;
  for (std::size_t v = 0; v < move.size(); ++v) {
    if (flipped[v] > 0)
      until_disjoint = std::max(until_disjoint, (move[v] + flipped[v] - 1) / flipped[v]);
    if (flipped[v] < 0) while_shrinking = std::min(while_shrinking, move[v] / flipped[v]);
  }
  return std::max(
      {Entry{1}, times_dividing(flipped, move), std::min(until_disjoint, while_shrinking)});
}

/// The reduced basis of one cone after another. Moves that have left it stay in the index, retired.
class LatticeWalk {
 public:
  LatticeWalk(std::span<const Entry> weights, const Control& control)
      : weights_(weights),
        control_(control),
        moves_(knapsack_generators(weights)),
        live_(moves_.size()) {
    std::iota(live_.begin(), live_.end(), 0);
  }

  std::vector<Move> run() {
    while (const std::optional<std::size_t> facet = next_facet()) {
      checkpoint(control_);
      cross(*facet);
      if (moves_.size() > 2 * live_.size() + 64) {
        moves_ = MoveIndex(basis());
        std::iota(live_.begin(), live_.end(), 0);
      }
    }
    return basis();
  }

 private:
  [[nodiscard]] Move copy(std::size_t i) const { return {moves_[i].begin(), moves_[i].end()}; }

  [[nodiscard]] std::vector<Move> basis() const {
    std::vector<Move> all;
    for (const std::size_t i : live_) all.push_back(copy(i));
    return all;
  }

  /// The next move that the target order marks the other way round.
  [[nodiscard]] std::optional<std::size_t> next_facet() const {
    std::optional<std::size_t> next;
    for (const std::size_t i : live_) {
      if (moves_[i].front() < 0 && (!next || is_met_before(moves_[i], moves_[*next]))) next = i;
    }
    return next;
  }

  /// On the facet, the initial ideal has one binomial, `flipped`, and otherwise monomials. The
  /// S-polynomial of a monomial with it is a monomial again, and lifts to a difference of moves.
  /// Returns the moves that this adds, `flipped` first.
  [[nodiscard]] MoveIndex new_moves(const Move& flipped) const {
    MoveIndex added(std::vector<Move>{flipped});
    const std::uint64_t flipped_support = support(flipped, 1);
    std::multimap<Degree, Move> waiting;  // by ascending degree, so that few are added in vain
    Move next;
    const auto follow = [&](MoveSpan move) {
      if ((support(move, 1) & flipped_support) == 0) return;
      next.assign(move.begin(), move.end());
      subtract_multiple(next, flipped, steps_at_once(move, flipped));
      if (!moves_.find(next)) waiting.emplace(degree_of(next, weights_), next);
    };
    for (const std::size_t origin : live_) follow(moves_[origin]);
    while (!waiting.empty()) {
      checkpoint(control_);
      const Move move = std::move(waiting.extract(waiting.begin()).mapped());
      if (added.find(move, 0)) continue;
      added.insert(move);
      follow(move);
    }
    return added;
  }

  void cross(std::size_t facet) {
    Move move = copy(facet);
    negate(move);
    moves_.retire(facet);
    std::erase(live_, facet);
    const MoveIndex added = new_moves(move);
    std::erase_if(live_, [&](std::size_t i) {
      const bool is_redundant = added.find(moves_[i]).has_value();
      if (is_redundant) moves_.retire(i);
      return is_redundant;
    });
    const std::size_t first_new = moves_.size();
    for (std::size_t i = 0; i < added.size(); ++i) {
      if (added.find(added[i], i)) continue;
      live_.push_back(moves_.size());
      moves_.insert(added[i]);
    }
    // An old tail can only have become reducible by a new leading term.
    for (const std::size_t i : live_) {
      std::ranges::transform(moves_[i], move.begin(), std::negate());
      if (i >= first_new || added.find(move)) moves_.reduce_tail(i, control_);
    }
  }

  std::span<const Entry> weights_;
  const Control& control_;
  MoveIndex moves_;
  std::vector<std::size_t> live_;
};

}  // namespace

std::vector<Move> complete_by_walk(std::span<const Entry> weights, const Control& control) {
  return LatticeWalk(weights, control).run();
}

}  // namespace tacit
