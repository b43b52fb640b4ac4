#pragma once

#include "geometry/surfaces/parametrization.hpp"

#include <tacit/control.hpp>

namespace tacit {

/// Whether a map has relations, and by their count the dimension of a hypersurface.
[[nodiscard]] bool has_relations_of_hypersurface(const Parametrization& map);

/// Whether f, which is known to vanish on the image of such a map, is proved to generate its ideal.
///
/// The proof takes the fibre of the graph over one line along an axis, modulo one prime. By the
/// count of the equations, each isolated point of it lies on a component of the graph that fills
/// the zeros of a factor of f over Q. So if those points give as many values on the line as the
/// degree of f along it, f has no other factor with that coordinate.
[[nodiscard]] bool is_filled_by_image(const Polynomial& f, const Parametrization& map,
                                      const Control& control);

/// The same over the field of a number, modulo a prime of degree one. The map is the result of
/// `with_free_number`.
[[nodiscard]] bool is_filled_over_field(const Polynomial& f, const Parametrization& map,
                                        const AlgebraicNumber& number, const Control& control);

}  // namespace tacit
