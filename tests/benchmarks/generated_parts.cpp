// Compares the solids of generated parts with their closed forms:
//   generated_parts SEED...
// It prints the faults of each part that has some, and then has the status 1.

#include "base/parallel.hpp"
#include "support/generated_part.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <span>
#include <string>

int main(int count, char** values) {
  constexpr int point_count = 400;
  constexpr double most_seconds = 10;
  int status = 0;
  for (const char* seed : std::span(values + 1, values + count)) {
    const tacit::testing::GeneratedPart part(std::stoull(seed));
    const std::vector<std::string> faults =
        faults_of(part, point_count, with_timeout(tacit::on_threads(1), most_seconds));
    if (faults.empty()) continue;
    fmt::print("seed {}: {}\n  {}\n", seed, part.description, fmt::join(faults, "\n  "));
    status = 1;
  }
  return status;
}
