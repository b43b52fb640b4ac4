#pragma once

#include "runtime/rope.hpp"

#include <cstddef>
#include <functional>
#include <string>

namespace tacit::cli {

/// What the work on one patch has to show.
struct Outcome {
  Rope output;        ///< for the results
  std::string notes;  ///< for standard error
  bool succeeded = false;
  std::size_t pieces = 0;
  std::size_t terms = 0;
};

/// Calls `produce(i)` for each i below `count` on several threads, and `consume` on the outcomes in
/// order, one at a time. Only a bounded amount of output waits for its turn, so memory does not
/// grow with `count`. Threads that run out of work or room help with the patches that are under
/// way.
void run_in_order(std::size_t count, unsigned threads,
                  const std::function<Outcome(std::size_t)>& produce,
                  const std::function<void(std::size_t, const Outcome&)>& consume);

}  // namespace tacit::cli
