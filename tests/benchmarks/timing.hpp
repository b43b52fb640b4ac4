#pragma once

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

}  // namespace tacit::benchmarks
