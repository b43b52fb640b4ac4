#include "support/command.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace tacit::testing {
namespace {

/// The length of the records of each kind that pass a test. Areas count 1 each.
template <class Test>
std::map<std::string, double> lengths_by_kind(const Meetings& found, Test test) {
  std::map<std::string, double> lengths;
  for (const Meeting& part : found.parts) {
    if (!std::ranges::all_of(part.points, test)) continue;
    double& sum = lengths[part.is_spread ? "area" : std::string(to_string(part.kind))];
    sum += part.is_spread ? 1 : 0;
    for (std::size_t k = 1; k < part.points.size() && !part.is_spread; ++k) {
      const auto step = [&](std::size_t c) { return part.points[k][c] - part.points[k - 1][c]; };
      sum += std::hypot(step(0), step(1), step(2));
    }
  }
  return lengths;
}

}  // namespace

TEST_CASE_METHOD(Workshop, "A ball that is barely sunk in a block meets it in a whole circle") {
  // The ball's radius is 10, and its pole goes 1e-5 under the block's top.
  output("sed 's/33[.]25/29.99999/' patches/review.step > sunk.step");
  const auto is_at_pole = [](const Meeting::Point& row) {
    return std::hypot(row[0], row[1], row[2] - 20) < 1;
  };
  auto lengths = lengths_by_kind(meet(path("sunk.step"), {1e-5}), is_at_pole);
  CHECK(lengths["arc"] == Approx(2 * std::numbers::pi * std::sqrt(2e-4)).epsilon(0.01));
  CHECK(lengths["contact"] == 0);
}

TEST_CASE_METHOD(Workshop, "Faces of two bodies meet along the edges that they have in common") {
  // The lid lies flush under the block. Each side of one meets the other's level face and its side.
  const ModelInfo facts = read_info(path("patches/review.step"));
  const auto& [low, high] = facts.bodies.at(0).box;
  const double around = 2 * (high[0] - low[0] + high[1] - low[1]);
  const auto is_on_lid = [](const Meeting::Point& row) { return std::abs(row[2] + 20) < 1e-4; };
  auto lengths = lengths_by_kind(meet(path("patches/review.step"), {1e-4}), is_on_lid);
  CHECK(lengths["area"] == 1);
  CHECK(lengths["contact"] == Approx(around).epsilon(1e-3));
  CHECK(lengths["arc"] >= 2 * around - 1e-3);
}

}  // namespace tacit::testing
