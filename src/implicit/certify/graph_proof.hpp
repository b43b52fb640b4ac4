#pragma once

#include "geometry/surfaces/parametrization.hpp"
#include "implicit/certify/exact_basis.hpp"
#include "implicit/certify/tower.hpp"

namespace tacit {

/// Proves both inclusions between equations and the part without parameters of the ideal of a
/// graph, by exact reduction and by one prime. It takes any relations. With an irrational number it
/// works over that number's field.
class GraphProof {
 public:
  /// The map and the control must outlive this.
  GraphProof(const Parametrization& map, const Control& control);

  /// Whether f is in the ideal of the graph.
  [[nodiscard]] bool contains(const Polynomial& f);

  /// Whether `equations`, which are in that ideal, are a grevlex basis of its part without
  /// parameters.
  [[nodiscard]] bool is_complete(const std::vector<Polynomial>& equations);

 private:
  [[nodiscard]] ExactBasis& domain();

  const Parametrization& map_;
  const Control& control_;
  GraphIdeal graph_;
  std::size_t variable_count_;  ///< of the graph, without the number
  std::optional<Tower> tower_;
  std::optional<ExactBasis> domain_;
};

}  // namespace tacit
