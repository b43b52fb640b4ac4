#pragma once

#include <tacit/control.hpp>
#include <tacit/polynomial.hpp>

#include <optional>
#include <vector>

namespace tacit {

/// Polynomials g of lower degree, for which the given ones are exactly g(h) times one constant. The
/// inner polynomials h are algebraically independent, and are sought among the factors of the given
/// ones. Nothing, if none are found.
[[nodiscard]] std::optional<std::vector<Polynomial>> without_inner_map(
    const std::vector<Polynomial>& coordinates, const Control& control);

}  // namespace tacit
