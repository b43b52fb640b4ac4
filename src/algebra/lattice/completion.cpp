#include "algebra/lattice/move_index.hpp"
#include "algebra/lattice/moves.hpp"
#include "base/parallel.hpp"

#include <algorithm>
#include <map>
#include <queue>

namespace tacit {
namespace {

/// The ideal is homogeneous when t has degree 1 and x_i has degree a_i, and it is saturated. Work
/// goes by ascending degree, so the basis is complete below the current degree. Hence a binomial
/// whose terms share a variable reduces to zero, and every move that is added stays to the end.
class LatticeCompletion {
 public:
  LatticeCompletion(std::span<const Entry> weights, const Control& control)
      : weights_(weights),
        generators_(knapsack_generators(weights)),
        control_(control),
        basis_(weights.size() + 1) {
    for (std::uint32_t i = 0; i < weights.size(); ++i) pairs_.push({weights[i], i});
  }

  std::vector<Move> run() {
    Move move;
    while (!pairs_.empty()) {
      checkpoint(control_);
      const MovePair pair = pairs_.top();
      pairs_.pop();
      if (pair.is_generator()) {
        move = generators_[pair.first];
      } else {
        move.assign(basis_[pair.first].begin(), basis_[pair.first].end());
        subtract_multiple(move, basis_[pair.second], 1);
      }
      if (reduce(move, pair.degree)) add(move);
    }
    // Only moves of one degree can still reduce each other's tails.
    std::vector<Move> moves;
    for (std::size_t i = 0; i < basis_.size(); ++i) {
      basis_.reduce_tail(i, control_);
      moves.emplace_back(basis_[i].begin(), basis_[i].end());
    }
    return moves;
  }

 private:
  /// Reduces both terms in full. Returns false as soon as a common factor lowers the degree.
  bool reduce(Move& move, Degree degree) const {
    for (int side = 0; side < 2; ++side, negate(move)) {
      for (std::size_t steps = 1; degree_of(move, weights_) == degree && basis_.reduce_once(move);
           ++steps) {
        if (steps % 1024 == 0) checkpoint(control_);
      }
    }
    if (!leads_in_target(move)) negate(move);
    return degree_of(move, weights_) == degree;
  }

  /// Keeps `partner` among the candidates unless another's lcm with `move` divides its own.
  void offer(MoveSpan move, std::uint32_t partner) {
    const auto divides = [&](std::uint32_t a, std::uint32_t b) {
      for (std::size_t v = 0; v < move.size(); ++v) {
        if (basis_[a][v] > std::max({basis_[b][v], move[v], Entry{0}})) return false;
      }
      return true;
    };
    for (std::size_t k = candidates_.size(); k-- > 0;) {
      if (!divides(candidates_[k], partner)) continue;
      std::swap(candidates_[k], candidates_.back());  // it is likely to serve again
      return;
    }
    std::erase_if(candidates_, [&](std::uint32_t other) { return divides(partner, other); });
    candidates_.push_back(partner);
  }

  void add(const Move& move) {
    const std::pair signs{support(move, 1), support(move, -1)};
    // A pair matters only if the leading terms share a variable and the other terms share none.
    const bool are_masks_exact = move.size() <= 64;
    candidates_.clear();
    for (const auto& [other, members] : by_signs_) {
      if ((other.first & signs.first) == 0 ||
          (are_masks_exact && (other.second & signs.second) != 0))
        continue;
      for (const std::uint32_t partner : members) offer(move, partner);
    }
    const auto newest = static_cast<std::uint32_t>(basis_.size());
    Move lcm(move.size());
    for (const std::uint32_t partner : candidates_) {
      std::ranges::transform(move, basis_[partner], lcm.begin(),
                             [](Entry a, Entry b) { return std::max(a, b); });
      pairs_.push({degree_of(lcm, weights_), newest, partner});
    }
    by_signs_[signs].push_back(newest);
    basis_.insert(move);
  }

  std::span<const Entry> weights_;
  std::vector<Move> generators_;
  const Control& control_;
  MoveIndex basis_;
  std::map<std::pair<std::uint64_t, std::uint64_t>, std::vector<std::uint32_t>> by_signs_;
  std::priority_queue<MovePair> pairs_;
  std::vector<std::uint32_t> candidates_;
};

}  // namespace

std::vector<Move> complete_by_buchberger(std::span<const Entry> weights, const Control& control) {
  return LatticeCompletion(weights, control).run();
}

}  // namespace tacit
