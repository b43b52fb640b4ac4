#pragma once

#include <sys/resource.h>

#include <algorithm>
#include <ctime>
#include <functional>

namespace tacit::benchmarks {

/// The least of some runs, in the processor's time, which other programs disturb less.
inline double seconds_of(const std::function<void()>& work, int runs = 5) {
  double least = 1e300;
  for (int k = 0; k < runs; ++k) {
    const std::clock_t start = std::clock();
    work();
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return least;
}

/// Of one run, with the processes that it has waited for.
inline double processor_seconds_of(const std::function<void()>& work) {
  const auto now = [] {
    rusage children{};
    getrusage(RUSAGE_CHILDREN, &children);
    return static_cast<double>(std::clock()) / CLOCKS_PER_SEC +
           static_cast<double>(children.ru_utime.tv_sec + children.ru_stime.tv_sec) +
           1e-6 * static_cast<double>(children.ru_utime.tv_usec + children.ru_stime.tv_usec);
  };
  const double start = now();
  work();
  return now() - start;
}

}  // namespace tacit::benchmarks
