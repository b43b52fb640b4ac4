#include "implicit/witness/witness.hpp"

#include "algebra/polynomial/operations.hpp"
#include "algebra/polynomial/values.hpp"
#include "base/parallel.hpp"
#include "geometry/surfaces/patch.hpp"
#include "implicit/witness/solutions.hpp"

#include <cmath>
#include <map>

namespace tacit {
namespace {

constexpr long first_bits = 192;
/// A value that is still in doubt at this precision is taken as it is, as an exact zero must be.
constexpr long last_bits = 1 << 14;
constexpr long wanted_accuracy = 64;

/// Real points that are tried where roots make the domain and the branches depend on the point.
constexpr int real_trials = 24;
/// In all. The search for a branch is cheap, and that for a solution of relations is not.
constexpr int most_branch_trials = 20'000;
constexpr int most_solver_trials = 200;
constexpr int empty_trials = 6;

bool is_accurate(const Evaluation& values) {
  return std::ranges::all_of(values.coordinates,
                             [](const Ball& x) { return x.accuracy_bits() >= wanted_accuracy; });
}

/// A row that is not finite, as at a root of zero, gets the benefit of the doubt.
std::size_t generous_rank(BallMatrix rows) {
  const std::size_t unknown = std::erase_if(rows, [](const std::vector<Ball>& row) {
    return !std::ranges::all_of(row, &Ball::is_finite);
  });
  return unknown + least_rank(std::move(rows));
}

class Witness {
 public:
  Witness(const Formulas& formulas, const std::optional<AlgebraicNumber>& number,
          const std::vector<Polynomial>& equations, const Control& control)
      : formulas_(formulas),
        number_(number),
        equations_(equations),
        prepared_(equations.begin(), equations.end()),
        control_(control),
        random_(hash_of(equations)),
        count_(formulas.coordinates.size() + formulas.constants.size()) {}

  std::optional<std::string> objection() {
    const bool has_relations = !formulas_.relations.empty();
    const bool is_empty = std::ranges::any_of(
        equations_, [](const Polynomial& f) { return !f.is_zero() && is_constant(f); });
    const int most = !has_relations ? most_branch_trials
                     : is_empty     ? empty_trials
                                    : most_solver_trials;
    for (int trial = 0; trial < most; ++trial) {
      checkpoint(control_);
      const std::vector<std::size_t> held =
          has_relations ? held_in(trial) : std::vector<std::size_t>();
      const std::optional<Evaluation> values = sample(trial, held);
      if (!values) {
        if (!has_relations && trial >= real_trials && !has_values_) break;
        continue;
      }
      note_branches(*values);
      // Other branches need not vanish, so they matter only until they have shown all they can.
      const bool must_vanish = held.empty() && (values->is_as_written || !values->has_branches);
      const bool matters = must_vanish || !has_dimension_ || !unmet_factors_.empty();
      if (matters && !confirm(*values) && must_vanish)
        return "an equation does not vanish at a point of the formulas";
      const bool has_seen_enough = !values->has_branches || has_relations || trial >= real_trials;
      if (has_seen_enough && has_dimension_ && unmet_factors_.empty()) return std::nullopt;
    }
    if (has_relations && is_empty) return std::nullopt;
    if (!has_values_) return "no point was found at which the formulas have a value";
    if (!has_zero_) return "the equations vanish on no branch of the roots";
    return has_dimension_ ? "a factor of the equation vanishes on no branch of the roots"
                          : "the formulas have a lower dimension than the equations";
  }

 private:
  /// Of sizes from 1/8 to 32, so that some lie in any domain that is not tiny.
  double random_coordinate(int trial) {
    const int scale = trial < 2 ? 1 : static_cast<int>(random_.below(9)) - 3;
    return std::ldexp(2 * random_.uniform() - 1, scale);
  }

  /// A search in all variables may always end on a component with a small image, as that for
  /// m t^2 = m t = 0 ends at m = 0. So once that has failed, half of the searches hold some
  /// variables.
  std::vector<std::size_t> held_in(int trial) {
    const std::size_t count = formulas_.parameters.size() + formulas_.constants.size();
    constexpr int free_trials = 4;
    std::vector<std::size_t> held;
    if (trial < free_trials || trial % 4 > 1 || count < 2) return held;
    for (std::uint64_t k = random_.below(count - 1) + 1; k > 0; --k)
      held.push_back(random_.below(count));
    return held;
  }

