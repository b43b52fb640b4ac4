#pragma once

#include <tacit/polynomial.hpp>

#include <optional>
#include <vector>

namespace tacit {

/// Homogeneous coordinates with smaller 1-norms, if some parameters are best read as tan(a/2), as
/// its square or as cos a. In those, cos ka has coefficients that grow exponentially with k, while
/// in z = exp(ia) they are 1. So those parameters are replaced by their z, and a common power of 2
/// is divided out. A new last variable, of degree 1 at most, stands for i.
///
/// Let G be a form in the given coordinates, and H the same form in these. Then G is zero if H is,
/// and any odd number that divides G divides H.
[[nodiscard]] std::optional<std::vector<Polynomial>> in_exponentials(
    std::span<const Polynomial> coordinates);

}  // namespace tacit
