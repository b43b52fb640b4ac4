#include "cli/pipeline.hpp"

#include "cli/process.hpp"
#include "runtime/parallel.hpp"

#include <condition_variable>
#include <exception>
#include <map>
#include <mutex>
#include <optional>

namespace tacit::cli {
namespace {

class Pipeline {
 public:
  Pipeline(std::size_t count, const std::function<Outcome(std::size_t)>& produce,
           const std::function<void(std::size_t, const Outcome&)>& consume)
      : count_(count), produce_(produce), consume_(consume) {}

  void work() noexcept {
    prefer_huge_pages();
    try {
      while (const std::optional<std::size_t> index = claim()) deliver(*index, produce_(*index));
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
      has_room_.notify_all();
    }
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  static constexpr std::size_t most_waiting = 1024;
  static constexpr std::size_t most_waiting_bytes = std::size_t{32} << 20;

  std::optional<std::size_t> claim() {
    std::unique_lock lock(mutex_);
    has_room_.wait(lock, [this] {
      return failure_ || (waiting_.size() < most_waiting && waiting_bytes_ < most_waiting_bytes);
    });
    if (failure_ || claimed_ == count_) return std::nullopt;
    return claimed_++;
  }

  void deliver(std::size_t index, Outcome outcome) {
    const std::scoped_lock lock(mutex_);
    waiting_bytes_ += outcome.output.size();
    waiting_.emplace(index, std::move(outcome));
    while (!failure_ && waiting_.contains(consumed_)) {
      const auto next = waiting_.extract(consumed_);
      waiting_bytes_ -= next.mapped().output.size();
      consume_(consumed_, next.mapped());
      ++consumed_;
    }
    has_room_.notify_all();
  }

  std::size_t count_;
  const std::function<Outcome(std::size_t)>& produce_;
  const std::function<void(std::size_t, const Outcome&)>& consume_;
  std::mutex mutex_;
  std::condition_variable has_room_;
  std::size_t claimed_ = 0;
  std::size_t consumed_ = 0;
  std::map<std::size_t, Outcome> waiting_;
  std::size_t waiting_bytes_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

void run_in_order(std::size_t count, unsigned threads,
                  const std::function<Outcome(std::size_t)>& produce,
                  const std::function<void(std::size_t, const Outcome&)>& consume) {
  Pipeline pipeline(count, produce, consume);
  const unsigned workers = thread_count(on_threads(threads));
  if (count > 1 && workers > 1) {
#pragma omp parallel num_threads(workers) default(none) shared(pipeline)
    pipeline.work();
  } else {
    pipeline.work();
  }
  pipeline.rethrow();
}

}  // namespace tacit::cli
