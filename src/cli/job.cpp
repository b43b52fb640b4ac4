#include "cli/job.hpp"

#include "cli/journal.hpp"
#include "cli/progress.hpp"
#include "cli/selection.hpp"
#include "formats/model.hpp"
#include "runtime/random.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace tacit::cli {
namespace {

JobStamp stamp_for(const Model& model, const Job& job) {
  Random hash(model.digest());
  hash.absorb(job.settings);
  return {fmt::format("{:016x}", hash.next()), model.size(), {}};
}

}  // namespace

ExitStatus run_job(const Arguments& arguments, const Job& job) {
  const auto start = std::chrono::steady_clock::now();
  const bool is_json = arguments.wants_json();
  if (arguments.resume && !(is_json && Output::is_file(arguments.output))) {
    throw ArgumentError("--resume needs JSON results in a file, as with -o results.jsonl");
  }
  const Model model = read_model(arguments.input);
  JobStamp stamp = stamp_for(model, job);
  Selection selection = parse_selection(arguments.patches, model.size());
  if (!arguments.shard.empty()) {
    if (selection.size() < model.size()) stamp.selection = selection_text(selection);
    selection = shard_of(selection, arguments.shard,
                         [&](std::size_t index) { return job.cost(model.patch(index - 1)); });
  }

  Journal journal(arguments.output, stamp, selection, arguments.resume);
  const std::size_t count = selection.size();
  auto succeeded = static_cast<std::size_t>(
      std::ranges::count_if(journal.kept(), [](const auto& kept) { return kept.second; }));
  std::erase_if(selection, [&](std::size_t index) { return journal.kept().contains(index); });

  const bool is_alone = count == 1;
  Progress progress(is_alone ? "primes" : "patches", arguments.quiet);
  if (!is_alone) progress.update(count - selection.size(), count);
  const auto produce = [&](std::size_t i) {
    const Patch patch = model.patch(selection[i] - 1);
    Control control = arguments.control();
    if (is_alone)
      control.progress = [&](std::size_t done, std::size_t known) { progress.update(done, known); };
    return job.run({patch, selection[i], stamp, control, is_alone});
  };
  Outcome sums;
  const auto consume = [&](std::size_t i, const Outcome& outcome) {
    progress.clear();
    print_note(outcome.notes);
    if (!is_json && i == 0) journal.append(0, job.heading);
    for (const std::string& part : outcome.output.parts()) journal.append(selection[i], part);
    succeeded += outcome.succeeded ? 1 : 0;
    sums.pieces += outcome.pieces;
    sums.terms += outcome.terms;
    if (!is_alone) progress.update(count - selection.size() + i + 1, count);
  };
  run_in_order(selection.size(), arguments.threads, produce, consume);
  progress.clear();

  if (!is_json) journal.append(model.size() + 1, job.total(sums, succeeded, count));
  journal.finish();
  if (arguments.stats) {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    print_note(fmt::format("total: {} of {} patches in {:.4f} s\n", selection.size(), count,
                           elapsed.count()));
  }
  return succeeded == count ? success : failure;
}

}  // namespace tacit::cli
