#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/reports.hpp"
#include "cli/single.hpp"
#include "formats/number.hpp"
#include "formats/records.hpp"
#include "polynomial/order_syntax.hpp"
#include "runtime/stopwatch.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

namespace tacit::cli {
namespace {

/// The whole numbers in some arguments, which may have commas between them too.
std::vector<Integer> integers_in(const std::vector<std::string>& arguments) {
  std::vector<Integer> integers;
  for (const std::string& argument : arguments) {
    for (const std::string_view text : split(argument, ',')) {
      const Rational value = parse_number(trim(text));
      if (value.get_den() != 1) throw ArgumentError(quote(text) + " is not a whole number");
      integers.push_back(value.get_num());
    }
  }
  return integers;
}

JsonObject open_knapsack_record(const Knapsack& knapsack) {
  JsonObject record = open_record(Status::certified);
  record.add("proof", "computed in exact arithmetic")
      .add("test_set_size", knapsack.test_set().size());
  return record;
}

std::string answer(const Knapsack& knapsack, const Integer& target, bool is_json,
                   const Control& control) {
  const std::optional<std::vector<Integer>> solution = knapsack.solve(target, control);
  if (!is_json)
    return fmt::format("{}: {}\n", target.get_str(),
                       solution ? "feasible: " + comma_separated(*solution) : "infeasible");
  JsonObject record = open_knapsack_record(knapsack);
  record.add_json("target", target.get_str()).add_json("feasible", solution ? "true" : "false");
  return record.add_json("solution", solution ? '[' + comma_separated(*solution) + ']' : "null")
             .finish() +
         '\n';
}

}  // namespace

ExitStatus run_knapsack(const Arguments& arguments) {
  const std::vector<Integer> weights = integers_in(arguments.operands);
  const std::vector<Integer> targets = integers_in(arguments.targets);
  return run_single(arguments, "moves", [&](const Control& control, const Writer& write) {
    Stopwatch stopwatch;
    const Knapsack knapsack(weights, arguments.knapsack, control);
    stopwatch.lap("test set");
    const bool is_json = arguments.wants_json();
    std::string text = is_json ? ""
                               : fmt::format("test set: {}\n",
                                             counted(knapsack.test_set().size(), "move", "moves"));
    if (is_json && targets.empty()) text = open_knapsack_record(knapsack).finish() + '\n';
    for (const Integer& target : targets) text += answer(knapsack, target, is_json, control);
    stopwatch.lap("targets");
    if (arguments.stats) {
      print_note(
          fmt::format("algorithm {}, {}\n",
                      knapsack.algorithm() == KnapsackAlgorithm::walk ? "walk" : "buchberger",
                      stages_text(stopwatch.stages())));
    }
    write(text);
  });
}

}  // namespace tacit::cli
