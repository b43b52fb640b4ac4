#pragma once

#include "input/language/syntax/statements.hpp"

/// Steps that spell out what a text says in short. They may throw `ReadError`.
namespace tacit {

/// The arguments of the coordinates are all the parameters. Those of a helper, and of r(v) beside x
/// and y, may be only some, and count as names with a range. In y(x), x may be a coordinate.
void take_arguments(Statements& all);

/// In `k := 3`, and in `k = 3` beside a tuple, the number is for the formulas that mention it.
void take_assigned_numbers(Statements& all);

/// Makes coordinates of r(t) = a i + b j + c k.
void split_unit_vectors(Statements& all);

/// Gives a polar curve its x and y. Its angle is a parameter.
void add_polar_coordinates(Statements& all);

/// Beside an equation such as x - 1 = cos t, the coordinates are x, y and z, and what else is
/// defined is a helper.
void add_axes_of_equations(Statements& all);

}  // namespace tacit
