#pragma once

#include <tacit/approximate.hpp>
#include <tacit/control.hpp>
#include <tacit/implicitize.hpp>

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

/// Whole models, as the command runs them: in parallel, in order, and safe from interruptions.
namespace tacit {

struct JobOptions {
  /// What to do with each patch.
  std::variant<ImplicitizeOptions, ApproximateOptions> task;
  /// A list such as "1,17-20". Empty selects all.
  std::string patches;
  /// "K/N" for part K of N parts of even cost. Empty runs all.
  std::string shard;
  /// The seconds that each patch may take.
  std::optional<double> timeout;
  /// A file for the records, which appears only when it is complete. Empty writes none.
  std::filesystem::path output;
  /// Whether to keep the records that an earlier run wrote toward `output`.
  bool resume = false;
  /// Whether the record of an exact result lists the irreducible `factors` of its equations.
  bool factors = false;
  /// Whether the record of a matrix form has the entries of its `matrix`.
  bool entries = false;
};

/// The record of a patch, or of one of its pieces. It is valid during the callback.
struct JobRecord {
  std::size_t index;  ///< of the patch, from 1
  Status status;
  const std::vector<Polynomial>& equations;
  std::string_view json;               ///< all of its fields, on one line
  const MatrixForm* matrix = nullptr;  ///< in place of the equations, or null
};

struct JobSummary {
  std::size_t patches = 0;  ///< those selected, with any that were resumed
  std::size_t succeeded = 0;
};

/// Runs the patches of a model file. A job that will be long or large says so in a note, and one
/// whose output cannot fit on the disk is refused. `on_record` gets each new record in the order of
/// the patches, from one thread at a time, and the control's `progress` counts patches. Throws
/// `InputError`, `ArgumentError` and `Interrupted`, and `Error` if the output fails.
JobSummary run_job(const Input& input, const JobOptions& options = {},
                   const std::function<void(const JobRecord&)>& on_record = {},
                   const Control& control = {});

/// Joins the files of the shards of one job into `output`, which gets the bytes of a single run.
/// "-" is standard output. A patch without a result gets a note. Throws `InputError` for shards of
/// different jobs, and `ArgumentError` if a patch is missing or doubled; nothing is written then.
JobSummary merge(const std::vector<std::filesystem::path>& shards,
                 const std::filesystem::path& output, const Control& control = {});

/// Checks every claim of the stored records of a model. `on_verdict` gets the number of each patch
/// that has records, in the order of the file. Throws `InputError` and `Interrupted`.
JobSummary verify_job(const Input& model, const std::filesystem::path& records,
                      const std::function<void(std::size_t, const Verdict&)>& on_verdict = {},
                      const Control& control = {});

}  // namespace tacit
