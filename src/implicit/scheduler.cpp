#include "implicit/scheduler.hpp"

#include "implicit/routes/elimination.hpp"
#include "implicit/routes/low_degree.hpp"
#include "implicit/routes/resultants/resultants.hpp"
#include "implicit/routes/sections/route.hpp"
#include "implicit/routes/separated.hpp"
#include "implicit/routes/symbolic_curve.hpp"
#include "implicit/routes/walk.hpp"

#include <tacit/errors.hpp>

#include <algorithm>

namespace tacit {
namespace {

constexpr double first_round = 1e-3;
/// A route that starts afresh in each round thus loses at most a third of its last trial.
constexpr double round_growth = 4;
/// A route that is estimated at less than this is not worth the start of a trial.
constexpr double least_contested = 1e-2;

/// How long an equation that looks too large may try to be smaller. A dense one seldom is.
double patience_for(const Plan& plan) { return plan.is_dense ? 0.1 : 10; }

class Schedule {
 public:
  Schedule(std::span<const Route* const> routes, Implicitizing& task) : task_(task) {
    for (const Route* route : routes) entries_.push_back({route});
  }

  std::optional<EquationList> run(const std::function<void(const Route&)>& announce) {
    for (double round = first_round; !is_hopeless(round); round *= round_growth) {
      bool has_tried = false;
      for (Entry& entry : entries_) {
        const double budget = trial_budget(entry, round);
        if (budget <= entry.spent) continue;
        has_tried = true;
        if (std::optional<EquationList> equations = attempt(entry, budget)) {
          announce(*entry.route);
          return equations;
        }
      }
      if (has_tried || task_.forecast.is_too_large()) continue;
      Entry& chosen = cheapest();
      announce(*chosen.route);
      if (std::optional<EquationList> equations = attempt(chosen, endless)) return equations;
    }
    return std::nullopt;
  }

 private:
  struct Entry {
    const Route* route;
    double spent = 0;  ///< the budget of its last attempt, or `endless` once it has given up
  };

  [[nodiscard]] bool is_open(const Entry& entry) const {
    return entry.spent < endless && entry.route->applies(task_);
  }

  [[nodiscard]] double estimate(const Entry& entry) const {
    return is_open(entry) ? entry.route->estimate(task_) : endless;
  }

  [[nodiscard]] bool is_hopeless(double round) const {
    Forecast& forecast = task_.forecast;
    if (forecast.sections() != nullptr) return forecast.is_too_large();
    if (round <= patience_for(forecast.plan())) return false;
    forecast.count_intersections();
    return forecast.is_too_large();
  }

  /// Zero, if the route is to have no trial in this round.
  [[nodiscard]] double trial_budget(const Entry& entry, double round) const {
    if (!is_open(entry) || entry.route->share(task_) == 0 || estimate(entry) < endless) return 0;
    const double budget = entry.route->pace * round;
    if (task_.forecast.is_too_large()) return task_.forecast.sections() != nullptr ? 0 : budget;
    double least = endless;
    bool has_rival = false;
    for (const Entry& other : entries_) {
      least = std::min(least, estimate(other));
      has_rival = has_rival || (&other != &entry && is_open(other));
    }
    if (!has_rival || least < least_contested) return 0;
    return std::min(budget, entry.route->share(task_) * least);
  }

  Entry& cheapest() {
    Entry* best = nullptr;
    for (Entry& entry : entries_) {
      if (is_open(entry) && (best == nullptr || estimate(entry) < estimate(*best))) best = &entry;
    }
    if (best != nullptr) return *best;
    throw Error(
        "the direct route takes a hypersurface with one parameter less than coordinates, and "
        "without relations; the walk takes this one");
  }

  std::optional<EquationList> attempt(Entry& entry, double budget) {
    task_.stopwatch.lap("planning");
    entry.spent = endless;
    try {
      std::optional<EquationList> equations = entry.route->attempt(task_, budget);
      if (equations) return equations;
    } catch (const OverBudget&) {
      entry.spent = budget;
    }
    task_.stopwatch.lap("trials");
    return std::nullopt;
  }

  Implicitizing& task_;
  std::vector<Entry> entries_;
};

}  // namespace

std::span<const Route* const> all_routes() {
  static constexpr std::array table{&toric_route,      &number_field_route,  &symbolic_curve_route,
                                    &graded_route,     &norm_route,          &walk_route,
                                    &low_degree_route, &survey_route,        &resultants_route,
                                    &sections_route,   &unrationalized_route};
  return table;
}

std::optional<EquationList> schedule(std::span<const Route* const> routes, Implicitizing& task,
                                     const std::function<void(const Route&)>& announce) {
  return Schedule(routes, task).run(announce);
}

}  // namespace tacit
