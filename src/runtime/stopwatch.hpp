#pragma once

#include <tacit/options.hpp>

#include <algorithm>
#include <chrono>
#include <string_view>
#include <vector>

namespace tacit {

/// Splits elapsed time among named stages.
class Stopwatch {
 public:
  /// Adds the time since the last lap to `stage`.
  void lap(std::string_view stage) {
    const auto now = std::chrono::steady_clock::now();
    auto found = std::ranges::find(stages_, stage, &Stage::name);
    if (found == stages_.end()) found = stages_.insert(found, {std::string(stage), 0});
    found->seconds += std::chrono::duration<double>(now - last_).count();
    last_ = now;
  }

  [[nodiscard]] const std::vector<Stage>& stages() const { return stages_; }

 private:
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
  std::vector<Stage> stages_;
};

}  // namespace tacit
