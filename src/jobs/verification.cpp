#include "jobs/verification.hpp"

#include "base/ordered_run.hpp"
#include "base/parallel.hpp"
#include "base/stopwatch.hpp"
#include "output/records/selection.hpp"
#include "output/records/verifier.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace tacit {

JobSummary verify_patches(const Model& model, const RecordFile& file,
                          const std::vector<const StoredPatch*>& patches,
                          std::optional<double> timeout,
                          const std::function<void(const PatchVerdict&)>& report,
                          const Control& control) {
  std::size_t last = 0;
  for (const StoredPatch* patch : patches) last = std::max<std::size_t>(last, patch->index);
  std::vector<bool> is_seen(last + 1);
  std::vector<bool> has_failed(last + 1);
  run_in_order(patches.size(), control, [&](std::size_t i) {
    Stopwatch stopwatch;
    PatchVerdict result{*patches[i], {}, {}};
    try {
      result.verdict = verify_records(model, file, *patches[i], with_timeout(control, timeout));
    } catch (const Timeout& error) {
      result.verdict.explanation = error.what();
    } catch (const LimitError& error) {
      result.verdict.explanation = error.what();
    }
    stopwatch.lap("verification");
    result.stages = stopwatch.stages();
    return Delivery{sizeof result, [&, i, result] {
                      report(result);
                      const std::size_t index = result.patch.index;
                      if (is_seen[index]) {
                        note(control, fmt::format("{}:{}: patch {} is doubled, and counts once",
                                                  file.name(), result.patch.line, index));
                      }
                      is_seen[index] = true;
                      if (!result.verdict.is_proved) has_failed[index] = true;
                      if (control.progress) control.progress(i + 1, patches.size());
                    }};
  });
  const auto count = static_cast<std::size_t>(std::ranges::count(is_seen, true));
  return {count, count - static_cast<std::size_t>(std::ranges::count(has_failed, true))};
}

JobSummary verify_job(const Input& model, const std::filesystem::path& records,
                      const std::function<void(std::size_t, const Verdict&)>& on_verdict,
                      const Control& control) {
  const Model patches = read_model(Source::of(model), control);
  const RecordFile file((StoredBytes(records)));
  const auto report = [&](const PatchVerdict& result) {
    if (on_verdict) on_verdict(result.patch.index, result.verdict);
  };
  return verify_patches(patches, file, selected_patches(file, "", patches.size()), std::nullopt,
                        report, control);
}

}  // namespace tacit
