#pragma once

#include "jobs/journal.hpp"
#include "jobs/task.hpp"

#include <tacit/job.hpp>

namespace tacit {

/// What becomes of the outcome of a patch.
struct Presentation {
  Rope output;  ///< for the job's output
  /// Called with that when the patch's turn has come, from one thread at a time. It may be empty.
  std::function<void(const Rope&)> announce;
};

/// A task on the selected patches of a model.
class Job {
 public:
  /// Selects the patches, opens the output if there is one, and resumes. The options' own `task`
  /// and `output` are not looked at. The model must outlive the job.
  Job(const Model& model, Task task, const JobOptions& options,
      const std::optional<Destination>& output);

  /// The selected patches, and those of them that are still to be run.
  [[nodiscard]] std::size_t size() const { return summary_.patches; }
  [[nodiscard]] std::size_t open_count() const { return open_.size(); }
  /// The one among these that comes before a patch.
  [[nodiscard]] std::optional<std::size_t> open_before(std::size_t index) const {
    const auto place = std::ranges::lower_bound(open_, index);
    return place == open_.begin() ? std::nullopt : std::optional(*(place - 1));
  }

  /// Gives a note if the open patches will take long or much room. If their equations are to be
  /// written and cannot fit on the disk, it throws `ArgumentError`.
  void look_ahead(bool writes_equations, const Control& control) const;

  /// Runs the open patches, and has `present` turn each outcome into output on the thread that made
  /// it. `control` is that of each patch, and `on_progress` gets the count of finished ones.
  JobSummary run(const std::function<Presentation(PatchOutcome)>& present, const Control& control,
                 const std::function<void(std::size_t)>& on_progress);

  /// Adds text that is no record at the end, and gives the output its real name.
  void finish(const std::string& footer = "");

 private:
  const Model& model_;
  Task task_;
  std::optional<double> timeout_;
  JobStamp stamp_;
  Selection open_;
  std::optional<Journal> journal_;
  JobSummary summary_;
};

}  // namespace tacit
