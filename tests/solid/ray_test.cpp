#include "algebra/arithmetic/dispatch.hpp"
#include "solid/query/ray_tables.hpp"
#include "solid/query/solid.hpp"
#include "support/random_geometry.hpp"
#include "support/testing.hpp"

namespace tacit::testing {
namespace {

/// One leaf in the cube from -1 to 1, which is inside where an odd number of random polynomials of
/// these degrees is positive.
solid::PartLayout parity_part(const std::vector<std::uint8_t>& degrees, Random& random) {
  solid::PartLayout part;
  part.box = {{-1, -1, -1}, {1, 1, 1}};
  part.corner = part.box.low;
  part.size = 2;
  std::array rules{solid::Rule::answer(0), solid::Rule::answer(1)};
  for (const std::uint8_t degree : degrees) {
    solid::Trivariate f{degree, random_point(part.box, random), {}};
    for (std::size_t t = 0; t < solid::Trivariate::term_count(degree); ++t)
      f.coefficients.at(t) = random.uniform() - 0.5;
    const auto number = static_cast<std::uint32_t>(part.polynomials.size());
    part.polynomials.push_back(f);
    part.tests.insert(part.tests.end(), {{number, rules}, {number, {rules[1], rules[0]}}});
    rules = {solid::Rule{4 * number}, solid::Rule{4 * number + 2}};
  }
  part.leaves = {{rules[0]}};
  part.root = {solid::Cell::leaf, 0};
  return part;
}

}  // namespace

TEST_CASE(
    "A ray first changes its side where small steps do, whether or not its leaf fits the lanes") {
  using Degrees = std::vector<std::uint8_t>;
  const auto [degrees, fits] = GENERATE(
      std::pair(Degrees{1, 2}, true), std::pair(Degrees{4, 2, 1}, true),
      std::pair(Degrees{4, 3}, true), std::pair(Degrees{3, 1, 4, 2, 2}, false),
      std::pair(Degrees{2, 1, 1, 2, 1, 2}, false), std::pair(Degrees{4, 4, 3, 4, 1}, false));
  Random random(degrees.size());
  const solid::Part part(parity_part(degrees, random), 1e-6);
  CHECK(solid::RayTables(part.layout()).leaves.at(0).fits == fits);
  int faults = 0;
  int hits = 0;
  std::vector<solid::Part::Ray> rays;
  for (std::size_t k = 0; k < 300; ++k) {
    const Vector3 origin = random_point(part.layout().box.widened(-0.5), random);
    const Vector3 direction =
        k % 4 == 3 ? random_direction(random) : (k % 8 < 4 ? 1 : -1) * Frame().axes.at(k % 4);
    const auto has_changed = [&](double t) {
      return part.contains(origin + t * direction) != part.contains(origin);
    };
    const std::optional<solid::Part::Crossing> hit = part.cast(origin, direction, 0.5);
    const double end = hit ? hit->distance : 0.5;
    for (int step = 1; step < 100; ++step) faults += has_changed(end * step / 100) ? 1 : 0;
    faults += hit && (has_changed(end - 1e-8) || !has_changed(end + 1e-8)) ? 1 : 0;
    hits += hit ? 1 : 0;
    rays.push_back({(k % 3 == 0 ? 4 : 1) * origin, direction});
  }
  for (const Kernels* kernels : supported_kernels()) {
    std::vector<double> distances(rays.size(), -1);
    for (const auto& [k, crossing] : part.cast(rays, *kernels)) distances[k] = crossing.distance;
    for (std::size_t k = 0; k < rays.size(); ++k) {
      const auto alone = part.cast(rays[k].origin, rays[k].direction, HUGE_VAL);
      faults += distances[k] == (alone ? alone->distance : -1) ? 0 : 1;
    }
  }
  CHECK(faults == 0);
  CHECK(hits > 20);
}

TEST_CASE("A root just before an interval is not taken for the one within it") {
  const double sign = GENERATE(-1.0, 1.0);
  std::array<double, 5> values{};
  for (double t = 0; double& value : values) {
    value = sign * (t + 1e-13) * (0.1 - t) * (1 + t * t);
    t += 0.25;
  }
  const solid::Roots roots = solid::roots_through(values, 0, 1);
  REQUIRE(roots.count == 1);
  CHECK(std::abs(roots.at[0] - 0.1) < 1e-12);
}

}  // namespace tacit::testing