  /// Real points on the real branches come first. Under relations every other one is complex.
  std::optional<Evaluation> sample(int trial, std::span<const std::size_t> held) {
    const bool has_relations = !formulas_.relations.empty();
    const bool is_real = has_relations ? trial % 2 == 0 : trial < real_trials;
    const std::uint64_t branch = is_real ? 0 : random_.next() | 1;
    std::vector<std::complex<double>> start(formulas_.parameters.size() +
                                            formulas_.constants.size());
    for (std::complex<double>& x : start) {
      x = random_coordinate(trial);
      if (!is_real) x.imag(random_coordinate(0));
    }
    if (has_relations) return values_at_solution(formulas_, start, branch, held, control_);
    const SlopeRows slopes = has_dimension_ ? SlopeRows::unwanted : SlopeRows::wanted;
    for (long bits = first_bits;; bits *= 4) {
      std::optional<Evaluation> values =
          evaluate(formulas_, as_balls(start, bits), bits, branch, &unequal_roots_, slopes);
      if (bits >= last_bits / 2 || (values && is_accurate(*values))) return values;
      checkpoint(control_);
    }
  }

  /// Only with roots can a hypersurface have several factors.
  void note_branches(const Evaluation& values) {
    const bool is_first = !std::exchange(has_values_, true);
    if (!is_first || !values.has_branches || !formulas_.relations.empty() || equations_.size() != 1)
      return;
    unmet_factors_ = factor(equations_[0], control_);
    // A lone factor vanishes where the equation does.
    if (unmet_factors_.size() == 1) unmet_factors_.clear();
  }

  /// What the last variable may be: the roots of its polynomial that round to its value.
  const std::vector<Ball>& numbers_at(long bits) {
    const auto [place, is_new] = numbers_.try_emplace(bits);
    if (!is_new) return place->second;
    if (!number_) return place->second = {Ball(bits)};
    const double value = number_->value;
    const double spacing = std::nextafter(std::abs(value), HUGE_VAL) - std::abs(value);
    const Ball near = Ball(value, 0, bits).widened(Ball(spacing, 0, bits));
    place->second = Ball::real_zeros(number_->polynomial, bits);
    std::erase_if(place->second, [&](const Ball& root) { return !root.overlaps(near); });
    return place->second;
  }

  /// Whether the equations vanish at the values. If so, notes what else that point shows.
  bool confirm(const Evaluation& values) {
    for (const Ball& number : numbers_at(values.coordinates[0].bits())) {
      std::vector<Ball> point = values.coordinates;
      point.push_back(number);
      const auto vanishes = [&](const BallValues& f) { return f.at(point).contains_zero(); };
      if (!std::ranges::all_of(prepared_, vanishes)) continue;
      has_zero_ = true;
      has_dimension_ = has_dimension_ || fills_tangent_space(values, point);
      std::erase_if(unmet_factors_,
                    [&](const Factor& part) { return vanishes(BallValues(part.polynomial)); });
      return true;
    }
    return false;
  }

  /// Whether the rank of the map is the dimension of the equations' zeros at this point.
  [[nodiscard]] bool fills_tangent_space(const Evaluation& values,
                                         const std::vector<Ball>& point) const {
    BallMatrix slopes = values.relation_slopes;
    slopes.insert(slopes.end(), values.coordinate_slopes.begin(), values.coordinate_slopes.end());
    const std::size_t both = generous_rank(std::move(slopes));
    const std::size_t rank = both - std::min(both, generous_rank(values.relation_slopes));
    if (equations_.size() <= 1) return rank + equations_.size() >= count_;
    // A basis has many more equations than its codimension, and the first few commonly show that.
    BallMatrix gradients;
    for (std::size_t next_try = count_ - std::min(rank, count_); const Polynomial& f : equations_) {
      std::vector<Ball>& row = gradients.emplace_back(count_, Ball(point.front().bits()));
      for (std::size_t v = 0; v < count_; ++v) {
        if (degree_in(f, v) > 0) row[v] = value_at(derivative(f, v), point);
      }
      if (gradients.size() < std::min(next_try, equations_.size())) continue;
      if (rank + least_rank(gradients) >= count_) return true;
      next_try *= 2;
    }
    return false;
  }

  const Formulas& formulas_;
  const std::optional<AlgebraicNumber>& number_;
  const std::vector<Polynomial>& equations_;
  std::vector<BallValues> prepared_;
  const Control& control_;
  Random random_;
  std::size_t count_;
  std::map<long, std::vector<Ball>> numbers_;  ///< by their precision
  UnequalRoots unequal_roots_;
  std::vector<Factor> unmet_factors_;
  bool has_values_ = false;
  bool has_zero_ = false;
  bool has_dimension_ = false;
};

}  // namespace

std::optional<std::string> objection_of_witness(const Patch& patch,
                                                const std::vector<Polynomial>& equations,
                                                const Control& control) {
  if (!patch.data().formulas) return std::nullopt;
  const bool has_number =
      !equations.empty() && equations[0].variable_count() == patch.variables().size();
  const std::optional<AlgebraicNumber> number = has_number ? patch.number() : std::nullopt;
  const auto objection = Witness(*patch.data().formulas, number, equations, control).objection();
  return objection ? std::optional("witness: " + *objection) : std::nullopt;
}

}  // namespace tacit
