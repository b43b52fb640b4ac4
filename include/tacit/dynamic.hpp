#pragma once

#include <tacit/groebner.hpp>

#include <cstddef>

/// This header needs the library `tacit::polyhedral`, which links cddlib and so falls under the
/// GPL.
namespace tacit {

/// Which critical pair the dynamic algorithm treats next.
enum class Strategy {
  sugar,   ///< the one of least sugar
  normal,  ///< the one with the least lcm in the current order
};

/// The path, early abort and crossings of `EngineOptions` do not apply.
struct DynamicOptions : EngineOptions {
  Strategy strategy = Strategy::sugar;
  bool use_boundary_vectors = true;
  bool use_disjoint_cones = true;
  bool certify = false;
};

/// The columns of Caboara and Perry's table 1.
struct DynamicStatistics {
  std::size_t rejected_by_boundary_vectors = 0;  ///< candidates for a leading term
  std::size_t rejected_by_disjoint_cones = 0;
  std::size_t programs_solved = 0;
  std::size_t programs_failed = 0;
  std::size_t constraints = 0;  ///< in the final program
  std::size_t s_polynomials = 0;
  std::size_t distinct_terms = 0;  ///< in the basis
};

/// Its `order` is the `matrix:` that was found.
struct DynamicBasis : GroebnerBasis {
  DynamicStatistics statistics;
};

/// A reduced Gröbner basis for an order that is chosen on the way, to keep the basis small.
/// Throws as `groebner_basis` does.
[[nodiscard]] DynamicBasis dynamic_basis(const Ideal& ideal, const DynamicOptions& options = {},
                                         const Control& control = {});

}  // namespace tacit
