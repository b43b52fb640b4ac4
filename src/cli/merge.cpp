#include "cli/commands.hpp"
#include "cli/ledger.hpp"
#include "cli/output.hpp"
#include "cli/selection.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

#include <map>

namespace tacit::cli {
namespace {

/// The parts, which must be from one job. A shard may be empty.
std::vector<Results> read_parts(const std::vector<std::string>& files) {
  std::vector<Results> parts;
  for (const std::string& file : files) {
    Results part = read_results(file);
    if (part.records.empty()) continue;
    parts.push_back(std::move(part));
    require_job(parts.back(), parts.front().records.front().stamp.job,
                "those of " + parts.front().name);
  }
  if (parts.empty()) throw InputError(files.front(), 1, "the parts have no records");
  return parts;
}

}  // namespace

ExitStatus run_merge(const Arguments& arguments) {
  const std::vector<Results> parts = read_parts(arguments.operands);
  const JobStamp& stamp = parts.front().records.front().stamp;
  std::map<std::size_t, PatchRecords> patches;
  std::map<std::size_t, std::string> places;
  std::string faults;
  for (const Results& part : parts) {
    for (const PatchRecords records : group_by_patch(part)) {
      const Record& first = records.front();
      const std::string place = fmt::format("{}:{}", part.name, first.line);
      if (first.stamp.selection != stamp.selection)
        throw InputError(part.name, first.line, "this record came from a job with other --patches");
      if (!is_whole(records))
        faults += fmt::format("{}: pieces of patch {} are missing\n", place, first.index);
      if (!patches.emplace(first.index, records).second) {
        faults += fmt::format("{}: patch {} is doubled; it is at {} too\n", place, first.index,
                              places[first.index]);
      }
      places.emplace(first.index, place);
    }
  }
  Selection missing = parse_selection(stamp.selection, stamp.count);
  std::erase_if(missing, [&](std::size_t index) { return patches.contains(index); });
  if (!missing.empty())
    faults += fmt::format("tacit: missing from the parts: patch {}\n", selection_text(missing));
  if (!faults.empty()) {
    print_note(faults);
    return misuse;
  }

  Output output(arguments.output);
  bool has_all_results = true;
  for (const auto& [index, records] : patches) {
    for (const Record& record : records) output.write(without_selection(record.text) + '\n');
    if (records.front().has_result()) continue;
    has_all_results = false;
    print_note(fmt::format("patch {}: {}: {}\n", index, to_string(records.front().status),
                           records.front().reason));
  }
  output.commit();
  return has_all_results ? success : failure;
}

}  // namespace tacit::cli
