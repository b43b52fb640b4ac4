#include "jobs/job.hpp"

#include "base/ordered_run.hpp"
#include "base/parallel.hpp"
#include "base/random.hpp"
#include "base/standard_floats.hpp"
#include "geometry/surfaces/patch.hpp"
#include "jobs/expense.hpp"
#include "output/records/describe.hpp"
#include "output/records/writer.hpp"

#include <tacit/errors.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace tacit {
namespace {

std::string job_hash(const Model& model, const Task& task) {
  Random hash(model.digest());
  hash.absorb(task.settings);
  if (task.heeds_ranges && model.size() == 1 && model.patch(0).data().ranged) {
    const Patch patch = model.patch(0);
    for (const auto& [name, ends] : patch.data().formulas->ranges)
      hash.absorb(fmt::format("{} {} {}", name, to_string(ends[0]), to_string(ends[1])));
  }
  return fmt::format("{:016x}", hash.next());
}

void hand_over(const PatchOutcome& outcome, Rope lines,
               const std::function<void(const JobRecord&)>& on_record) {
  const std::string text = std::move(lines).joined();
  const std::vector<std::string_view> each = split(text, '\n');
  const std::vector<Polynomial> none;
  for (std::size_t i = 0; i < outcome.records.size(); ++i) {
    const Record& record = outcome.records[i];
    on_record({record.index, record.status, record.equations ? record.equations->polynomials : none,
               each[i], outcome.matrix.get()});
  }
}

}  // namespace

Job::Job(const Model& model, Task task, const JobOptions& options,
         const std::optional<Destination>& output)
    : model_(model),
      task_(std::move(task)),
      timeout_(options.timeout),
      stamp_{job_hash(model, task_), std::nullopt},
      open_(parse_selection(options.patches, model.size())) {
  if (options.resume && !(output && output->is_file()))
    throw ArgumentError("only a job with a regular file as its output can be resumed");
  if (!options.shard.empty()) {
    if (open_.size() < model.size()) stamp_.selection = selection_text(open_);
    open_ = shard_of(open_, options.shard,
                     [&](std::size_t index) { return task_.cost(model.patch(index - 1)); });
  }
  summary_.patches = open_.size();
  if (task_.prepare) task_.prepare(model);
  if (!output) return;
  summary_.succeeded = journal_.emplace(*output, stamp_, open_, options.resume).succeeded();
  std::erase_if(open_, [&](std::size_t index) { return journal_->is_finished(index); });
}

void Job::look_ahead(bool writes_equations, const Control& control) const {
  if (!task_.expansion) return;
  const Expense expense = expense_of_job(model_, open_, *task_.expansion, control);
  const std::string warning = warning_about(expense, thread_count(control));
  try {
    if (journal_ && writes_equations) journal_->require_room(expense.least_bytes);
  } catch (const ArgumentError& refusal) {
    throw ArgumentError(fmt::format("{}; {}", refusal.what(), alternatives_to_expanding));
  }
  if (!warning.empty()) note(control, warning);
}

JobSummary Job::run(const std::function<Presentation(PatchOutcome)>& present,
                    const Control& control, const std::function<void(std::size_t)>& on_progress) {
  const std::size_t resumed = size() - open_count();
  on_progress(resumed);
  run_in_order(open_.size(), control, [&](std::size_t i) {
    if (control.stop.stop_requested()) throw Interrupted();
    const Patch patch = model_.patch(open_[i] - 1);
    Record record = describe_patch(model_, patch, open_[i]);
    record.job = stamp_.job;
    record.selection = stamp_.selection;
    PatchOutcome outcome = task_.run(patch, std::move(record), with_timeout(control, timeout_));
    const bool has_succeeded = outcome.first().has_succeeded();
    Presentation shown = present(std::move(outcome));
    const std::size_t bytes = sizeof(Record) + shown.output.size();
    return Delivery{bytes, [&, i, has_succeeded, shown = std::move(shown)] {
                      if (shown.announce) shown.announce(shown.output);
                      if (journal_) journal_->append(open_[i], shown.output);
                      summary_.succeeded += has_succeeded ? 1 : 0;
                      on_progress(resumed + i + 1);
                    }};
  });
  return summary_;
}

void Job::finish(const std::string& footer) {
  if (journal_) journal_->finish(footer);
}

JobSummary run_job(const Input& input, const JobOptions& options,
                   const std::function<void(const JobRecord&)>& on_record, const Control& control) {
  const StandardFloats floats;
  const auto* exact = std::get_if<ImplicitizeOptions>(&options.task);
  Task task = exact != nullptr ? implicitize_task(*exact, {options.factors, options.entries})
                               : approximate_task(std::get<ApproximateOptions>(options.task));
  std::optional<Destination> output;
  if (!options.output.empty()) output = Destination(options.output, {Format::json}, {input.file});
  Source source = Source::of(input);
  source.formula_seconds = options.timeout;
  const Model model = read_model(std::move(source), control);
  Job job(model, std::move(task), options, output);
  job.look_ahead(true, control);
  const auto present = [&](PatchOutcome outcome) {
    Presentation shown;
    for (const Record& record : outcome.records) shown.output += json_line(record, control.threads);
    if (!on_record) return shown;
    shown.announce = [&, own = std::move(outcome)](const Rope& lines) {
      hand_over(own, lines, on_record);
    };
    return shown;
  };
  Control for_patches = control;
  for_patches.progress = nullptr;
  const JobSummary summary = job.run(present, for_patches, [&](std::size_t done) {
    if (control.progress) control.progress(done, job.size());
  });
  job.finish();
  return summary;
}

}  // namespace tacit
