#pragma once

#include "base/stopwatch.hpp"

#include <tacit/implicitize.hpp>

#include <functional>

namespace tacit::matrix {

/// Fills in a result for `Form::matrix`, or throws the reason why there is none. Where equations
/// are short, or no matrix is found, it is left as `expand` fills it in for some options.
void find_form(const Patch& patch, const ImplicitizeOptions& options,
               const std::function<void(const ImplicitizeOptions&)>& expand, const Control& control,
               Stopwatch& stopwatch, Implicitization& result);

}  // namespace tacit::matrix
