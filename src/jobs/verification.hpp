#pragma once

#include "input/models/model.hpp"
#include "output/records/reader.hpp"

#include <tacit/job.hpp>

namespace tacit {

/// The verdict on the records of one patch.
struct PatchVerdict {
  const StoredPatch& patch;
  Verdict verdict;
  std::vector<Stage> stages;
};

/// Verifies these patches in parallel, each within `timeout`, and reports them in order. The
/// control's `progress` counts patches. One that the file has several times counts once in the
/// summary, and succeeds only if it does each time.
JobSummary verify_patches(const Model& model, const RecordFile& file,
                          const std::vector<const StoredPatch*>& patches,
                          std::optional<double> timeout,
                          const std::function<void(const PatchVerdict&)>& report,
                          const Control& control);

}  // namespace tacit
