#pragma once

#include <tacit/control.hpp>
#include <tacit/polynomial.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

namespace tacit {

/// All give the same test set.
enum class KnapsackAlgorithm { automatic, walk, buchberger };

struct KnapsackOptions {
  KnapsackAlgorithm algorithm = KnapsackAlgorithm::automatic;
};

/// The test set of the knapsacks a1 x1 + ... + an xn = b for given weights: the reduced Gröbner
/// basis of the ideal of the xi - t^ai, for the order by the power of t, then by -x1, ..., -xn.
class Knapsack {
 public:
  /// The exponents of t, x1, ..., xn in a binomial's leading term less those in its other term.
  using Move = std::vector<std::int64_t>;

  /// Computes the test set. Throws `ArgumentError` unless the weights are from 1 to 2^59,
  /// `LimitError` if an entry would pass 2^61, `Timeout` and `Interrupted`.
  explicit Knapsack(const std::vector<Integer>& weights, const KnapsackOptions& options = {},
                    const Control& control = {});

  /// In ascending lexicographic order.
  [[nodiscard]] const std::vector<Move>& test_set() const;
  /// The algorithm that ran.
  [[nodiscard]] KnapsackAlgorithm algorithm() const;

  /// A solution in natural numbers for a target of any size, or nothing if there is none.
  [[nodiscard]] std::optional<std::vector<Integer>> solve(const Integer& target,
                                                          const Control& control = {}) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace tacit
