#include "algebra/engine/f4.hpp"

#include "algebra/engine/homogenization.hpp"
#include "algebra/engine/pairs.hpp"
#include "algebra/engine/reduction.hpp"
#include "base/tally.hpp"

#include <algorithm>
#include <limits>
#include <memory>
#include <utility>

namespace tacit {
namespace {

/// Work is done in ascending order of rank: the weight, then the degree if the weight has zeros. Or
/// it is the sugar alone: the degree that a polynomial would have if the generators were
/// homogenized.
using Rank = std::pair<double, std::uint64_t>;

enum class Pace { all_of_least_rank, one_at_a_time, by_sugar };

/// The loop that F4 and Buchberger's algorithm share.
class Completion {
 public:
  /// The first row of the order must be the grading of the bound, if there is one.
  Completion(Ring& ring, MarkedPolynomials generators, MonomialOrder order, Pace pace,
             std::optional<HilbertBound> bound = {})
      : ring_(ring), order_(std::move(order)), pace_(pace), bound_(std::move(bound)), basis_(ring) {
    for (MarkedPolynomial& f : generators) {
      if (f.size() == 1) {
        insert(std::move(f));
        continue;
      }
      Generator generator{std::move(f), {}};
      for (const Monomial m : generator.polynomial.monomials) {
        generator.rank = std::max(generator.rank, rank_of(m));
      }
      generators_.push_back(std::move(generator));
    }
    std::ranges::stable_sort(generators_, std::greater(), &Generator::rank);
  }

  /// Returns a minimal basis, or what there is of it once a polynomial `is_last`.
  MarkedBasis run(const IsLast& is_last = {}) {
    Tally tally(0, "pairs");
    while (batch_ || !generators_.empty() || !basis_.pairs().empty()) {
      if (!batch_) batch_ = select_batch();
      const std::size_t count = batch_->generators.size() + batch_->pairs.size();
      tally.expect(count + generators_.size() + basis_.pairs().size());
      MarkedPolynomials results = reduce(*batch_);
      tally.add(count);
      batch_.reset();
      // Descending, so that a later leading monomial may divide an earlier one, but not conversely.
      for (MarkedPolynomial& f : results) {
        if (total_degree(ring_.exponents(f)) == 0) return {order_, {std::move(f)}};
        if (is_last && is_last(f)) return {order_, {std::move(f)}};
        insert(std::move(f));
      }
    }
    return basis_.minimal(order_);
  }

 private:
  struct Generator {
    MarkedPolynomial polynomial;
    Rank rank;
  };

  using Batch = PairedBasis::Batch;

  [[nodiscard]] Rank rank_of(Monomial lead) const {
    const ExponentSpan exponents = ring_.monomials()[lead];
    if (pace_ == Pace::by_sugar) return {0, total_degree(exponents)};
    return {order_.rows().front().estimate(exponents), is_graded_ ? 0 : total_degree(exponents)};
  }

  [[nodiscard]] Rank rank_of(const CriticalPair& pair) const {
    Rank rank = rank_of(pair.lcm);
    if (pace_ == Pace::by_sugar) rank.second += std::max(excess_[pair.first], excess_[pair.second]);
    return rank;
  }

  void insert(MarkedPolynomial f) {
    if (pace_ == Pace::by_sugar)
      excess_.push_back(std::max(sugar_, ring_.degree(f)) - total_degree(ring_.exponents(f)));
    if (bound_) bound_->note(ring_.exponents(f));
    basis_.insert(std::move(f));
  }

  /// How many polynomials a batch can give, if that is known.
  std::optional<std::size_t> most_results(const Batch& batch) {
    if (!bound_) return std::nullopt;
    const std::optional<std::size_t> room = bound_->room_in(
        batch.pairs.empty() ? bound_->degree_of(ring_, batch.generators.front())
                            : bound_->degree_of(ring_.monomials()[batch.pairs.front().lcm]));
    if (!room) bound_.reset();
    return room;
  }

  Batch select_batch() {
    std::vector<CriticalPair>& pairs = basis_.pairs();
    Rank least{std::numeric_limits<double>::infinity(), 0};
    if (!generators_.empty()) least = generators_.back().rank;
    for (const CriticalPair& pair : pairs) least = std::min(least, rank_of(pair));
    sugar_ = least.second;

    Batch batch;
    while (!generators_.empty() && generators_.back().rank == least) {
      batch.generators.push_back(std::move(generators_.back().polynomial));
      generators_.pop_back();
      if (pace_ == Pace::one_at_a_time) return batch;
    }
    if (pace_ == Pace::one_at_a_time) return {.pairs = {basis_.take_least(order_).value()}};
    auto selected =
        std::stable_partition(pairs.begin(), pairs.end(),
                              [&](const CriticalPair& pair) { return rank_of(pair) != least; });
    if (std::cmp_less(most_pairs_, pairs.end() - selected)) {
      std::stable_sort(selected, pairs.end(), [&](const CriticalPair& a, const CriticalPair& b) {
        return order_.compare(ring_.monomials()[a.lcm], ring_.monomials()[b.lcm]) > 0;
      });
      selected = pairs.end() - static_cast<std::ptrdiff_t>(most_pairs_);
    }
    batch.pairs.assign(selected, pairs.end());
    pairs.erase(selected, pairs.end());
    return batch;
  }

