#include <tacit/cut_cells.hpp>

#include "base/text.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

#include <numeric>

namespace tacit::testing {
namespace {

/// Each holds `patches/pillow.bpt`, as the release of that version built it.
std::string stored_pillow(int version) {
  return read_bytes(std::filesystem::path(TACIT_SOURCE_DIR) / "tests/data" /
                    ("version" + std::to_string(version) + ".solid"));
}

double pillow_height(double x, double y) { return 4 * x * (1 - x) * y * (1 - y); }

}  // namespace

TEST_CASE("A stored solid of each version answers as its release did, and is saved as it was") {
  const auto [version, hit, distance] =
      GENERATE(table<int, double, double>({{1, 0.7868433253116974, 0.28182827336516775},
                                           {2, 0.7868420914486586, 0.28175600656227795},
                                           {3, 0.786845668847719, 0.28192208252128753},
                                           {4, 0.7868418535376887, 0.2819344880172968}}));
  const Solid solid = parse_solid(stored_pillow(version));
  CHECK(std::abs(solid.raycast({{0.3, 0.4, 1}, {0.1, 0.2, -1}}).distance - hit) < 1e-12);
  CHECK(std::abs(solid.distance({0.3, 0.4, 0.5}).distance - distance) < solid.tolerance() / 20);
  CHECK(solid.proved_count() == (version >= 3 ? 1U : 0U));
  CHECK(solid.bodies().at(0).area.has_value() == (version >= 2));
  CHECK((solid.to_bytes() == stored_pillow(version)));
  CHECK((solid.only(std::array{1U}).to_bytes() == stored_pillow(version)));
}

TEST_CASE("Each query of a stored solid of each version agrees with the pillow's formula") {
  const Solid solid = parse_solid(stored_pillow(GENERATE(1, 2, 3, 4)));
  const double tolerance = solid.tolerance();
  Random random(5);
  for (int k = 0; k < 50; ++k) {
    const double x = 0.2 + 0.6 * random.uniform();
    const double y = 0.2 + 0.6 * random.uniform();
    const double height = pillow_height(x, y);
    CHECK(solid.body_at({x, y, height - 2 * tolerance}) == 1);
    CHECK(solid.body_at({x, y, height + 2 * tolerance}) == 0);

    const Solid::Ray ray{{x, y, 1}, {0, 0, -1}};
    CHECK(std::abs(solid.raycasts(std::array{ray}).at(0).distance - (1 - height)) < tolerance);
    CHECK(std::abs(solid.step(ray, 0, HUGE_VAL).distance - (1 - height)) < tolerance);
    const Solid::Segment segment = solid.segments(ray).at(0);
    CHECK(std::abs(segment.to - (1 + height)) < tolerance);
    CHECK(std::pair(segment.entry_face, segment.exit_face) == std::pair(1U, 2U));

    // Above the pillow no centre of curvature is this near, so the foot of the normal is closest.
    const double slope_x = height * (1 - 2 * x) / (x * (1 - x));
    const double slope_y = height * (1 - 2 * y) / (y * (1 - y));
    const double step = 0.1 / std::hypot(slope_x, slope_y, 1.0);
    const Solid::Vector above{x - step * slope_x, y - step * slope_y, height + step};
    CHECK(std::abs(solid.closest(above).distance - 0.1) < tolerance);
    CHECK(solid.safety(above) <= 0.1);
  }
  const std::vector<double> shares =
      cut_cells(solid, {{{0, 0, -0.5}, {1, 1, 0.5}}}, {2, 2, 2}).fractions;
  CHECK(std::abs(std::accumulate(shares.begin(), shares.end(), 0.0) / 8 - 2.0 / 9) < tolerance / 4);
}

}  // namespace tacit::testing
