#pragma once

#include "cli/output.hpp"
#include "cli/selection.hpp"
#include "formats/records.hpp"

#include <map>
#include <optional>

namespace tacit::cli {

/// The results of a job on their way to a file. Each patch's records are appended to FILE.partial
/// as soon as they are next in order, and the file gets its real name when all are there.
class Journal {
 public:
  /// With `resume`, takes over the finished patches of FILE.partial and of FILE. Those that timed
  /// out are tried again. Throws `InputError`, and changes nothing, if they are from another job.
  Journal(const std::string& path, const JobStamp& stamp, const Selection& selection, bool resume);

  /// For each patch that was taken over, whether it had succeeded.
  [[nodiscard]] const std::map<std::size_t, bool>& kept() const { return kept_; }

  void append(std::size_t index, std::string_view records);
  void finish();

 private:
  void take_over(const std::filesystem::path& file, const JobStamp& stamp,
                 const Selection& selection);

  std::string path_;
  std::optional<Output> output_;
  std::map<std::size_t, bool> kept_;
  std::size_t last_index_ = 0;
  bool is_in_order_ = true;
};

}  // namespace tacit::cli
