#include "groebner/f4.hpp"

#include "groebner/macaulay_matrix.hpp"
#include "groebner/pairs.hpp"
#include "groebner/reduction.hpp"

#include <algorithm>
#include <limits>

namespace tacit {
namespace {

/// Work is done in ascending order of rank.
using Rank = std::pair<double, std::uint64_t>;

/// The loop that F4 and Buchberger's algorithm share.
class Completion {
 public:
  Completion(Ring& ring, MarkedPolynomials generators, const MonomialOrder& order,
             Selection selection, bool is_one_at_a_time)
      : ring_(ring),
        order_(order),
        selection_(selection),
        is_one_at_a_time_(is_one_at_a_time),
        basis_(ring) {
    for (MarkedPolynomial& f : generators) {
      if (f.size() == 1) {
        basis_.insert(std::move(f), 0);
        continue;
      }
      Generator generator{std::move(f), {}, 0};
      for (const Monomial m : generator.polynomial.monomials) {
        generator.sugar = std::max(generator.sugar, total_degree(ring.monomials()[m]));
        generator.rank = std::max(generator.rank, rank_of(m, generator.sugar));
      }
      generators_.push_back(std::move(generator));
    }
    std::ranges::stable_sort(generators_, std::greater(), &Generator::rank);
  }

  MarkedBasis run() {
    while (!generators_.empty() || !basis_.pairs().empty()) {
      const Batch batch = select_batch();
      // Descending, so that a later leading monomial may divide an earlier one, but not conversely.
      for (MarkedPolynomial& f : reduce(batch)) {
        if (total_degree(ring_.exponents(f)) == 0) return {order_, {std::move(f)}};
        basis_.insert(std::move(f), batch.sugar);
      }
    }
    MarkedBasis result{order_, {}};
    for (const MarkedPolynomial* f : basis_.active()) result.polynomials.push_back(*f);
    return interreduce(ring_, minimize(ring_, std::move(result)));
  }

 private:
  struct Generator {
    MarkedPolynomial polynomial;
    Rank rank;
    std::uint64_t sugar;
  };

  struct Batch {
    MarkedPolynomials generators;
    std::vector<CriticalPair> pairs;
    std::uint64_t sugar = 0;
  };

  [[nodiscard]] Rank rank_of(Monomial lead, std::uint64_t sugar) const {
    if (selection_ == Selection::sugar) return {0, sugar};
    const ExponentSpan exponents = ring_.monomials()[lead];
    return {order_.rows().front().estimate(exponents), is_graded_ ? 0 : total_degree(exponents)};
  }

  Batch select_batch() {
    std::vector<CriticalPair>& pairs = basis_.pairs();
    Rank least{std::numeric_limits<double>::infinity(), 0};
    if (!generators_.empty()) least = generators_.back().rank;
    for (const CriticalPair& pair : pairs) least = std::min(least, rank_of(pair.lcm, pair.sugar));

    Batch batch;
    while (!generators_.empty() && generators_.back().rank == least) {
      batch.sugar = std::max(batch.sugar, generators_.back().sugar);
      batch.generators.push_back(std::move(generators_.back().polynomial));
      generators_.pop_back();
      if (is_one_at_a_time_) return batch;
    }
    auto selected = std::stable_partition(
        pairs.begin(), pairs.end(),
        [&](const CriticalPair& pair) { return rank_of(pair.lcm, pair.sugar) != least; });
    if (is_one_at_a_time_) {
      const auto smallest =
          std::min_element(selected, pairs.end(), [&](const auto& a, const auto& b) {
            return order_.compare(ring_.monomials()[a.lcm], ring_.monomials()[b.lcm]) < 0;
          });
      selected = pairs.end() - 1;
      std::iter_swap(smallest, selected);
    }
    batch.pairs.assign(selected, pairs.end());
    pairs.erase(selected, pairs.end());
    for (const CriticalPair& pair : batch.pairs) batch.sugar = std::max(batch.sugar, pair.sugar);
    return batch;
  }

  MarkedPolynomials reduce(const Batch& batch) {
    MacaulayMatrix matrix(ring_, Reduction::echelon);
    add_pairs(matrix, batch.pairs, basis_.polynomials());
    for (const MarkedPolynomial& f : batch.generators) matrix.add(f);
    return matrix.reduce(DivisorIndex(ring_, basis_.active()), order_);
  }

  Ring& ring_;
  const MonomialOrder& order_;
  Selection selection_;
  bool is_one_at_a_time_;
  bool is_graded_ = order_.rows().front().is_positive();
  PairedBasis basis_;
  std::vector<Generator> generators_;  ///< those still to be reduced, the next one last
};

}  // namespace

Selection selection_for(const MonomialOrder& order) {
  return order.rows().front().is_positive() ? Selection::weight : Selection::sugar;
}

MarkedBasis f4(Ring& ring, MarkedPolynomials generators, const MonomialOrder& order,
               Selection selection) {
  return Completion(ring, std::move(generators), order, selection, false).run();
}

MarkedBasis buchberger(Ring& ring, MarkedPolynomials generators, const MonomialOrder& order,
                       Selection selection) {
  return Completion(ring, std::move(generators), order, selection, true).run();
}

}  // namespace tacit
