#include "cli/commands.hpp"
#include "cli/job.hpp"
#include "cli/reports.hpp"
#include "geometry/net.hpp"
#include "implicit/plan.hpp"
#include "polynomial/spelling.hpp"
#include "runtime/stopwatch.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

namespace tacit::cli {
namespace {

bool has_equations(const Implicitization& result) {
  return result.status == Status::certified || result.status == Status::modular;
}

/// The factors of each equation, a repeated one as often as it divides.
std::vector<std::vector<std::string>> factor_texts(const Implicitization& result) {
  std::vector<std::vector<std::string>> all;
  for (const Polynomial& equation : result.equations) {
    std::vector<std::string>& texts = all.emplace_back();
    for (Factor& part : factor(equation)) {
      part.polynomial.name_variables(result.variables);
      texts.insert(texts.end(), part.multiplicity, part.polynomial.to_string());
    }
  }
  return all;
}

Rope as_record(const Implicitization& result, const Task& task, const Arguments& arguments) {
  if (!has_equations(result))
    return failure_record(task.index, result.status, result.reason, task.patch, task.stamp);
  JsonObject record = open_record(task.index, result.status);
  Rope line = add_equations(record, result.variables, result.equations, task.control.threads);
  if (arguments.factor) {
    record.add_json("factors", json_array(factor_texts(result), [](const auto& texts) {
                      return json_array(texts, json_string);
                    }));
  }
  add_guarantee(record, arguments.engine.modulus, result.proof);
  if (const auto* bezier = std::get_if<BezierPatch>(&task.patch.data().shape))
    add_box(record, bounding_box(*bezier));
  line += close_record(record, task.patch, task.stamp);
  return line;
}

Rope as_row(const Implicitization& result, const Task& task, const Arguments& arguments) {
  const std::string origin = origin_text(task.patch);
  if (!has_equations(result)) {
    return fmt::format("{:5} {:>7} {:>7} {:>7}  {}{}: {}\n", task.index, "-", "-", "-",
                       to_string(result.status), origin, result.reason);
  }
  const Measures measures(result.equations);
  Rope row = fmt::format("{:5} {:7} {:7} {:7}  {}{}\n", task.index, measures.degree, measures.terms,
                         measures.digits, to_string(result.status), origin);
  if (arguments.equations || fits_on_screen(measures, task.is_alone)) {
    for (const Polynomial& equation : result.equations) {
      row += "      ";
      row += spell_out(equation, result.variables, task.control.threads);
      row += " = 0\n";
    }
    if (result.equations.empty()) row += "      no equation: the image fills its space\n";
  }
  if (arguments.factor) {
    for (const std::vector<std::string>& factors : factor_texts(result))
      row += "      factors: (" + join(factors, ") * (") + ")\n";
  }
  return row;
}

Outcome implicitize_one(const Task& task, const Arguments& arguments) {
  Outcome outcome;
  ImplicitizeOptions options = arguments.implicitize;
  if (arguments.trace) {
    options.on_crossing = [&, count = std::size_t{0}](const Crossing& crossing) mutable {
      outcome.notes += fmt::format("patch {}: {}", task.index,
                                   crossing_line(++count, crossing, options.path == Path::generic));
    };
  }
  Implicitization result = implicitize(task.patch, options, task.control);
  Stopwatch printing;
  outcome.output = (arguments.wants_json() ? as_record : as_row)(result, task, arguments);
  printing.lap("printing");
  outcome.succeeded = has_equations(result);
  for (const Polynomial& equation : result.equations) outcome.terms += equation.size();
  if (!outcome.succeeded)
    outcome.notes += failure_note(task.index, result.status, result.reason, arguments);
  if (arguments.stats) {
    result.stages.push_back(printing.stages().front());
    constexpr std::array routes{"none", "walk", "direct"};
    outcome.notes +=
        fmt::format("patch {}: method {}, {}\n", task.index,
                    routes.at(static_cast<std::size_t>(result.method)), stages_text(result.stages));
  }
  return outcome;
}

}  // namespace

ExitStatus run_implicitize(const Arguments& arguments) {
  const ImplicitizeOptions& options = arguments.implicitize;
  check_options(options);
  if (arguments.factor && options.modulus != 0)
    throw ArgumentError("--factor factors over Q, so it cannot go with --modulus");
  Job job;
  job.settings =
      fmt::format("implicitize {} {} {} {} {} {} {} {}", static_cast<int>(options.method),
                  static_cast<int>(options.arithmetic), options.digits, options.modulus,
                  options.path ? static_cast<int>(*options.path) : -1, options.early_abort,
                  options.size_limit, arguments.factor);
  job.heading = "patch  degree   terms  digits  status\n";
  job.cost = [&](const Patch& patch) { return estimated_cost(patch, options); };
  job.run = [&](const Task& task) { return implicitize_one(task, arguments); };
  job.total = [&](const Outcome& sums, std::size_t succeeded, std::size_t count) {
    return fmt::format("total: {} of {} {}, {}\n", succeeded, counted(count, "patch", "patches"),
                       options.modulus != 0 ? "done" : "certified",
                       counted(sums.terms, "term", "terms"));
  };
  return run_job(arguments, job);
}

}  // namespace tacit::cli
