#include "formats/results.hpp"
#include "harness.hpp"

void parse(const std::string& bytes) {
  const auto torn = bytes.size() % 2 == 0 ? tacit::TornLine::drop : tacit::TornLine::refuse;
  const tacit::Results results = tacit::parse_results(bytes, "fuzz", torn);
  for (const tacit::Record& record : results.records) static_cast<void>(results.equations(record));
}
