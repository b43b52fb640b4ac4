#include "cli/commands.hpp"
#include "cli/job.hpp"
#include "cli/reports.hpp"
#include "runtime/stopwatch.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tacit::cli {
namespace {

std::string domain_json(const Rectangle& domain) {
  const auto spell = [](const Rational& x) {
    return x.get_den() == 1 ? x.get_str() : '"' + x.get_str() + '"';
  };
  return fmt::format("[[{},{}],[{},{}]]", spell(domain[0]), spell(domain[1]), spell(domain[2]),
                     spell(domain[3]));
}

Rope as_records(const Approximation& result, const Task& task, const Arguments& /*arguments*/) {
  if (result.status != Status::certified) {
    return failure_record(task.index, result.status, result.reason, task.patch, task.stamp);
  }
  const HomogeneousPatch<Rational> net =
      homogeneous_form(std::get<BezierPatch>(task.patch.data().shape));
  Rope lines;
  std::size_t number = 0;
  for (const Piece& piece : result.pieces) {
    JsonObject record = open_record(task.index, result.status);
    record.add("piece", ++number)
        .add("pieces", result.pieces.size())
        .add_json("domain", domain_json(piece.domain));
    lines += add_equations(record, {"x", "y", "z"}, {piece.equation}, 1);
    record.add("distance_bound", piece.distance_bound);
    record.add("proof", piece.distance_bound > 0
                            ? "opposite signs within the bound on both sides of every point"
                            : "vanishes identically");
    add_box(record, bounding_box(restricted(net, piece.domain)));
    lines += close_record(record, task.patch, task.stamp);
  }
  return lines;
}

Rope piece_row(const Approximation& result, const Task& task, const Arguments& arguments) {
  const std::string origin = origin_text(task.patch);
  if (result.status != Status::certified) {
    return fmt::format("{:5} {:>7} {:>7} {:>9}  {}{}: {}\n", task.index, "-", "-", "-",
                       to_string(result.status), origin, result.reason);
  }
  std::uint64_t degree = 0;
  double bound = 0;
  std::string equations;
  for (const Piece& piece : result.pieces) {
    degree = std::max(degree, piece.equation.degree());
    bound = std::max(bound, piece.distance_bound);
    if (arguments.equations)
      equations += fmt::format("      on {}: {} = 0\n", domain_json(piece.domain),
                               piece.equation.to_string());
  }
  return fmt::format("{:5} {:7} {:7} {:9}  certified{}\n{}", task.index, result.pieces.size(),
                     degree, bound, origin, equations);
}

/// Rough: a piece's size falls as a root of the tolerance, and its cost grows with the control net.
double cost_of(const Patch& patch, const ApproximateOptions& options) {
  const auto* bezier = std::get_if<BezierPatch>(&patch.data().shape);
  if (bezier == nullptr) return 1;
  const Box box = bounding_box(*bezier);
  const double size = std::min(
      std::max({box[3] - box[0], box[4] - box[1], box[5] - box[2]}) / options.tolerance, 1e12);
  return static_cast<double>(bezier->points.size()) * (1 + std::sqrt(std::sqrt(size)));
}

}  // namespace

ExitStatus run_approximate(const Arguments& arguments) {
  const ApproximateOptions& options = arguments.approximate;
  Job job;
  job.settings = fmt::format("approximate {} {}", options.tolerance, options.degree);
  job.heading = "patch  pieces  degree     bound  status\n";
  job.cost = [&](const Patch& patch) { return cost_of(patch, options); };
  job.run = [&](const Task& task) {
    Stopwatch stopwatch;
    const Approximation result = approximate(task.patch, options, task.control);
    stopwatch.lap("fits and proofs");
    Outcome outcome;
    outcome.output = (arguments.wants_json() ? as_records : piece_row)(result, task, arguments);
    stopwatch.lap("printing");
    outcome.succeeded = result.status == Status::certified;
    outcome.pieces = result.pieces.size();
    if (!outcome.succeeded)
      outcome.notes = failure_note(task.index, result.status, result.reason, arguments);
    if (arguments.stats) {
      outcome.notes +=
          fmt::format("patch {}: {}, {}\n", task.index, counted(outcome.pieces, "piece", "pieces"),
                      stages_text(stopwatch.stages()));
    }
    return outcome;
  };
  job.total = [](const Outcome& sums, std::size_t succeeded, std::size_t count) {
    return fmt::format("total: {} of {} certified, {}\n", succeeded,
                       counted(count, "patch", "patches"), counted(sums.pieces, "piece", "pieces"));
  };
  return run_job(arguments, job);
}

}  // namespace tacit::cli
