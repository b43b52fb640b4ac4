#pragma once

#include <algorithm>
#include <chrono>
#include <functional>

namespace tacit::benchmarks {

/// The least of some runs.
inline double seconds_of(const std::function<void()>& work, int runs = 5) {
  double least = 1e300;
  for (int k = 0; k < runs; ++k) {
    const auto start = std::chrono::steady_clock::now();
    work();
    least = std::min(
        least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return least;
}

}  // namespace tacit::benchmarks
