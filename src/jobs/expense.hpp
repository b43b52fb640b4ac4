#pragma once

#include "implicit/size_estimate.hpp"
#include "input/models/model.hpp"

#include <tacit/implicitize.hpp>

#include <span>
#include <string>

namespace tacit {

/// What expanding these patches, which count from 1, is expected to take. It looks closely at a
/// few dozen of them, and at none if the job is plainly small. The same job gets the same answer.
[[nodiscard]] Expense expense_of_job(const Model& model, std::span<const std::size_t> patches,
                                     const ImplicitizeOptions& options, const Control& control);

/// The warning for a job that takes over a minute or a gigabyte. It is empty for any other.
[[nodiscard]] std::string warning_about(const Expense& expense, unsigned threads);

}  // namespace tacit
