#pragma once

#include "implicit/route.hpp"

/// The routes to an image of any codimension that use the structure of its map.
namespace tacit {

/// For a monomial map, by a completion on the vectors of a lattice.
extern const Route toric_route;

/// For any map without relations, by F4 on its `GradedGraph`.
extern const Route graded_route;

/// For a map with an irrational number, by F4 in that number's field.
extern const Route number_field_route;

}  // namespace tacit
