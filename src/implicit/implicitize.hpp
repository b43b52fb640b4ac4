#pragma once

#include "algebra/engine/lesson_shelf.hpp"
#include "algebra/engine/scheduler.hpp"
#include "geometry/surfaces/parametrization.hpp"
#include "implicit/net_shelf.hpp"

#include <tacit/implicitize.hpp>

namespace tacit {

struct Implicitizing;

/// What the patches of a job may take from each other.
struct Shelves {
  LessonShelf lessons;
  NetShelf nets;
};

/// The public `implicitize`, for one of many patches that have the same options and share
/// `shelves`.
[[nodiscard]] Implicitization implicitize(const Patch& patch, const ImplicitizeOptions& options,
                                          Shelves& shelves, Control control);

/// The proved basis of the ideal of a map's image, whatever its size, by one of these routes.
/// Throws `Error`.
[[nodiscard]] std::vector<Polynomial> equations_of_image(
    const Parametrization& map, std::span<const RouteFor<Implicitizing>> routes,
    const Control& control);

/// Throws `ArgumentError` if they contradict each other.
void check_implicitize_options(const ImplicitizeOptions& options);

}  // namespace tacit
