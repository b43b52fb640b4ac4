#pragma once

#include "formats/results.hpp"

#include <span>

namespace tacit::cli {

/// The records of one patch that stand together in a file: one, or one for each piece.
using PatchRecords = std::span<const Record>;

/// Splits records into those of each patch.
[[nodiscard]] std::vector<PatchRecords> group_by_patch(const Results& results);

/// Those of the patches that a --patches list selects, of an input with `count` patches.
/// Throws `InputError` if there are none, or if a record is for a patch that the input lacks.
[[nodiscard]] std::vector<PatchRecords> selected_patches(const Results& results,
                                                         std::string_view list, std::size_t count);

/// Whether no piece of the patch is missing or out of place.
[[nodiscard]] bool is_whole(PatchRecords records);

/// Throws `InputError` if a record is not from `job`. `other` names the job in the message.
void require_job(const Results& results, const std::string& job, const std::string& other);

}  // namespace tacit::cli
