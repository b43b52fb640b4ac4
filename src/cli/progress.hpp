#pragma once

#include <chrono>
#include <mutex>
#include <string>
#include <thread>

namespace tacit::cli {

/// A progress line on standard error, if that is a terminal. Any thread may update it. From the
/// first second on it shows the time too, so a long step is not silent.
class Progress {
 public:
  Progress(std::string unit, bool is_quiet);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear(); }

  /// Shows a bar, or a plain count if `total` is 0. It redraws at most ten times a second.
  void update(std::size_t done, std::size_t total);
  /// A callback for a `Control`. It must not outlive this line.
  [[nodiscard]] auto observer() {
    return [this](std::size_t done, std::size_t total) { update(done, total); };
  }
  /// Makes way for other output. The next update draws the line again.
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  void draw();
  void keep_time(const std::stop_token& stop);

  std::string unit_;
  bool is_enabled_;
  std::mutex mutex_;
  std::size_t done_ = 0;
  std::size_t total_ = 0;
  bool is_shown_ = false;
  bool is_cleared_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_drawn_;
  std::jthread timekeeper_;  ///< last, so that it ends first
};

}  // namespace tacit::cli
