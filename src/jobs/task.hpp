#pragma once

#include "input/models/model.hpp"
#include "output/records/record.hpp"

#include <tacit/approximate.hpp>
#include <tacit/implicitize.hpp>

#include <functional>

namespace tacit {

/// What the work on one patch has to show.
struct PatchOutcome {
  std::vector<Record> records;  ///< one, or one for each piece
  Method method = Method::automatic;
  std::string route = "none";  ///< if statistics are kept
  std::vector<Stage> stages;
  std::vector<Crossing> crossings;
  std::optional<FloatEquation> approximation;
  std::shared_ptr<const MatrixForm> matrix;

  [[nodiscard]] const Record& first() const { return records.front(); }
};

/// What a job does with each patch.
struct Task {
  /// Every setting that can change a record. Stored jobs carry its hash, so its spelling is fixed.
  std::string settings;
  /// Shards are dealt by this. Shards of different releases must fit together, so it is fixed too.
  std::function<double(const Patch&)> cost;
  /// Completes the description of a patch.
  std::function<PatchOutcome(const Patch&, Record, const Control&)> run;
  /// Lets the task see the whole model before any patch is run. It may be empty.
  std::function<void(const Model&)> prepare;
  /// Whether the ranges of formulas can change a record.
  bool heeds_ranges = false;
  /// The options, if the task is to expand equations, which may be very long.
  std::optional<ImplicitizeOptions> expansion = std::nullopt;
};

struct ExactExtras {
  bool factors = false;
  bool entries = false;
  bool crossings = false;
};

/// Both throw `ArgumentError` for options that make no sense.
[[nodiscard]] Task implicitize_task(const ImplicitizeOptions& options, ExactExtras extras = {});
[[nodiscard]] Task approximate_task(const ApproximateOptions& options);

}  // namespace tacit
