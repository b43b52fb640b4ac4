#pragma once

#include "algebra/polynomial/terms.hpp"
#include "geometry/surfaces/parametrization.hpp"

#include <optional>

namespace tacit {

/// A map whose relations adjoin one parameter after another, as those of roots do. The polynomials
/// modulo such relations are a free module over those in the remaining, *free* parameters.
struct Tower {
  /// The relation s^degree = tail. The tail has a lower degree in s, and no variable of a higher
  /// level.
  struct Level {
    std::size_t variable;
    Exponent degree;
    Polynomial tail;
  };

  /// The highest first. To make its relation monic, a variable stands for the parameter times the
  /// leading coefficient, which does not vanish on the domain.
  std::vector<Level> levels;
  /// The homogeneous coordinates in those variables, the denominator last.
  std::vector<Polynomial> coordinates;
  /// Whether all that must not vanish is in the free parameters. A polynomial that is not zero
  /// modulo the relations then stays so when the poles are taken out.
  bool is_saturated = true;

  /// Nothing, if the relations are not seen to be of this kind.
  [[nodiscard]] static std::optional<Tower> of(const Parametrization& map);

  /// For each coordinate, a polynomial in the free parameters with positive coefficients. A product
  /// of these bounds the degrees and the 1-norm of the same product of coordinates, once that is
  /// reduced by the relations.
  [[nodiscard]] std::vector<Polynomial> majorants() const;
};

}  // namespace tacit
