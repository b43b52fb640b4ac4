#pragma once

#include "implicit/witness/evaluation.hpp"

#include <tacit/control.hpp>

#include <complex>

namespace tacit {

/// The formulas on balls around a solution of the relations, which is sought from a start on one
/// choice of branches. Nothing, if none is found. The radii are estimates. The variables at the
/// places `held` keep their values.
///
/// Newton's method comes first. Where it does not converge quickly, as at a multiple solution, that
/// of Levenberg and Marquardt starts again with more digits. A search that holds variables takes
/// full steps to the end, so its radii may be too small.
[[nodiscard]] std::optional<Evaluation> values_at_solution(
    const Formulas& formulas, std::span<const std::complex<double>> start, std::uint64_t branch,
    std::span<const std::size_t> held, const Control& control);

/// Exactly the same numbers.
[[nodiscard]] std::vector<Ball> as_balls(std::span<const std::complex<double>> point, long bits);

}  // namespace tacit
