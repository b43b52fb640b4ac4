#include "cli/job_command.hpp"

#include "base/parallel.hpp"
#include "base/stopwatch.hpp"
#include "base/text.hpp"
#include "cli/notes.hpp"
#include "cli/progress.hpp"
#include "cli/startup.hpp"
#include "jobs/job.hpp"
#include "output/records/writer.hpp"

#include <tacit/errors.hpp>

#include <fmt/format.h>

namespace tacit::cli {
namespace {

Rope output_of(const PatchOutcome& outcome, const JobFlags& flags, const JobTable& table,
               bool is_alone) {
  const Record& first = outcome.first();
  if (flags.wants_json()) {
    Rope lines;
    for (const Record& record : outcome.records) lines += json_line(record, flags.threads);
    return lines;
  }
  if (first.has_succeeded()) return table.row(outcome, is_alone);
  return fmt::format("{:5} {:>7} {:>7} {:>{}}  {}: {}\n", first.index, "-", "-", "-",
                     table.last_width, status_text(first), first.reason.value_or(""));
}

/// The line above the rows of a face.
std::string face_heading(const Record& record) {
  std::string text = fmt::format("face {}: {}", record.face.value(), record.surface.value());
  if (record.shape && record.shape != record.surface) text += " as " + *record.shape;
  if (record.body) text += fmt::format(", body {}", *record.body);
  if (record.instance) text += ", in " + *record.instance;
  return printable(text + (record.name.value().empty() ? "" : ", ") + record.name.value()) + '\n';
}

/// The lines that show how formulas were read.
std::string reading_of(const Patch& patch, const JobFlags& flags) {
  constexpr std::size_t most_length = 400;
  const std::string formulas = patch.formulas();
  std::string text;
  for (LineReader lines(formulas, '\0'); const std::optional<Line> line = lines.next();) {
    const std::size_t end = flags.equations ? std::string::npos : line->text.find(' ', most_length);
    text += fmt::format("{:6}{}{}\n", text.empty() ? "read" : "", line->text.substr(0, end),
                        end == std::string::npos ? "" : " ...");
  }
  return text;
}

/// Formulas are one patch, so reading them counts toward its time, and sets the control's deadline.
/// If that passes, this reports it and returns nothing.
std::optional<Model> read_in_time(const JobFlags& flags, Control& control) {
  Source source = flags.input.source();
  source.formula_seconds = flags.timeout;
  const Control timed = with_timeout(control, flags.timeout);
  try {
    Model model = parse_model(std::move(source));
    if (model.size() == 1 && model.patch(0).kind() == Patch::Kind::formulas) control = timed;
    return model;
  } catch (const Timeout& timeout) {
    Record record;
    record.index = 1;
    record.status = Status::timeout;
    record.reason = std::string(timeout.what()) + " while the formulas were read";
    print_note(fmt::format("{}: timeout: {}\n", flags.input.name(), *record.reason));
    if (flags.wants_json() && !flags.output.is_file())
      write_output(flags.output, json_line(record).joined());
    return std::nullopt;
  }
}

std::string notes_on(const PatchOutcome& outcome, const JobFlags& flags, const JobTable& table) {
  const Record& first = outcome.first();
  std::string notes = table.trace ? table.trace(outcome) : "";
  const bool is_row_on_screen = !flags.wants_json() && flags.output.is_standard_output();
  if (!first.has_succeeded() && !is_row_on_screen) {
    notes += fmt::format("{}: patch {}: {}: {}\n", flags.input.name(), first.index,
                         to_string(first.status), first.reason.value_or(""));
  }
  if (flags.stats) {
    notes += fmt::format("patch {}: {}, {}\n", first.index, table.statistics(outcome),
                         stages_text(outcome.stages));
  }
  return notes;
}

}  // namespace

void JobFlags::declare(Flags& flags) {
  input.declare(flags, "FILE", "Patches, formulas or a CAD model; - is standard input");
  ReportFlags::declare(flags);
  declare_patches(flags, options.patches);
  flags.toggle("--equations", equations, "In text, print equations of any length");
  flags.toggle("--resume", options.resume,
               "Keep the records that an earlier run wrote toward -o FILE");
  flags.text("--shard", options.shard, "Do part K of N parts of even cost").called("K/N");
}

std::string status_text(const Record& record) {
  std::string text(to_string(record.status));
  if (record.trimmed_away) text += ", trimmed away";
  return text;
}

ExitStatus run_job_command(const JobFlags& flags, Task task, const JobTable& table) {
  const auto start = std::chrono::steady_clock::now();
  const bool is_json = flags.wants_json();
  if (flags.options.resume && !(is_json && flags.output.is_file()))
    throw ArgumentError("--resume needs JSON results in a file, as with -o results.jsonl");
  JobOptions options = flags.options;
  options.timeout = flags.timeout;
  task.run = [run = std::move(task.run)](const Patch& patch, Record record, const Control& own) {
    prefer_huge_pages();
    return run(patch, std::move(record), own);
  };
  Control control = flags.control();
  const std::optional<Model> read = read_in_time(flags, control);
  if (!read) return failure;
  const Model& model = *read;
  print_notes(model.notes());
  Job job(model, std::move(task), options, flags.output);
  job.look_ahead(is_json || flags.equations, control);

  const bool is_alone = job.size() == 1;
  Progress progress(is_alone ? "primes" : "patches", flags.quiet);
  if (is_alone) control.progress = progress.observer();
  std::size_t sum = 0;
  const auto present = [&](PatchOutcome outcome) {
    Stopwatch stopwatch;
    const Record& first = outcome.first();
    const std::optional<std::size_t> before = job.open_before(first.index);
    Presentation shown{
        is_json || before ? "" : reading_of(model.patch(first.index - 1), flags) + table.heading,
        {}};
    if (!is_json && first.face &&
        (!before || model.patch(*before - 1).origin().value().face != first.face))
      shown.output += face_heading(first);
    shown.output += output_of(outcome, flags, table, is_alone);
    stopwatch.lap("printing");
    outcome.stages.push_back(stopwatch.stages().front());
    shown.announce = [&, notes = notes_on(outcome, flags, table),
                      size = table.size(outcome)](const Rope&) {
      progress.clear();
      print_note(notes);
      sum += size;
    };
    return shown;
  };
  const JobSummary summary = job.run(present, control, [&](std::size_t done) {
    if (!is_alone) progress.update(done, job.size());
  });
  progress.clear();
  job.finish(is_json ? ""
                     : fmt::format("total: {} of {} {}\n", summary.succeeded,
                                   counted(summary.patches, "patch", "patches"), table.total(sum)));
  if (flags.stats) {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    print_note(fmt::format("total: {} of {} patches in {:.4f} s\n", job.open_count(), job.size(),
                           elapsed.count()));
  }
  return summary.succeeded == summary.patches ? success : failure;
}

}  // namespace tacit::cli
