// Times a solid's distance beside Embree's point query on a mesh, on one thread:
//   distance_peers MODEL TOLERANCE|PART.solid
// Half of the points fill the model's box, and half are
// within 50 tolerances of its faces. Each round has new points. It prints one JSON object, with the
// seconds for a query.

#include "base/json_writer.hpp"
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
  areas.reserve(mesh.size());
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

/// How far the mesh's distances are from the solid's at most, in tolerances.
double error_of(const std::vector<Triangle>& mesh, const Solid& solid, Random& random) {
  const EmbreeScene scene(mesh);
  double error = 0;
  for (const Vector3& point : points_around(mesh, solid, random)) {
    const double own = solid.distance(point).distance;
    // Within overlapping bodies the two measure different things.
    if (own > 0 || solid.body_count() == 1)
      error = std::max(error, std::abs(scene.distance(point, mesh) - std::abs(own)));
  }
  return error / solid.tolerance();
}

/// The mesher's deflection is no bound, so it is halved until the mesh has the tolerance, or a
/// limit is reached. A mesh that is left too coarse is quicker than it should be.
std::vector<Triangle> true_mesh(const char* model, const Solid& solid, Random& random,
                                JsonObject& report) {
  constexpr int most_halvings = 3;
  constexpr std::size_t most_triangles = 2'000'000;
  const TopoDS_Shape shape = shape_of(model);
  for (int halvings = 0;; ++halvings) {
    BRepTools::Clean(shape);
    std::vector<Triangle> mesh = mesh_beside(solid, shape, std::ldexp(1.0, -halvings));
    const double error = error_of(mesh, solid, random);
    if (error > 1 && halvings < most_halvings && mesh.size() < most_triangles) continue;
    report.add("triangles", mesh.size()).add("mesh_error", error);
    return mesh;
  }
}

void compare(const char* model, const std::string& second, JsonObject& report) {
  const Solid built =
      second.ends_with(".solid") ? read_solid(second) : read_solid(model, {std::stod(second)});
  Random random(1);
  const std::vector<Triangle> mesh = true_mesh(model, built, random, report);
  const EmbreeScene scene(mesh);
  // A solid that was just opened prepares its faces as the first points come near them.
  const Solid solid = parse_solid(built.to_bytes());
  std::vector<double> answers(point_count);
  std::array least{HUGE_VAL, HUGE_VAL};
  // In turn, so that a machine whose speed drifts treats the two alike.
  for (int round = 0; round < round_count; ++round) {
    const std::vector<Vector3> points = points_around(mesh, solid, random);
    const auto time = [&](auto ask) {
      return seconds_of([&] { std::ranges::transform(points, answers.begin(), ask); }, 1) /
             point_count;
    };
    least[0] = std::min(least[0],
                        time([&](const Vector3& point) { return solid.distance(point).distance; }));
    least[1] =
        std::min(least[1], time([&](const Vector3& point) { return scene.distance(point, mesh); }));
    if (round == 0) report.add("first_distance", least[0]);
  }
  report.add("distance", least[0]).add("embree_distance", least[1]);
}

}  // namespace
}  // namespace tacit::benchmarks

int main(int count, char** values) {
  if (count != 3) return 2;
  tacit::JsonObject report;
  tacit::benchmarks::compare(values[1], values[2], report);
  std::cout << report.finish() << '\n';
}
