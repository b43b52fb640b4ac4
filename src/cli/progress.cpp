#include "cli/progress.hpp"

#include "base/output_file.hpp"
#include "base/tally.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <filesystem>
#include <mutex>
#include <optional>
#include <thread>
#include <tuple>
#include <utility>

namespace tacit::cli {
namespace {

using namespace std::chrono_literals;

std::atomic<bool> is_progress_on_screen = false;

std::string count_text(const TallyWatch::Count& count) {
  constexpr std::size_t width = 24;
  const auto [done, total, unit] = count;
  if (total == 0) return fmt::format("{} {}", done, unit);
  const std::string bar(std::min(width, width * done / total), '#');
  return fmt::format("[{:.<{}}] {}/{} {}", bar, width, done, total, unit);
}

class ProgressLine {
 public:
  void write_above(std::string_view text) {
    const std::scoped_lock lock(mutex_);
    erase_progress();
    std::fwrite(text.data(), 1, text.size(), stderr);
  }

  void show_count(const std::optional<TallyWatch::Count>& count) {
    const std::scoped_lock lock(mutex_);
    own_ = count;
    if (!count) return erase_progress();
    is_behind_output_ = false;
    if (!is_progress_on_screen || Clock::now() - last_drawn_ >= 100ms) draw();
  }

  /// Output may end within a line, so only a new count brings the line back.
  void make_way_for_output() {
    const std::scoped_lock lock(mutex_);
    erase_progress();
    is_behind_output_ = true;
  }

  void hide(bool is_hidden) {
    const std::scoped_lock lock(mutex_);
    erase_progress();
    is_hidden_ = is_hidden;
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// The first look at the loops draws nothing, so a quick command shows no line.
  void keep_time(const std::stop_token& stop) {
    std::condition_variable_any alarm;
    std::unique_lock lock(mutex_);
    for (bool is_first = true;
         !alarm.wait_for(lock, stop, 250ms, [&] { return stop.stop_requested(); });
         is_first = false) {
      loop_ = watch_.read();
      if (!is_first) draw();
    }
    erase_progress();
  }

  void draw() {
    if (is_hidden_ || is_behind_output_) return;
    // A count that has not begun, or has ended, says less than the loop that is running.
    const bool has_own = own_ && (!loop_ || (own_->done > 0 && own_->done != own_->total));
    std::string text = has_own ? count_text(*own_) : "";
    if (loop_ && !(has_own && own_->total > 0)) text += (has_own ? ", " : "") + count_text(*loop_);
    if (text.empty()) text = "working";
    last_drawn_ = Clock::now();
    if (const auto seconds = (last_drawn_ - start_) / 1s; seconds > 0)
      text += fmt::format(", {} s", seconds);
    std::fprintf(stderr, "\r%s\x1b[K", text.c_str());
    is_progress_on_screen = true;
  }

  std::mutex mutex_;
  TallyWatch watch_;
  std::optional<TallyWatch::Count> own_;   ///< of a `Progress`
  std::optional<TallyWatch::Count> loop_;  ///< at the last look
  bool is_hidden_ = false;
  bool is_behind_output_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_drawn_;
  /// Last, so that it ends first.
  std::jthread timekeeper_{[this](const std::stop_token& stop) { keep_time(stop); }};
};

std::weak_ptr<ProgressLine> shown_line;

}  // namespace

std::shared_ptr<void> show_progress() {
  if (isatty(STDERR_FILENO) == 0) return nullptr;
  const auto line = std::make_shared<ProgressLine>();
  shown_line = line;
  // What goes down a pipe may reach the terminal too.
  if (std::error_code absent; !std::filesystem::is_regular_file("/dev/stdout", absent)) {
    before_writing_streams([] {
      if (const auto own = shown_line.lock()) own->make_way_for_output();
    });
  }
  return line;
}

void write_above_progress(std::string_view text) {
  if (const auto line = shown_line.lock()) return line->write_above(text);
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void erase_progress() noexcept {
  constexpr std::string_view erasure = "\r\x1b[K";
  if (is_progress_on_screen.exchange(false))
    std::ignore = write(STDERR_FILENO, erasure.data(), erasure.size());
}

Progress::Progress(std::string unit, bool is_quiet) : unit_(std::move(unit)), is_quiet_(is_quiet) {
  if (const auto line = shown_line.lock(); line && is_quiet_) line->hide(true);
}

Progress::~Progress() {
  clear();
  if (const auto line = shown_line.lock(); line && is_quiet_) line->hide(false);
}

void Progress::update(std::size_t done, std::size_t total) {
  if (const auto line = shown_line.lock(); line && !is_quiet_)
    line->show_count({{done, total, unit_}});
}

void Progress::clear() const {
  if (const auto line = shown_line.lock(); line && !is_quiet_) line->show_count(std::nullopt);
}

}  // namespace tacit::cli
