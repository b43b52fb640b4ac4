#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace tacit::cli {

/// Where results go. A regular file is written under a draft name and renamed by `commit`, so that
/// neither a kill nor a full disk leaves half a result under the real name, or harms an older one.
/// Nothing is buffered. Failures throw `Error`, and a path that cannot be opened `InputError`.
class Output {
 public:
  /// An empty path or "-" is standard output. The draft is the path followed by `suffix`.
  explicit Output(const std::string& path, std::string_view suffix = ".partial");
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  /// Removes a draft that was not committed, unless it is to be kept and holds something.
  ~Output();

  /// Whether the path gets a draft. Devices, pipes and standard output do not.
  [[nodiscard]] static bool is_file(const std::string& path);
  [[nodiscard]] static std::filesystem::path draft_of(const std::string& path,
                                                      std::string_view suffix = ".partial");

  /// Whether a live process is writing this draft.
  [[nodiscard]] static bool is_in_use(const std::filesystem::path& draft);

  /// Leaves the draft in place if the run ends early.
  void keep_draft() { keeps_draft_ = true; }

  void write(std::string_view bytes);
  /// Moves the draft to another draft name, replacing what is there, and goes on writing to it.
  void move_draft(const std::filesystem::path& draft);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path draft_;
  int descriptor_ = 1;
  bool keeps_draft_ = false;
  bool is_empty_ = true;
};

/// Writes a whole result.
void write_output(const std::string& path, std::string_view bytes);

/// Writes to standard error, as far as that is possible.
void print_note(std::string_view text);

}  // namespace tacit::cli
