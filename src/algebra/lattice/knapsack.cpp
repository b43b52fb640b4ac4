#include "algebra/lattice/completion.hpp"
#include "algebra/lattice/move_index.hpp"
#include "algebra/lattice/moves.hpp"
#include "base/parallel.hpp"

#include <tacit/errors.hpp>
#include <tacit/knapsack.hpp>

#include <algorithm>

namespace tacit {
namespace {

/// The target order: by t, then by -x1, ..., -xn.
bool leads_in_target(MoveSpan move) {
  const auto first = std::ranges::find_if(move, [](Entry entry) { return entry != 0; });
  return first != move.end() && (first == move.begin()) == (*first > 0);
}

std::vector<Move> complete_by_buchberger(std::span<const Entry> weights, const Control& control) {
  const MoveOrder order{.leads = leads_in_target,
                        .weights = {weights.begin(), weights.end()},
                        .is_bounded = std::vector(weights.size(), true),
                        .is_graded = true};
  return lattice_basis(knapsack_generators(weights), order, control);
}

}  // namespace

struct Knapsack::Data {
  Entry first_weight;
  KnapsackAlgorithm algorithm;
  std::vector<Move> test_set;
  MoveIndex index;
};

Knapsack::Knapsack(const std::vector<Integer>& weights, const KnapsackOptions& options,
                   const Control& control) {
  if (weights.empty()) throw ArgumentError("a knapsack needs at least one weight");
  std::vector<Entry> entries{1};  // of t, and then of the x_i
  for (const Integer& weight : weights) {
    if (weight < 1) throw ArgumentError("the weight " + weight.get_str() + " is below 1");
    if (weight > largest_entry / 4)
      throw ArgumentError("the weight " + weight.get_str() + " is above the limit of 2^59");
    entries.push_back(weight.get_si());
  }
  // The walk wins only when few cones lie between the orders, and nothing tells that beforehand.
  const bool walks = options.algorithm == KnapsackAlgorithm::walk;
  std::vector<Move> moves = (walks ? complete_by_walk : complete_by_buchberger)(entries, control);
  std::ranges::sort(moves);
  MoveIndex index(moves);
  data_ = std::make_shared<Data>(
      Data{entries[1], walks ? KnapsackAlgorithm::walk : KnapsackAlgorithm::buchberger,
           std::move(moves), std::move(index)});
}

const std::vector<Knapsack::Move>& Knapsack::test_set() const { return data_->test_set; }

KnapsackAlgorithm Knapsack::algorithm() const { return data_->algorithm; }

std::optional<std::vector<Integer>> Knapsack::solve(const Integer& target,
                                                    const Control& control) const {
  if (target < 0) return std::nullopt;
  // The order prefers x1, so the normal form of t^target is near x1^(target / a1) t^(target mod
  // a1), however large the target. Beyond 2^60 copies of x1 the rest is past the Frobenius number,
  // which is below a1 times the largest weight, and further copies can be set aside.
  const Integer copies = target / data_->first_weight;
  Move monomial(data_->test_set.front().size());
  monomial[0] = Integer(target % data_->first_weight).get_si();
  monomial[1] = std::min<Integer>(copies, largest_entry / 2).get_si();
  const Integer set_aside = copies - monomial[1];
  while (data_->index.reduce_once(monomial)) checkpoint(control);

  if (monomial[0] != 0) return std::nullopt;
  std::vector<Integer> solution(monomial.begin() + 1, monomial.end());
  solution.front() += set_aside;
  return solution;
}

}  // namespace tacit