  MarkedPolynomials reduce(const Batch& batch) {
    const std::optional<std::size_t> most_rank = most_results(batch);
    if (most_rank == 0) return {};
    matrix_.clear_rows();
    MarkedPolynomials results = basis_.remainders(batch, matrix_, most_rank);
    // The rows of a very sparse matrix share few pivots, so nothing is lost in parts that fit the
    // cache.
    constexpr std::size_t cached_columns = 5000;  // of some 200 bytes each
    // But each part indexes the basis anew, which should cost little beside its columns.
    constexpr std::size_t columns_a_polynomial = 8;
    const std::size_t columns =
        std::max(cached_columns, columns_a_polynomial * basis_.polynomials().size());
    most_pairs_ = matrix_.is_sparse()
                      ? 1 + (1 + batch.pairs.size()) * columns / matrix_.column_count()
                      : SIZE_MAX;
    return results;
  }

  Ring& ring_;
  MonomialOrder order_;
  Pace pace_;
  bool is_graded_ = order_.rows().front().is_positive();
  std::optional<HilbertBound> bound_;
  PairedBasis basis_;
  MacaulayMatrix matrix_{ring_, order_, Reduction::echelon};
  std::size_t most_pairs_ = SIZE_MAX;  ///< for the next matrix, to judge by the last
  std::vector<Generator> generators_;  ///< those still to be reduced, the next one last
  std::optional<Batch> batch_;         ///< in hand
  std::uint64_t sugar_ = 0;            ///< of that batch
  std::vector<std::uint64_t> excess_;  ///< of each polynomial's sugar over the degree of its lead
};

MarkedBasis complete(Ring& ring, MarkedPolynomials generators, const MonomialOrder& order,
                     Pace pace) {
  if (order.rows().front().is_positive()) {
    const std::optional<Exponents> grading = grading_of(order);
    std::optional<HilbertBound> bound =
        grading ? HilbertBound::of_generators(ring, generators, *grading) : std::nullopt;
    return interreduce(
        ring, Completion(ring, std::move(generators), order, pace, std::move(bound)).run());
  }
  MarkedBasis graded =
      complete(ring, std::move(generators), MonomialOrder::grevlex(ring.variable_count()), pace);
  Homogenization wider(ring);
  const MonomialOrder wider_order = Homogenization::extend(order);
  MarkedPolynomials basis = wider.homogenize(std::move(graded.polynomials));
  HilbertBound series =
      HilbertBound::of_basis(wider.ring(), basis, Exponents(ring.variable_count() + 1, 1));
  Completion completion(wider.ring(), std::move(basis), wider_order, pace, std::move(series));
  return wider.reduced_basis(completion.run().polynomials, order);
}

}  // namespace

MarkedBasis f4(Ring& ring, MarkedPolynomials generators, const MonomialOrder& order) {
  return complete(ring, std::move(generators), order, Pace::all_of_least_rank);
}

MarkedBasis buchberger(Ring& ring, MarkedPolynomials generators, const MonomialOrder& order) {
  return complete(ring, std::move(generators), order, Pace::one_at_a_time);
}

MarkedBasis homogeneous_f4(Ring& ring, MarkedPolynomials generators, const MonomialOrder& order) {
  return interreduce(ring,
                     Completion(ring, std::move(generators), order, Pace::all_of_least_rank).run());
}

std::function<MarkedBasis()> sugar_f4(Ring& ring, MarkedPolynomials generators,
                                      const MonomialOrder& order) {
  const auto completion =
      std::make_shared<Completion>(ring, std::move(generators), order, Pace::by_sugar);
  return [&ring, completion] { return interreduce(ring, completion->run()); };
}

MarkedBasis hilbert_driven_f4(Ring& ring, MarkedPolynomials generators, const MonomialOrder& order,
                              HilbertBound bound, const IsLast& is_last) {
  return Completion(ring, std::move(generators), order, Pace::all_of_least_rank, std::move(bound))
      .run(is_last);
}

}  // namespace tacit
