#include "base/ordered_run.hpp"

#include "base/parallel.hpp"
#include "base/standard_floats.hpp"
#include "base/tally.hpp"

#include <exception>
#include <map>
#include <mutex>
#include <optional>
#include <utility>

namespace tacit {
namespace {

class OrderedRun {
 public:
  OrderedRun(std::size_t count, unsigned threads,
             const std::function<Delivery(std::size_t)>& produce)
      : count_(count), threads_(threads), produce_(produce) {}

  /// Returns when there is nothing to claim. The thread then takes up tasks: parts of the patch
  /// that holds up the rest, or this function again once there is room.
  void work() noexcept {
    const StandardFloats floats;
    try {
      while (const std::optional<std::size_t> index = claim()) {
        for (unsigned woken = deliver(*index, produce_(*index)); woken > 0; --woken) {
#pragma omp task
          work();
        }
      }
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
    }
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  /// Each thread may run ahead by a few items, or by more if they are short.
  [[nodiscard]] bool has_room() const {
    constexpr std::size_t few = 16;
    constexpr std::size_t few_bytes = std::size_t{256} << 10;
    constexpr std::size_t most_bytes = std::size_t{16} << 20;
    return waiting_bytes_ < threads_ * (waiting_.size() < threads_ * few ? most_bytes : few_bytes);
  }

  static std::size_t bytes_of(const Delivery& delivery) { return sizeof delivery + delivery.bytes; }

  /// Items are claimed in rounds of two for each thread: the even ones, then the odd ones.
  /// Neighbours are often alike, and the second can then use what the first has learned.
  [[nodiscard]] std::size_t item_of(std::size_t claim) const {
    const std::size_t place = claim % (2 * threads_);
    const std::size_t first = claim - place;
    if (first + 2 * threads_ > count_) return claim;
    return first + 2 * (place % threads_) + place / threads_;
  }

  std::optional<std::size_t> claim() {
    const std::scoped_lock lock(mutex_);
    if (failure_ || claimed_ == count_) return std::nullopt;
    // Within a round, what waits may be waiting for an item that is not claimed yet.
    if (claimed_ % (2 * threads_) != 0 || has_room()) return item_of(claimed_++);
    ++resting_;
    return std::nullopt;
  }

  /// Returns the number of resting workers that are to go on.
  unsigned deliver(std::size_t index, Delivery delivery) {
    const std::scoped_lock lock(mutex_);
    tally_.add();
    waiting_bytes_ += bytes_of(delivery);
    waiting_.emplace(index, std::move(delivery));
    while (!failure_ && waiting_.contains(delivered_)) {
      const auto next = waiting_.extract(delivered_);
      waiting_bytes_ -= bytes_of(next.mapped());
      next.mapped().deliver();
      ++delivered_;
    }
    return has_room() ? std::exchange(resting_, 0) : 0;
  }

  std::size_t count_;
  std::size_t threads_;
  const std::function<Delivery(std::size_t)>& produce_;
  std::mutex mutex_;
  std::size_t claimed_ = 0;
  std::size_t delivered_ = 0;
  std::map<std::size_t, Delivery> waiting_;
  std::size_t waiting_bytes_ = 0;
  unsigned resting_ = 0;
  std::exception_ptr failure_;
  Tally tally_{count_};
};

}  // namespace

void run_in_order(std::size_t count, const Control& control,
                  const std::function<Delivery(std::size_t)>& produce) {
  const unsigned workers = thread_count(control);
  OrderedRun run(count, workers, produce);
  if (count > 1 && workers > 1) {
#pragma omp parallel num_threads(workers) default(none) shared(run)
    run.work();
  } else {
    run.work();
  }
  run.rethrow();
}

}  // namespace tacit
