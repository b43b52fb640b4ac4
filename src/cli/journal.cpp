#include "cli/journal.hpp"

#include "cli/ledger.hpp"

#include <tacit/errors.hpp>

#include <algorithm>

namespace tacit::cli {
namespace {

/// The draft that is written while FILE.partial must stay as it is.
constexpr std::string_view second_draft = ".partial.new";

std::string lines_of(PatchRecords records) {
  return join(records, "", [](const Record& record) { return std::string(record.text) + '\n'; });
}

}  // namespace

Journal::Journal(const std::string& path, const JobStamp& stamp, const Selection& selection,
                 bool resume)
    : path_(path) {
  if (!resume) {
    output_.emplace(path).keep_draft();
    return;
  }
  const std::filesystem::path draft = Output::draft_of(path);
  const bool has_draft = std::filesystem::exists(draft) && !std::filesystem::is_empty(draft);
  if (has_draft && Output::is_in_use(draft))
    throw InputError(path, 0, "another run is writing this file");
  output_.emplace(path, second_draft);
  // A run that left a draft was about to replace the file, whatever that holds.
  if (has_draft || std::filesystem::exists(path))
    take_over(has_draft ? draft : std::filesystem::path(path), stamp, selection);
  output_->move_draft(draft);
  output_->keep_draft();
}

void Journal::take_over(const std::filesystem::path& file, const JobStamp& stamp,
                        const Selection& selection) {
  const Results results = read_results(file, TornLine::drop);
  require_job(results, stamp.job, "this run has, so it cannot be resumed");
  for (const PatchRecords records : group_by_patch(results)) {
    const Record& first = records.front();
    if (!std::ranges::binary_search(selection, first.index) ||
        first.stamp.selection != stamp.selection) {
      throw InputError(results.name, first.line,
                       "this record came from a run with other --patches or another --shard");
    }
    if (!is_whole(records) || first.status == Status::timeout || kept_.contains(first.index))
      continue;
    kept_[first.index] = first.has_result();
    append(first.index, lines_of(records));
  }
}

void Journal::append(std::size_t index, std::string_view records) {
  is_in_order_ = is_in_order_ && index >= last_index_;
  last_index_ = index;
  output_->write(records);
}

void Journal::finish() {
  if (is_in_order_) return output_->commit();
  const Results results = read_results(Output::draft_of(path_));
  std::vector<PatchRecords> patches = group_by_patch(results);
  std::ranges::sort(patches, {}, [](PatchRecords records) { return records.front().index; });
  Output sorted(path_, second_draft);
  for (const PatchRecords records : patches) sorted.write(lines_of(records));
  sorted.commit();
  std::filesystem::remove(Output::draft_of(path_));
}

}  // namespace tacit::cli
