// Times a solid's distance beside Embree's point query on a mesh, on one thread:
//   distance_peers MODEL [TOLERANCE]
// The tolerance is by default the solid's. Half of the points fill the model's box, and half are
// within 50 tolerances of its faces. Each round has new points. It prints one JSON object, with the
// seconds for a query.

#include "base/json_writer.hpp"
#include "geometry/nets/bounds.hpp"
#include "kernel_mesh.hpp"
#include "support.hpp"

#include <iostream>

namespace tacit::benchmarks {
namespace {

constexpr std::size_t point_count = 20'000;
constexpr int round_count = 6;

std::vector<Vector3> points_around(const std::vector<Triangle>& mesh, const Solid& solid,
                                   Random& random) {
  std::vector<double> areas;
  for (const auto& [a, b, c] : mesh)
    areas.push_back((areas.empty() ? 0 : areas.back()) + norm(cross(b - a, c - a)));
  std::vector<Vector3> points;
  while (points.size() < point_count) {
    const auto place =
        std::ranges::lower_bound(areas, random.uniform() * areas.back()) - areas.begin();
    const double offset = (100 * random.uniform() - 50) * solid.tolerance();
    points.push_back(point_beside(mesh[static_cast<std::size_t>(place)], offset, random));
    Vector3& anywhere = points.emplace_back();
    for (std::size_t k = 0; k < 3; ++k)
      anywhere[k] = std::lerp(solid.box()[0][k], solid.box()[1][k], random.uniform());
  }
  return points;
}

void compare(const char* file, double tolerance, JsonObject& report) {
  const Solid solid = parse_solid(read_solid(file, {tolerance}).to_bytes());
  const double unit = kernel_unit(solid);
  std::vector<Triangle> mesh = mesh_of(shape_of(file), unit * solid.tolerance());
  for (Triangle& triangle : mesh) {
    for (Vector3& corner : triangle) corner = corner / unit;
  }
  const EmbreeScene scene(mesh);
  report.add("triangles", mesh.size());
  Random random(1);
  std::vector<double> own(point_count);
  std::vector<double> theirs(point_count);
  std::array least{HUGE_VAL, HUGE_VAL};
  std::size_t apart = 0;
  // In turn, so that a machine whose speed drifts treats the two alike.
  for (int round = 0; round < round_count; ++round) {
    const std::vector<Vector3> points = points_around(mesh, solid, random);
    const auto time = [&](std::vector<double>& answers, auto ask) {
      return seconds_of([&] { std::ranges::transform(points, answers.begin(), ask); }, 1) /
             point_count;
    };
    least[0] = std::min(
        least[0], time(own, [&](const Vector3& point) { return solid.distance(point).distance; }));
    least[1] = std::min(
        least[1], time(theirs, [&](const Vector3& point) { return scene.distance(point, mesh); }));
    // A solid that was just opened prepares its faces as the first points come near them.
    if (round == 0) report.add("first_round", least[0]);
    // A mesh that misses its tolerance is coarser, and so quicker, than it should be.
    for (std::size_t k = 0; k < point_count; ++k)
      apart += std::abs(std::abs(own[k]) - theirs[k]) > 2 * solid.tolerance() ? 1U : 0U;
  }
  report.add("distance", least[0]).add("embree_distance", least[1]);
  report.add("apart", static_cast<double>(apart) / (round_count * point_count));
}

}  // namespace
}  // namespace tacit::benchmarks

int main(int count, char** values) {
  if (count != 2 && count != 3) return 2;
  tacit::JsonObject report;
  tacit::benchmarks::compare(values[1], count == 3 ? std::stod(values[2]) : 0, report);
  std::cout << report.finish() << '\n';
}
