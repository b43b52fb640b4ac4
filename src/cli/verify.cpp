#include "cli/commands.hpp"
#include "cli/ledger.hpp"
#include "cli/output.hpp"
#include "cli/pipeline.hpp"
#include "cli/progress.hpp"
#include "cli/reports.hpp"
#include "formats/model.hpp"
#include "runtime/stopwatch.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

namespace tacit::cli {
namespace {

/// What a record says about itself must be true too.
std::optional<std::string> misstatement(const Record& record,
                                        const std::vector<Polynomial>& equations,
                                        const std::vector<std::string>& variables) {
  if (record.variables != variables)
    return "variables: the patch has " + join(variables, ", ") + ", and the record has others";
  const Measures measures(equations);
  if (record.degree.value_or(measures.degree) != measures.degree ||
      record.terms.value_or(measures.terms) != measures.terms) {
    return fmt::format(
        "measures: the equations have degree {} and {} terms, and the record says otherwise",
        measures.degree, measures.terms);
  }
  return std::nullopt;
}

Verdict verify_records(const Patch& patch, const Results& results, PatchRecords records,
                       const Control& control) {
  const Record& first = records.front();
  if (!first.has_result())
    return {false, fmt::format("no result: {}: {}", to_string(first.status), first.reason)};
  if (first.status == Status::modular)
    return {false, "no proof: a result modulo a prime cannot be certified over Q"};

  const auto* formulas = std::get_if<Parametrization>(&patch.data().shape);
  const std::vector<std::string> variables =
      formulas != nullptr ? formulas->variables : std::vector<std::string>{"x", "y", "z"};
  std::optional<std::string> fault;
  std::vector<Polynomial> equations;
  std::vector<Piece> pieces;
  for (const Record& record : records) {
    equations = results.equations(record);
    if (!fault) fault = misstatement(record, equations, variables);
    if (record.domain && equations.size() == 1)
      pieces.push_back({*record.domain, equations.front(), record.distance_bound});
  }
  const bool is_exact = !first.domain && records.size() == 1;
  const Verdict verdict =
      is_exact ? verify(patch, equations, control) : verify_pieces(patch, pieces, control);
  return verdict.is_proved && fault ? Verdict{false, *fault} : verdict;
}

Outcome verify_one(const Model& model, const Results& results, PatchRecords records,
                   const Arguments& arguments) {
  const std::size_t index = records.front().index;
  Stopwatch stopwatch;
  Verdict verdict;
  try {
    verdict = verify_records(model.patch(index - 1), results, records, arguments.control());
  } catch (const Timeout& error) {
    verdict.explanation = error.what();
  } catch (const LimitError& error) {
    verdict.explanation = error.what();
  }
  stopwatch.lap("verification");

  Outcome outcome;
  outcome.succeeded = verdict.is_proved;
  if (arguments.wants_json()) {
    JsonObject record = open_record(index, verdict.is_proved ? Status::certified : Status::failed);
    outcome.output =
        record.add(verdict.is_proved ? "proof" : "reason", verdict.explanation).finish() + '\n';
  } else {
    outcome.output = fmt::format("{:5}  {}\n", index, verdict.is_proved ? "verified" : "FAILED");
  }
  if (!verdict.is_proved)
    outcome.notes = fmt::format("{}:{}: patch {}: {}\n", results.name, records.front().line, index,
                                verdict.explanation);
  if (arguments.stats)
    outcome.notes += fmt::format("patch {}: {}\n", index, stages_text(stopwatch.stages()));
  return outcome;
}

}  // namespace

ExitStatus run_verify(const Arguments& arguments) {
  const Model model = read_model(arguments.input);
  const Results results = read_results(arguments.results);
  const std::vector<PatchRecords> patches =
      selected_patches(results, arguments.patches, model.size());

  Output output(arguments.output);
  Progress progress("patches", arguments.quiet);
  std::size_t verified = 0;
  const auto consume = [&](std::size_t i, const Outcome& outcome) {
    progress.clear();
    for (const std::string& part : outcome.output.parts()) output.write(part);
    print_note(outcome.notes);
    verified += outcome.succeeded ? 1 : 0;
    progress.update(i + 1, patches.size());
  };
  run_in_order(
      patches.size(), arguments.threads,
      [&](std::size_t i) { return verify_one(model, results, patches[i], arguments); }, consume);
  progress.clear();
  if (!arguments.wants_json()) {
    output.write(fmt::format("total: {} of {} verified; the input has {}\n", verified,
                             patches.size(), counted(model.size(), "patch", "patches")));
  }
  output.commit();
  return verified == patches.size() ? success : failure;
}

}  // namespace tacit::cli
