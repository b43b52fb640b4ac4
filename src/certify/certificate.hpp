#pragma once

#include "geometry/parametrization.hpp"

#include <tacit/implicitize.hpp>

#include <vector>

namespace tacit {

/// Decides whether `equations` are a grevlex Gröbner basis of the ideal of the image, and names
/// the condition that fails if not. Their terms must be distinct and in descending grevlex.
/// docs/certificate.md has the proofs.
[[nodiscard]] Verdict certify(const Parametrization& parametrization,
                              const std::vector<Polynomial>& equations, const Control& control);

}  // namespace tacit
