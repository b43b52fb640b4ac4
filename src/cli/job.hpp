#pragma once

#include "cli/arguments.hpp"
#include "cli/pipeline.hpp"
#include "formats/records.hpp"

#include <functional>
#include <string>

namespace tacit::cli {

/// One patch of a job, with what its work needs.
struct Task {
  const Patch& patch;
  std::size_t index;
  const JobStamp& stamp;
  const Control& control;
  bool is_alone;  ///< whether it is the job's only patch
};

/// What `implicitize` and `approximate` do not share.
struct Job {
  std::string settings;  ///< every flag that can change a record
  std::string heading;   ///< of the text table
  std::function<double(const Patch&)> cost;
  std::function<Outcome(const Task&)> run;
  /// The last line of the table, from the sums of the outcomes that succeeded.
  std::function<std::string(const Outcome& sums, std::size_t succeeded, std::size_t count)> total;
};

/// Reads the input, selects patches, resumes, runs them in parallel and writes the results in
/// order.
ExitStatus run_job(const Arguments& arguments, const Job& job);

}  // namespace tacit::cli
