// Times the queries of so many copies of a part, which fill a lattice, on one thread:
//   assembly_queries PART COPIES
// It prints one JSON object of seconds for each query, from points within the box of some copy.

#include "base/json_writer.hpp"
#include "base/parallel.hpp"
#include "placed_copies.hpp"
#include "support/random_geometry.hpp"
#include "timing.hpp"

#include <iostream>

int main(int count, char** values) {
  using namespace tacit;
  if (count != 3) return 2;
  const Solid part = read_solid(values[1]);
  const Bounds& box = part.data().box;
  std::vector<Vector3> offsets(std::stoul(values[2]));
  const auto side = static_cast<std::size_t>(std::ceil(std::cbrt(offsets.size()) - 1e-9));
  for (std::size_t k = 0; k < offsets.size(); ++k) {
    for (std::size_t axis = 0, rest = k; axis < 3; ++axis, rest /= side)
      offsets[k][axis] = 1.2 * (box.high - box.low)[axis] * static_cast<double>(rest % side);
  }
  const Solid solid = benchmarks::placed_copies(part, offsets);

  Random random(1);
  std::vector<Solid::Vector> points(100'000);
  std::vector<Solid::Ray> rays;
  for (Solid::Vector& point : points) {
    point = testing::random_point(box, random) + offsets[random.below(offsets.size())];
    rays.push_back({point, testing::random_direction(random)});
  }
  const Control one = on_threads(1);
  JsonObject report;
  const auto add = [&](const char* name, auto ask) {
    report.add(name, benchmarks::seconds_of([&] { static_cast<void>(ask()); }) /
                         static_cast<double>(points.size()));
  };
  add("classify", [&] { return solid.bodies_at(points, one); });
  add("distance", [&] { return solid.distances(points, one); });
  add("ray", [&] { return solid.raycasts(rays, one); });
  std::cout << report.finish() << '\n';
}
