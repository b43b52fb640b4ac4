#include "base/parallel.hpp"

#include "base/standard_floats.hpp"
#include "base/tally.hpp"

#include <tacit/errors.hpp>

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>

namespace tacit {

bool is_to_end(const Control& control) {
  return control.stop.stop_requested() ||
         (control.deadline && std::chrono::steady_clock::now() > *control.deadline);
}

void checkpoint(const Control& control) {
  if (!is_to_end(control)) return;
  if (control.stop.stop_requested()) throw Interrupted();
  throw Timeout();
}

void note(const Control& control, const std::string& line) {
  if (control.on_note) control.on_note(line);
}

Control on_threads(unsigned threads) {
  Control control;
  control.threads = threads;
  return control;
}

Control with_timeout(Control control, std::optional<double> seconds) {
  if (!seconds) return control;
  constexpr double longest = 1e9;  // well within the range of the clock
  const auto end = std::chrono::steady_clock::now() +
                   std::chrono::duration_cast<std::chrono::nanoseconds>(
                       std::chrono::duration<double>(std::min(*seconds, longest)));
  control.deadline = std::min(control.deadline.value_or(end), end);
  return control;
}

unsigned thread_count(const Control& control) {
  return control.threads > 0 ? control.threads : static_cast<unsigned>(omp_get_max_threads());
}

unsigned spare_threads(const Control& control) {
  return omp_in_parallel() != 0 ? 1 : thread_count(control);
}

void parallel_ranges(std::size_t count, std::size_t grain, const Control& control,
                     const std::function<void(std::size_t, std::size_t)>& work) {
  grain = std::max<std::size_t>(grain, 1);
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> has_failed = false;
  std::exception_ptr failure;
  Tally tally(count);
  const auto take_ranges = [&]() noexcept {
    const StandardFloats floats;
    try {
      for (std::size_t begin = 0; !has_failed && (begin = next.fetch_add(grain)) < count;) {
        checkpoint(control);
        const std::size_t end = std::min(count, begin + grain);
        work(begin, end);
        tally.add(end - begin);
      }
    } catch (...) {
      if (!has_failed.exchange(true)) failure = std::current_exception();
    }
  };

  const std::size_t ranges = (count + grain - 1) / grain;
  const std::size_t workers = std::min<std::size_t>(thread_count(control), ranges);
  if (workers <= 1) {
    take_ranges();
  } else if (omp_in_parallel() != 0) {
#pragma omp taskgroup
    {
      for (std::size_t helper = 1; helper < workers; ++helper) {
#pragma omp task default(none) shared(take_ranges)
        take_ranges();
      }
      take_ranges();
    }
  } else {
#pragma omp parallel num_threads(thread_count(control)) default(none) shared(take_ranges)
    take_ranges();
  }
  if (failure) std::rethrow_exception(failure);
}

void parallel_for(std::size_t count, const Control& control,
                  const std::function<void(std::size_t)>& work) {
  parallel_ranges(count, 1, control, [&](std::size_t index, std::size_t) { work(index); });
}

}  // namespace tacit
