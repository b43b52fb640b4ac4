#pragma once

#include "base/output_file.hpp"
#include "output/records/selection.hpp"

#include <chrono>

namespace tacit {

/// The output of a job on its way to its destination. For JSON in a file, the records of each patch
/// are appended to FILE.partial as soon as they are next in order, and that gets the real name when
/// all are there. No finished record is dropped until a newer one for its patch is on the disk.
class Journal {
 public:
  /// Takes over the finished patches of FILE.partial, and with `resume` those of FILE too. Without
  /// `resume` they are kept only until they have been run again. Throws `InputError`, and changes
  /// nothing, if they are from another job.
  Journal(const Destination& destination, const JobStamp& stamp, const Selection& selection,
          bool resume);

  /// The patches that need not be run again, and how many of them have succeeded.
  [[nodiscard]] bool is_finished(std::size_t index) const {
    return index < is_finished_.size() && is_finished_[index];
  }
  [[nodiscard]] std::size_t succeeded() const { return succeeded_; }

  /// As `OutputFile::require_room`.
  void require_room(double bytes) const { output_.require_room(bytes); }
  /// Forces the journal to the disk too, if that was last done over a second ago.
  void append(std::size_t index, const Rope& records);
  /// Adds text that is no record at the end, and gives the output its real name.
  void finish(std::string_view footer);

 private:
  void take_over(const std::vector<RecordFile>& files);
  void note_order(std::size_t index);

  Destination destination_;
  OutputFile output_;
  std::vector<bool> is_finished_;
  std::size_t succeeded_ = 0;
  std::size_t last_index_ = 0;
  bool is_in_order_ = true;
  std::chrono::steady_clock::time_point last_sync_ = std::chrono::steady_clock::now();
};

}  // namespace tacit
