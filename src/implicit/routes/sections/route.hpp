#pragma once

#include "implicit/route.hpp"

namespace tacit {

/// It finds no equation, but the true degrees, on which the estimates and the size limit rest.
extern const Route survey_route;

/// `Sections`, once they are surveyed.
extern const Route sections_route;

}  // namespace tacit
