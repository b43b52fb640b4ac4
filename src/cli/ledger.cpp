#include "cli/ledger.hpp"

#include "cli/selection.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace tacit::cli {

std::vector<PatchRecords> group_by_patch(const Results& results) {
  std::vector<PatchRecords> groups;
  for (const Record& record : results.records) {
    if (groups.empty() || groups.back().front().index != record.index || record.piece == 1) {
      groups.emplace_back(&record, 1);
    } else {
      groups.back() = {groups.back().data(), groups.back().size() + 1};
    }
  }
  return groups;
}

std::vector<PatchRecords> selected_patches(const Results& results, std::string_view list,
                                           std::size_t count) {
  const Selection selection = parse_selection(list, count);
  std::vector<PatchRecords> patches;
  for (const PatchRecords records : group_by_patch(results)) {
    const Record& first = records.front();
    if (first.index > count) {
      throw InputError(
          results.name, first.line,
          fmt::format("the record is for patch {}, but the input has {}", first.index, count));
    }
    if (std::ranges::binary_search(selection, first.index)) patches.push_back(records);
  }
  if (patches.empty())
    throw InputError(
        results.name, 1,
        list.empty() ? "the file has no records" : "the file has no records of these patches");
  return patches;
}

bool is_whole(PatchRecords records) {
  for (std::size_t i = 0; i < records.size(); ++i) {
    if (records[i].piece != i + 1 || records[i].pieces != records.size()) return false;
  }
  return true;
}

void require_job(const Results& results, const std::string& job, const std::string& other) {
  for (const Record& record : results.records) {
    if (record.stamp.job != job) {
      throw InputError(results.name, record.line,
                       "this record came from another input or other flags than " + other);
    }
  }
}

}  // namespace tacit::cli
