#pragma once

#include <tacit/groebner.hpp>

#include <vector>

namespace tacit::testing {

/// The reduced basis by Buchberger's algorithm as a textbook has it, sharing no code with the
/// engine. `order` holds the rows of a matrix. The result is normalized as tacit's are.
[[nodiscard]] std::vector<Polynomial> naive_basis(const Ideal& ideal,
                                                  const std::vector<std::vector<long>>& order);

}  // namespace tacit::testing
