#include "output/render/curve_plot.hpp"

#include "support/polynomials.hpp"
#include "support/testing.hpp"

#include <fmt/core.h>

#include <cmath>

namespace tacit::testing {

TEST_CASE("A plot has the isolated point of a curve, and nothing beside it") {
  const Polynomial f = parse_polynomial("(y - 1)^2 - (x - 1)^2*(x - 2)", {"x", "y"}).numerator;
  const Window window = window_around(f, 200, 200);
  const Picture image = plot(f, window, 200, 200, {});
  const auto is_inked = [&](double x, double y) {
    const auto column = static_cast<std::size_t>(200 * (x - window[0]) / (window[2] - window[0]));
    const auto row = static_cast<std::size_t>(200 * (window[3] - y) / (window[3] - window[1]));
    return image.rgb.at(3 * (200 * row + column)) < 100;
  };
  CHECK(is_inked(1, 1));
  CHECK(is_inked(2, 1));
  CHECK_FALSE(is_inked(1.5, 1));
}

TEST_CASE("A curve far from the origin is drawn as it is there") {
  const int far = GENERATE(30, 1000, 100'000, 10'000'000);
  // The astroid of radius 1 about (far, far), which passes through 2^(-3/2) (1, 1).
  const std::string text =
      fmt::format("((x-{0})^2 + (y-{0})^2 - 1)^3 + 27*(x-{0})^2*(y-{0})^2", far);
  const Polynomial f = parse_polynomial(text, {"x", "y"}).numerator;
  const Window window = window_around(f, 60, 60);
  for (std::size_t k = 0; k < 4; ++k)
    CHECK(std::abs(window.at(k) - far - (k < 2 ? -1.5 : 1.5)) < 0.1);
  const Picture image = plot(f, window, 60, 60, {});
  const auto is_inked = [&](std::size_t k) { return image.rgb.at(3 * (60 * k + k)) < 100; };
  for (const std::size_t k : {22U, 37U}) CHECK(is_inked(k));
  for (const std::size_t k : {5U, 15U, 30U, 45U, 55U}) CHECK_FALSE(is_inked(k));
}

}  // namespace tacit::testing
