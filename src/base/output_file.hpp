#pragma once

#include "base/descriptor.hpp"
#include "base/destination.hpp"
#include "base/rope.hpp"

#include <tacit/errors.hpp>

#include <sys/types.h>

#include <atomic>
#include <filesystem>
#include <string>
#include <string_view>

namespace tacit {

/// An output on its way to its destination. A regular file is written as a draft, which `commit`
/// forces to the disk and renames. So neither a kill, a full disk nor a loss of power leaves half a
/// result under the real name, or harms an older one. Nothing is buffered.
/// Failures throw `Error`, and a destination that cannot be opened `InputError`.
class OutputFile {
 public:
  /// What to do if an unfinished job has left a journal for the same destination.
  enum class OnJournal {
    refuse,   ///< that job would take this output for its own, or replace it
    inherit,  ///< the caller is that job, and looks after its records
  };

  explicit OutputFile(Destination destination, OnJournal on_journal = OnJournal::refuse);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Removes a draft that was not committed, and a journal that holds nothing.
  ~OutputFile();

  [[nodiscard]] Format format() const { return destination_.format(); }
  /// Throws `ArgumentError` if a file of this size cannot fit on the disk, or passes a set limit.
  void require_room(double bytes) const;
  void write(std::string_view bytes);
  void write_parts(const Rope& text);
  /// Replaces the first bytes of a regular file.
  void rewrite_start(std::string_view bytes);
  /// Forces what was written to the disk.
  void sync();
  /// Makes the draft the destination's journal, which stays if the run ends early.
  void become_journal();
  /// Leaves the journal as it is, and opens an empty draft. `commit` then removes the journal.
  void start_over();
  void commit();

 private:
  void adopt(int descriptor);
  void open_draft();
  /// Has `remove_useless_drafts` know of the draft for as long as it is not to be kept.
  void track_draft();
  void move_draft(const std::filesystem::path& name);
  void inherit_mode(mode_t added) const;
  [[nodiscard]] bool is_worth_keeping() const { return is_journal_ && !is_empty_; }
  [[noreturn]] void fail() const;

  Destination destination_;
  std::filesystem::path draft_;
  Descriptor descriptor_;
  Descriptor superseded_journal_;  ///< open for its lock
  std::atomic<const char*>* tracker_ = nullptr;
  bool is_journal_ = false;
  bool is_empty_ = true;
};

/// Whether there is a regular file with something in it.
[[nodiscard]] bool has_content(const std::filesystem::path& file);

[[nodiscard]] InputError journal_in_the_way(const Destination& destination);

/// Removes the drafts that their destructors would. It is for a process that is about to die, and
/// is safe in a signal handler.
void remove_useless_drafts() noexcept;

/// Has each write to a pipe, a device or a descriptor start with this call. Only a whole program
/// may set it, before it writes.
void before_writing_streams(void (*make_way)());

/// Writes a whole result.
void write_output(const Destination& destination, std::string_view bytes);

}  // namespace tacit
