#pragma once

#include "engine/lesson_shelf.hpp"

#include <tacit/implicitize.hpp>

namespace tacit {

/// The public `implicitize`, for one of many patches that have the same options and share `shelf`.
[[nodiscard]] Implicitization implicitize(const Patch& patch, const ImplicitizeOptions& options,
                                          LessonShelf& shelf, const Control& control);

}  // namespace tacit
