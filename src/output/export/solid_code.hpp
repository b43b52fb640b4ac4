#pragma once

#include <tacit/solid.hpp>

#include <string>

/// A solid as tables and one function, `tacit_inside`, which gives the body at a point or 0.
namespace tacit {

/// C99.
[[nodiscard]] std::string solid_in_c(const Solid& given, const Control& control = {});

/// To be included in a shader of GLSL 1.30 or ES 3.00 and later. Throws `Error` if floats cannot
/// hold the numbers.
[[nodiscard]] std::string solid_in_glsl(const Solid& given, const Control& control = {});

}  // namespace tacit
