#pragma once

#include "base/random.hpp"
#include "geometry/nets/bounds.hpp"

#include <cmath>
#include <cstddef>

namespace tacit::testing {

inline Vector3 random_point(const Bounds& box, Random& random) {
  Vector3 point;
  for (std::size_t k = 0; k < 3; ++k)
    point[k] = box.low[k] + random.uniform() * (box.high[k] - box.low[k]);
  return point;
}

inline Vector3 random_direction(Random& random) {
  for (;;) {
    const Vector3 v = random_point({{-1, -1, -1}, {1, 1, 1}}, random);
    if (squared(v) <= 1 && squared(v) > 1e-4) return 1 / norm(v) * v;
  }
}

/// Between two positive numbers, with each order of magnitude as likely.
inline double random_size(double least, double most, Random& random) {
  return least * std::pow(most / least, random.uniform());
}

}  // namespace tacit::testing
