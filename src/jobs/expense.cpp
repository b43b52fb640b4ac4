#include "jobs/expense.hpp"

#include "base/parallel.hpp"
#include "implicit/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace tacit {
namespace {

constexpr double long_seconds = 60;
constexpr double large_bytes = 1e9;

/// With one or two digits that count.
std::string amount_text(double amount, std::string_view unit) {
  return fmt::format("{:.{}f} {}", amount, amount < 10 ? 1 : 0, unit);
}

std::string bytes_text(double bytes) {
  return bytes < 1e9 ? amount_text(bytes / 1e6, "MB") : amount_text(bytes / 1e9, "GB");
}

std::string duration_text(double seconds) {
  if (seconds < 90) return amount_text(seconds, "seconds");
  return seconds < 5400 ? amount_text(seconds / 60, "minutes")
                        : amount_text(seconds / 3600, "hours");
}

}  // namespace

Expense expense_of_job(const Model& model, std::span<const std::size_t> patches,
                       const ImplicitizeOptions& options, const Control& control) {
  constexpr std::size_t most_glances = 2048;
  constexpr double close_looks = 32;
  // A job of fewer digits takes seconds, and is done before anybody could act on a warning.
  constexpr double small_digits = 3e7;
  const std::size_t count = std::min(patches.size(), most_glances);
  const auto patch_at = [&](std::size_t k) {
    return model.patch(patches[k * patches.size() / count] - 1);
  };
  std::vector<double> weights;
  double total = 0;
  for (std::size_t k = 0; k < count; ++k)
    total += weights.emplace_back(std::min(rough_digits(patch_at(k)), options.size_limit));
  Expense sum;
  const double scale = static_cast<double>(patches.size()) / static_cast<double>(count);
  if (count == 0 || total * scale < std::min(small_digits, options.size_limit)) return sum;

  // Systematic sampling: the patches lie end to end, each as long as its weight, and those that
  // hold one of some evenly spaced marks stand for the rest.
  const double step = total / close_looks;
  double end = step / 2;
  for (std::size_t k = 0; k < count; ++k) {
    const double marks = std::floor((end + weights[k]) / step) - std::floor(end / step);
    end += weights[k];
    if (marks == 0) continue;
    checkpoint(control);
    const Expense own = expected_expense(patch_at(k), options);
    const double share = scale * marks * step / weights[k];
    sum.bytes += share * own.bytes;
    sum.least_bytes += share * own.least_bytes;
    sum.seconds += share * own.seconds;
    sum.skipped += share * own.skipped;
    sum.skipped_bytes += share * own.skipped_bytes;
  }
  return sum;
}

std::string warning_about(const Expense& expense, unsigned threads) {
  const double seconds = expense.seconds / threads;
  // A single patch that is skipped says so itself.
  const bool skips = expense.skipped >= 1.5;
  if (seconds <= long_seconds && expense.bytes + (skips ? expense.skipped_bytes : 0) <= large_bytes)
    return "";
  std::string parts;
  if (expense.bytes > 0)
    parts = fmt::format("the expanded equations are estimated at {} and {}; ",
                        bytes_text(expense.bytes), duration_text(seconds));
  if (skips) {
    parts += fmt::format("about {:.0f} patches of {} in all will be skipped for their size; ",
                         expense.skipped, bytes_text(expense.skipped_bytes));
  }
  return parts += alternatives_to_expanding;
}

}  // namespace tacit
