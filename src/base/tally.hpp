#pragma once

#include <atomic>
#include <cstddef>
#include <mutex>
#include <optional>
#include <string_view>
#include <vector>

namespace tacit {

class TallyWatch;

/// How far a loop has come, for as long as it runs. Each parallel loop has one. It does nothing
/// unless the thread that makes it is watched, and any thread may then add to it.
class Tally {
 public:
  /// `unit` is in the plural, and must outlive the watch.
  explicit Tally(std::size_t total, std::string_view unit = "steps");
  Tally(const Tally&) = delete;
  Tally& operator=(const Tally&) = delete;
  ~Tally();

  void add(std::size_t count = 1) {
    if (watch_ != nullptr) done_ += count;
  }
  /// For a loop that finds its work as it goes: so much is known to be left.
  void expect(std::size_t count) {
    if (watch_ != nullptr) total_ = done_ + count;
  }

 private:
  friend TallyWatch;

  TallyWatch* watch_;
  std::string_view unit_;
  std::atomic<std::size_t> done_ = 0;
  std::atomic<std::size_t> total_;
  bool was_read_ = false;
};

/// Lets another thread see the tallies of the thread that makes it.
class TallyWatch {
 public:
  struct Count {
    std::size_t done = 0;
    std::size_t total = 0;  ///< or 0, if that is not known
    std::string_view unit;
  };

  TallyWatch();
  TallyWatch(const TallyWatch&) = delete;
  TallyWatch& operator=(const TallyWatch&) = delete;
  ~TallyWatch();

  /// The outermost loop that has done something, and that was running at the last call too.
  [[nodiscard]] std::optional<Count> read();

 private:
  friend Tally;

  std::mutex mutex_;
  std::vector<Tally*> running_;
};

}  // namespace tacit
