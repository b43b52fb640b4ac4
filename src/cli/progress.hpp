#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

/// The one line on which a command shows how far it has come, if standard error is a terminal. It
/// has the count of a `Progress`, that of the longest loop under way, and the seconds.
namespace tacit::cli {

/// Shows the line until the last copy of the result is gone. It sees the loops of this thread.
[[nodiscard]] std::shared_ptr<void> show_progress();

/// Writes whole lines to standard error, in place of that line.
void write_above_progress(std::string_view text);

/// For a process that is about to die. It is safe in a signal handler.
void erase_progress() noexcept;

/// A count in the command's own unit. Any thread may update it.
class Progress {
 public:
  /// A quiet one hides the line for as long as it lives.
  Progress(std::string unit, bool is_quiet);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// Shows a bar, or a plain count if `total` is 0. It redraws at most ten times a second.
  void update(std::size_t done, std::size_t total);
  /// A callback for a `Control`. It must not outlive this.
  [[nodiscard]] auto observer() {
    return [this](std::size_t done, std::size_t total) { update(done, total); };
  }
  /// Takes the count off the line, until the next update.
  void clear() const;

 private:
  std::string unit_;
  bool is_quiet_;
};

}  // namespace tacit::cli
