#pragma once

#include "implicit/matrix/moving_planes.hpp"

#include <optional>

/// The points of a net, and their exact parameters without a matrix.
namespace tacit::matrix {

/// The products top^k bottom^(degree - k), for k from 0.
[[nodiscard]] std::vector<Integer> cleared_powers(const Integer& top, const Integer& bottom,
                                                  std::size_t degree);

/// In homogeneous coordinates, as all points here are.
[[nodiscard]] std::vector<Integer> point_of(const PowerNet& net,
                                            std::span<const Rational> parameters);

[[nodiscard]] bool gives_point(const PowerNet& net, std::span<const Rational> parameters,
                               std::span<const Integer> point);

/// The rational s and t that give a point, by resultants. Of a whole curve of them, it has those
/// with s or t = 1/2.
[[nodiscard]] Rows<Rational> preimages(const PowerNet& net, std::span<const Integer> point);

/// Among the rational u and v that give any of these s and t, those nearest to the unit square.
[[nodiscard]] std::optional<std::vector<Rational>> outer_parameters(const MatrixRecipe& recipe,
                                                                    const Rows<Rational>& inner);

/// The u and v of a corner of the patch, if the point is one.
[[nodiscard]] std::optional<std::vector<Rational>> corner_at(const MatrixRecipe& recipe,
                                                             std::span<const Integer> point);

}  // namespace tacit::matrix
