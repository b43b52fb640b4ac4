#include "algebra/lattice/toric.hpp"

#include "algebra/lattice/completion.hpp"
#include "algebra/lattice/linear_program.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <numeric>
#include <vector>

namespace tacit {
namespace {

/// By a nonnegative cost for each coordinate of the projection, and then by grevlex.
MoveOrder order_by_cost(const std::vector<Entry>& costs, const std::vector<bool>& is_bounded) {
  const auto leads = [costs](MoveSpan move) {
    Degree cost = 0;
    Degree degree = 0;
    Entry last = 0;
    for (std::size_t v = 0; v < move.size(); ++v) {
      cost = checked_sum(cost, Degree{costs[v]} * move[v]);
      degree += move[v];
      if (move[v] != 0) last = move[v];
    }
    return (cost != 0 ? cost : degree != 0 ? degree : -last) > 0;
  };
  return {leads, std::vector<Entry>(costs.size(), 1), is_bounded};
}

Move as_move(const std::vector<Integer>& entries) {
  Move move;
  for (const Integer& entry : entries) {
    if (abs(entry) > largest_entry) throw LimitError("an exponent exceeds the limit of 2^61");
    move.push_back(entry.get_si());
  }
  return move;
}

/// Moves that generate the ideal of a lattice's projection on its first coordinates, which grow one
/// at a time. Coordinates are exchanged so that the next one is the cheapest.
class ProjectAndLift {
 public:
  /// On its pivots' coordinates, a triangular basis with no positive entry beside the diagonal
  /// generates the ideal. Short vectors spare the completion its long way down to them.
  ProjectAndLift(IntegerMatrix hermite, const Control& control)
      : basis_(std::move(hermite)), origins_(basis_.front().size()), control_(control) {
    std::iota(origins_.begin(), origins_.end(), 0);
    bool is_unimodular = true;
    for (std::size_t k = 0; k < basis_.size(); ++k) {
      std::size_t pivot = k;
      while (basis_[k][pivot] == 0) ++pivot;
      exchange(k, pivot);
      is_unimodular = is_unimodular && basis_[k][k] == 1;
      for (std::size_t i = 0; i < k; ++i) clear_positive_entry(basis_[i], k);
    }
    std::ranges::transform(basis_, std::back_inserter(moves_), as_move);
    if (!is_unimodular)
      std::ranges::transform(short_basis(basis_), std::back_inserter(moves_), as_move);
    is_bounded_.resize(basis_.size());
  }

  std::vector<Move> run() {
    const std::size_t n = origins_.size();
    while (is_bounded_.size() < n) lift_next();
    for (std::size_t v = 0; v < n; ++v) {
      const auto place =
          static_cast<std::size_t>(std::ranges::find(origins_, v) - origins_.begin());
      exchange(v, place);
      std::vector<bool>::swap(is_bounded_[v], is_bounded_[place]);
    }
    return lattice_basis(moves_, order_by_cost(std::vector<Entry>(n), is_bounded_), control_);
  }

 private:
  void exchange(std::size_t a, std::size_t b) {
    std::swap(origins_[a], origins_[b]);
    for (std::vector<Integer>& row : basis_) swap(row[a], row[b]);
    for (Move& move : moves_) std::swap(move[a], move[b]);
  }

  void clear_positive_entry(std::vector<Integer>& row, std::size_t k) const {
    Integer times;
    mpz_cdiv_q(times.get_mpz_t(), row[k].get_mpz_t(), basis_[k][k].get_mpz_t());
    for (std::size_t v = 0; v < row.size() && times != 0; ++v) row[v] -= times * basis_[k][v];
  }

  /// The coordinate that the fewest moves would turn round for.
  [[nodiscard]] std::size_t cheapest_coordinate() const {
    std::vector<std::size_t> counts(origins_.size());
    for (const Move& move : moves_) {
      for (std::size_t v = is_bounded_.size(); v < move.size(); ++v)
        counts[v] += move[v] > 0 ? 1U : 0U;
    }
    const auto least = std::min_element(counts.begin() + std::ssize(is_bounded_), counts.end());
    return static_cast<std::size_t>(least - counts.begin());
  }

  /// Either a grading bounds the next coordinate, and a basis that maximizes it never makes it
  /// negative. Or a move raises it and lowers no other, and so lifts every path clear of zero.
  void lift_next() {
    const std::size_t next = is_bounded_.size();
    exchange(next, cheapest_coordinate());
    IntegerMatrix projected;
    for (const std::vector<Integer>& row : basis_)
      projected.emplace_back(row.begin(), row.begin() + static_cast<std::ptrdiff_t>(next + 1));
    std::vector<bool> wanted(next + 1);
    wanted.back() = true;
    const auto answer = nonnegative_kernel_vector(projected, wanted);
    if (const auto* ray = std::get_if<FarkasMultipliers>(&answer)) {
      moves_.push_back(combination(ray->entries));
      is_bounded_.push_back(false);
      return;
    }
    const Move grading = as_move(std::get<NonnegativeKernelVector>(answer).entries);
    moves_ = lattice_basis(moves_, order_by_cost({grading.begin(), grading.end() - 1}, is_bounded_),
                           control_);
    is_bounded_.push_back(true);
    for (std::size_t v = 0; v < next; ++v) is_bounded_[v] = is_bounded_[v] || grading[v] > 0;
  }

  [[nodiscard]] Move combination(const std::vector<Integer>& factors) const {
    std::vector<Integer> sum(origins_.size());
    for (std::size_t i = 0; i < basis_.size(); ++i) {
      for (std::size_t v = 0; v < sum.size(); ++v) sum[v] += factors[i] * basis_[i][v];
    }
    return as_move(sum);
  }

  IntegerMatrix basis_;
  std::vector<std::size_t> origins_;  ///< of the coordinates
  const Control& control_;
  std::vector<Move> moves_;
  std::vector<bool> is_bounded_;  ///< for each coordinate of the projection
};

}  // namespace

std::vector<Move> toric_basis(const IntegerMatrix& exponents, const Control& control) {
  IntegerMatrix kernel = left_kernel(exponents);
  if (kernel.empty()) return {};
  return ProjectAndLift(std::move(kernel), control).run();
}

}  // namespace tacit
