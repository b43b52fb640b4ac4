#include "output/render/curve_plot.hpp"

#include "algebra/polynomial/boxed.hpp"
#include "algebra/polynomial/operations.hpp"
#include "base/parallel.hpp"
#include "geometry/nets/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tacit {
namespace {

using Real = long double;
using PlanePoint = std::array<Real, 2>;

using PlaneCentre = std::array<double, 2>;

struct PlaneValue {
  Real value = 0;
  PlanePoint gradient{};
  Real size = 0;  ///< the sum of the terms' magnitudes
};

/// By Horner's rule along y, for a polynomial in powers of the offset from its centre.
PlaneValue plane_value(const BoxedPolynomial& f, const PlanePoint& offset) {
  const auto [x, y] = offset;
  PlaneValue sum;
  Real power = 1;  // of x, with its derivative
  Real slope = 0;
  Exponent degree = 0;
  for (const BoxedPolynomial::Run& run : f.runs) {
    for (; degree < run.degrees[0]; ++degree, power *= x) slope = slope * x + power;
    PlaneValue own;
    for (std::size_t k = run.coefficients.size(); k-- > 0;) {
      own.gradient[1] = own.gradient[1] * y + own.value;
      own.value = own.value * y + run.coefficients[k];
      own.size = own.size * std::abs(y) + std::abs(run.coefficients[k]);
    }
    sum.value += power * own.value;
    sum.gradient[0] += slope * own.value;
    sum.gradient[1] += power * own.gradient[1];
    sum.size += std::abs(power) * own.size;
  }
  return sum;
}

/// Points are offsets from the centre that the two share.
std::optional<PlanePoint> common_zero(const BoxedPolynomial& f, const BoxedPolynomial& g,
                                      PlanePoint point) {
  for (int count = 0; count < 100; ++count) {
    const auto [a, da, size_a] = plane_value(f, point);
    const auto [b, db, size_b] = plane_value(g, point);
    const Real determinant = da[0] * db[1] - da[1] * db[0];
    const PlanePoint step{(a * db[1] - b * da[1]) / determinant,
                          (b * da[0] - a * db[0]) / determinant};
    const Real length = std::hypot(point[0], point[1]);
    if (!(length < 1e9)) return std::nullopt;
    if (std::hypot(step[0], step[1]) < 1e-4 * length + 1e-9 &&
        (std::abs(a) < 1e-7 * size_a || length < 1e-6))
      return point;
    point = {point[0] - step[0], point[1] - step[1]};
  }
  return std::nullopt;
}

/// Descends from the centre to where f is lost in rounding. It stays there if it finds no such
/// place.
PlanePoint toward_zeros(const BoxedPolynomial& f) {
  PlanePoint point{};
  for (int count = 0; count < 200; ++count) {
    const auto [value, gradient, size] = plane_value(f, point);
    if (std::abs(value) <= 1e-14 * size) return point;
    const Real share = value / (gradient[0] * gradient[0] + gradient[1] * gradient[1]);
    point = {point[0] - share * gradient[0], point[1] - share * gradient[1]};
  }
  return {};
}

/// A box around the turning points that Newton's method finds from starts around `centre`.
Bounds turning_points(const Polynomial& f, const PlaneCentre& centre) {
  const BoxedPolynomial curve = BoxedPolynomial::about(f, centre);
  const std::array slopes{collected(derivative(f, 0)), collected(derivative(f, 1))};
  // Besides the turning points, those at which the distance from the origin turns.
  const Polynomial across =
      variable_polynomial(2, 0) * slopes[1] - variable_polynomial(2, 1) * slopes[0];
  Bounds found;
  const auto add = [&](const PlanePoint& offset) {
    found.add(Vector3{static_cast<double>(curve.centre[0] + offset[0]),
                      static_cast<double>(curve.centre[1] + offset[1]), 0});
  };
  Random random(f.size());
  for (const Polynomial& other : {slopes[0], slopes[1], across}) {
    const BoxedPolynomial g = BoxedPolynomial::about(other, curve.centre);
    for (int k = 0; k < 300; ++k) {
      const Real radius = std::pow(10.0, 5 * random.uniform() - 2);
      if (const auto zero =
              common_zero(curve, g, {radius * std::cos(2.4 * k), radius * std::sin(2.4 * k)}))
        add(*zero);
    }
  }
  if (found.low[0] > found.high[0]) add(toward_zeros(curve));
  return found;
}

}  // namespace

Window window_around(const Polynomial& f, unsigned width, unsigned height) {
  constexpr int most_rounds = 20;
  constexpr double least_size = 1e-3;
  // Far from its centre a polynomial's terms cancel, and its zeros are a cloud of rounding around
  // the true ones. So the centre moves to them, until it lies among them.
  PlaneCentre centre{};
  Bounds box;
  for (int round = 0; round < most_rounds; ++round) {
    box = turning_points(f, centre);
    const PlaneCentre last = std::exchange(centre, {box.centre()[0], box.centre()[1]});
    if (std::hypot(centre[0] - last[0], centre[1] - last[1]) < box.diagonal() / 4 + least_size)
      break;
  }
  double pixel =
      1.5 * std::max((box.high[0] - box.low[0]) / width, (box.high[1] - box.low[1]) / height);
  // One point gives no scale.
  if (pixel * width < least_size)
    pixel = 4 * std::max(1.0, std::hypot(centre[0], centre[1])) / height;
  return {centre[0] - pixel * width / 2, centre[1] - pixel * height / 2,
          centre[0] + pixel * width / 2, centre[1] + pixel * height / 2};
}

double grid_step(const Window& window) {
  return std::pow(10.0, std::floor(std::log10((window[2] - window[0]) / 2)));
}

Picture plot(const Polynomial& f, const Window& window, unsigned width, unsigned height,
             const Control& control) {
  // Where the origin is in sight it is the best centre, as curves often cross there many times.
  const bool has_origin = window[0] * window[2] <= 0 && window[1] * window[3] <= 0;
  const PlaneCentre middle{(window[0] + window[2]) / 2, (window[1] + window[3]) / 2};
  const BoxedPolynomial curve = BoxedPolynomial::about(f, has_origin ? PlaneCentre() : middle);
  const double pixel = (window[2] - window[0]) / width;
  const double step = grid_step(window);

  Picture image{width, height, std::vector<std::uint8_t>(std::size_t{3} * width * height)};
  parallel_for(height, control, [&](std::size_t row) {
    const double y = window[3] - (static_cast<double>(row) + 0.5) * pixel;
    for (std::size_t column = 0; column < width; ++column) {
      const double x = window[0] + (static_cast<double>(column) + 0.5) * pixel;
      const bool is_axis = std::min(std::abs(x), std::abs(y)) <= 0.501 * pixel;
      const bool is_grid = std::min(std::abs(std::remainder(x, step)),
                                    std::abs(std::remainder(y, step))) <= 0.501 * pixel;
      const double paper = is_axis ? 150 : is_grid ? 228 : 255;
      const auto [value, gradient, size] =
          plane_value(curve, {x - curve.centre[0], y - curve.centre[1]});
      const auto distance =
          static_cast<double>(std::abs(value) / std::hypot(gradient[0], gradient[1])) / pixel;
      const double ink = value == 0 ? 1 : std::clamp(1.7 - distance, 0.0, 1.0);
      constexpr std::array blue{20.0, 70.0, 170.0};
      for (std::size_t k = 0; k < 3; ++k)
        image.rgb[3 * (row * width + column) + k] =
            static_cast<std::uint8_t>(std::lerp(paper, blue.at(k), ink));
    }
  });
  return image;
}

}  // namespace tacit
