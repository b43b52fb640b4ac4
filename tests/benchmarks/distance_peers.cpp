// Times the distance from a model's faces beside Embree's point query on a mesh, on one thread:
//   distance_peers MODEL.step
// The tolerance is 1e-5 of the model's diagonal. Half of the points fill its box, and half are
// within 50 tolerances of it. It prints one JSON object, with the seconds for a query.

#include "base/json_writer.hpp"
#include "geometry/queries/face_set.hpp"
#include "geometry/surfaces/units.hpp"
#include "input/models/solids.hpp"
#include "kernel_mesh.hpp"
#include "support.hpp"

#include <iostream>

namespace tacit::benchmarks {
namespace {

constexpr std::size_t point_count = 20'000;

std::vector<Vector3> points_around(const std::vector<Triangle>& mesh, const Bounds& box,
                                   double tolerance) {
  Random random(1);
  std::vector<double> areas;
  for (const auto& [a, b, c] : mesh)
    areas.push_back((areas.empty() ? 0 : areas.back()) + norm(cross(b - a, c - a)));
  std::vector<Vector3> points;
  while (points.size() < point_count) {
    const auto place =
        std::ranges::lower_bound(areas, random.uniform() * areas.back()) - areas.begin();
    const double offset = (100 * random.uniform() - 50) * tolerance;
    points.push_back(point_beside(mesh[static_cast<std::size_t>(place)], offset, random));
    Vector3& anywhere = points.emplace_back();
    for (std::size_t k = 0; k < 3; ++k)
      anywhere[k] = std::lerp(box.low[k], box.high[k], random.uniform());
  }
  return points;
}

void compare(const char* file, JsonObject& report) {
  Source source = Source::of(file);
  source.detail = cad::Detail::faces;
  const std::shared_ptr<const Boundary> model = boundary_of(parse_model(std::move(source)));
  const Bounds box = FaceSet(model->faces, 0).box();
  const double tolerance = 1e-5 * box.diagonal();
  const double millimetres = unit_size(model->unit);
  std::vector<Triangle> mesh = mesh_of(shape_of(file), millimetres * tolerance);
  for (Triangle& triangle : mesh) {
    for (Vector3& corner : triangle) corner = corner / millimetres;
  }
  const std::vector<Vector3> points = points_around(mesh, box, tolerance);
  const FaceSet faces(model->faces, tolerance);
  const EmbreeScene scene(mesh);
  std::vector<double> own(point_count);
  std::vector<double> theirs(point_count);
  const auto time = [&](std::vector<double>& answers, auto ask) {
    return seconds_of([&] { std::ranges::transform(points, answers.begin(), ask); }, 1) /
           point_count;
  };
  const auto time_own = [&] {
    return time(own, [&](const Vector3& point) {
      return faces.distance(point).value_or(FaceSet::Distance{}).distance;
    });
  };
  report.add("triangles", mesh.size()).add("first_pass", time_own());
  // In turn, so that a machine whose speed drifts treats the two alike.
  std::array least{HUGE_VAL, HUGE_VAL};
  for (int round = 0; round < 3; ++round) {
    least[0] = std::min(least[0], time_own());
    least[1] = std::min(
        least[1], time(theirs, [&](const Vector3& point) { return scene.distance(point, mesh); }));
  }
  // A mesh that misses its tolerance is coarser, and so quicker, than it should be.
  std::size_t apart = 0;
  for (std::size_t k = 0; k < point_count; ++k)
    apart += std::abs(own[k] - theirs[k]) > 2 * tolerance ? 1U : 0U;
  report.add("distance", least[0]).add("embree_distance", least[1]).add("apart", apart);
}

}  // namespace
}  // namespace tacit::benchmarks

int main(int count, char** values) {
  if (count != 2) return 2;
  tacit::JsonObject report;
  tacit::benchmarks::compare(values[1], report);
  std::cout << report.finish() << '\n';
}
