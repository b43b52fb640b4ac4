#pragma once

#include "support.hpp"

/// What the command prints for --trace and --stats, as plain values.
namespace tacit::python {

using Crossings = std::vector<std::tuple<std::vector<Integer>, std::size_t, std::size_t>>;

/// `kept` must outlive the computation.
inline void keep_crossings(const py::dict& given, EngineOptions& options, Crossings& kept) {
  if (!given["trace"].cast<bool>()) return;
  options.on_crossing = [&kept](const Crossing& own) {
    kept.emplace_back(own.vector, own.basis_size, own.longest_initial_form);
  };
}

inline py::dict stats_of(const GroebnerBasis& basis) {
  py::list stages;
  for (const Stage& stage : basis.stages) stages.append(py::make_tuple(stage.name, stage.seconds));
  py::dict stats;
  stats["algorithm"] = static_cast<int>(basis.algorithm);
  stats["stages"] = stages;
  return stats;
}

}  // namespace tacit::python
