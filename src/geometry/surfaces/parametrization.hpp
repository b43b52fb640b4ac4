#pragma once

#include <tacit/patch.hpp>

#include <string>
#include <vector>

namespace tacit {

/// The map from the parameters to the coordinates numerators[i] / denominator, on the set where
/// the relations hold and neither `denominator` nor `poles` vanishes. There is at least one
/// parameter, and the numerators and the denominator have no common factor.
struct Parametrization {
  std::vector<std::string> variables;  ///< the names of the coordinates
  std::vector<Polynomial> numerators;
  Polynomial denominator;
  std::vector<Polynomial> relations;
  Polynomial poles;
  /// If there is one, it is the last coordinate, and the relations imply its polynomial.
  std::optional<AlgebraicNumber> number = std::nullopt;
  /// For formulas without relations: the place of each parameter, and what it stands for, such as
  /// "tan(t/2)". They are in the order of the formulas' parameters, and then of their constants.
  std::vector<std::pair<std::size_t, std::string>> meanings = {};

  [[nodiscard]] std::size_t parameter_count() const { return denominator.variable_count(); }
  [[nodiscard]] std::size_t coordinate_count() const { return numerators.size(); }

  /// The numerators, then the denominator.
  [[nodiscard]] std::vector<Polynomial> homogeneous_coordinates() const;
  /// The highest power of a parameter in these.
  [[nodiscard]] Exponent degree_in(std::size_t parameter) const;
};

/// A parametrization without relations from homogeneous coordinates, the denominator last.
/// Their common factor is cancelled.
[[nodiscard]] Parametrization make_parametrization(std::vector<std::string> variables,
                                                   std::vector<Polynomial> homogeneous);

/// A map with the same image and the fewest terms, among those that put 1 - t for some parameters
/// t. A patch thus gets the same monomials whichever way its control net runs, as does its mirror
/// image. Maps with relations, over two parameters or high degrees stay as they are.
[[nodiscard]] Parametrization from_sparsest_corner(const Parametrization& parametrization);

/// The rank of the Jacobian matrix at one point modulo one prime, ignoring relations. It is a
/// proved lower bound on the dimension of the image, and all but surely equal to it. With a
/// given prime, it bounds the dimension over that prime's field.
[[nodiscard]] std::size_t jacobian_rank(const Parametrization& parametrization,
                                        std::uint64_t prime = 0);

/// The ideal of the graph of a parametrization. Its variables are the reciprocal of what must not
/// vanish, if that is not a constant, then the parameters, then the coordinates. Thanks to the
/// reciprocal, base points and poles add no components.
struct GraphIdeal {
  std::size_t eliminated_count = 0;
  /// The generators without coordinates: the relations, and the one that defines the reciprocal.
  std::vector<Polynomial> domain;
  /// One generator for each coordinate.
  std::vector<Polynomial> coordinates;
};

[[nodiscard]] GraphIdeal graph_ideal(const Parametrization& parametrization);

}  // namespace tacit
