#include "cli/progress.hpp"

#include "cli/notes.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <condition_variable>

namespace tacit::cli {

Progress::Progress(std::string unit, bool is_quiet)
    : unit_(std::move(unit)), is_enabled_(!is_quiet && isatty(STDERR_FILENO) != 0) {
  if (is_enabled_)
    timekeeper_ = std::jthread([this](const std::stop_token& stop) { keep_time(stop); });
}

void Progress::keep_time(const std::stop_token& stop) {
  std::condition_variable_any alarm;
  std::unique_lock lock(mutex_);
  while (
      !alarm.wait_for(lock, stop, std::chrono::seconds(1), [&] { return stop.stop_requested(); })) {
    if (!is_cleared_) draw();
  }
}

void Progress::update(std::size_t done, std::size_t total) {
  if (!is_enabled_) return;
  const std::scoped_lock lock(mutex_);
  done_ = done;
  total_ = total;
  is_cleared_ = false;
  if (!is_shown_ || Clock::now() - last_drawn_ >= std::chrono::milliseconds(100)) draw();
}

void Progress::draw() {
  constexpr std::size_t width = 30;
  last_drawn_ = Clock::now();
  const auto seconds =
      std::chrono::duration_cast<std::chrono::seconds>(last_drawn_ - start_).count();
  const std::string count =
      total_ == 0 ? std::to_string(done_)
                  : fmt::format("[{:.<{}}] {}/{}", std::string(width * done_ / total_, '#'), width,
                                done_, total_);
  print_note(fmt::format("\r{} {}{}\x1b[K", count, unit_,
                         seconds > 0 ? fmt::format(", {} s", seconds) : ""));
  is_shown_ = true;
}

void Progress::clear() {
  const std::scoped_lock lock(mutex_);
  if (is_shown_) print_note("\r\x1b[K");
  is_shown_ = false;
  is_cleared_ = true;
}

}  // namespace tacit::cli
