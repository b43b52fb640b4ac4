// Times the queries of a solid beside Open CASCADE and Embree, on one thread:
//   solid_peers MODEL TOLERANCE
//   solid_peers MODEL PART.solid
// It prints one JSON object of seconds for each query, sizes, and counts of faults. Any fault makes
// its status 1. With a solid that is built already, only Embree is timed beside it.

#include "base/json_writer.hpp"
#include "base/parallel.hpp"
#include "kernel_mesh.hpp"
#include "mesh_reference.hpp"
#include "support.hpp"
#include "support/random_geometry.hpp"

#include <tacit/solid.hpp>

#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <IntCurvesFace_ShapeIntersector.hxx>

#include <iostream>

namespace tacit::benchmarks {
namespace {

constexpr std::size_t query_count = 200'000;
constexpr std::size_t kernel_count = 1000;

struct Queries {
  std::vector<Vector> uniform;
  std::vector<Vector> mixed;     ///< every other one is within 50 tolerances of the boundary
  std::vector<Solid::Ray> rays;  ///< from the mixed points
  std::vector<Solid::Ray> uniform_rays;

  Queries(const std::vector<Triangle>& mesh, double tolerance) {
    Random random(1);
    Bounds box;
    std::vector<double> areas;
    for (const auto& [a, b, c] : mesh) {
      box.add(a);
      areas.push_back((areas.empty() ? 0 : areas.back()) + norm(cross(b - a, c - a)));
    }
    for (std::size_t k = 0; k < query_count; ++k) {
      const auto place =
          std::ranges::lower_bound(areas, random.uniform() * areas.back()) - areas.begin();
      const double offset = (100 * random.uniform() - 50) * tolerance;
      const Vector3 near = point_beside(mesh[static_cast<std::size_t>(place)], offset, random);
      uniform.push_back(testing::random_point(box, random));
      mixed.push_back(k % 2 == 0 ? uniform.back() : Vector(near));
      rays.push_back({mixed.back(), testing::random_direction(random)});
      uniform_rays.push_back({uniform.back(), rays.back().direction});
    }
  }
};

/// Returns the faults: where the solid differs from the kernel, and the mesh does not.
std::size_t time_kernel(const TopoDS_Shape& shape, std::span<const Triangle> mesh,
                        const Solid& solid, const Queries& queries, JsonObject& report) {
  const auto each = [](const std::function<double(std::size_t)>& ask) {
    std::vector<double> answers(kernel_count);
    const double seconds = seconds_of(
        [&] {
          for (std::size_t k = 0; k < kernel_count; ++k) answers[k] = ask(k);
        },
        1);
    return std::pair(answers, seconds / kernel_count);
  };
  BRepClass3d_SolidClassifier classifier(shape);
  const auto [sides, side_time] = each([&](std::size_t k) {
    classifier.Perform(point_of(queries.mixed[k]), 1e-7);
    return classifier.State() == TopAbs_IN ? -1 : 1;
  });
  BRepExtrema_DistShapeShape extrema;
  extrema.LoadS1(TopExp_Explorer(shape, TopAbs_SHELL).Current());
  const auto [distances, distance_time] = each([&](std::size_t k) {
    extrema.LoadS2(BRepBuilderAPI_MakeVertex(point_of(queries.mixed[k])).Shape());
    extrema.Perform();
    return extrema.Value();
  });
  IntCurvesFace_ShapeIntersector intersector;
  intersector.Load(shape, 1e-7);
  const auto [hits, ray_time] = each([&](std::size_t k) {
    const auto& [origin, direction] = queries.rays[k];
    intersector.PerformNearest(gp_Lin(point_of(origin), gp_Dir(point_of(direction).XYZ())), 0,
                               1e100);
    return intersector.NbPnt() > 0 ? intersector.WParameter(1) : HUGE_VAL;
  });
  report.add("kernel_classify", side_time)
      .add("kernel_distance", distance_time)
      .add("kernel_ray", ray_time);

  const double tolerance = solid.tolerance();
  std::array<std::size_t, 3> faults{};
  for (std::size_t k = 0; k < kernel_count; ++k) {
    const Vector3 point{queries.mixed[k]};
    const Vector3 direction{queries.rays[k].direction};
    if (distances[k] <= tolerance) continue;
    const bool is_inside = solid.contains(point);
    if (is_inside != (sides[k] < 0) && is_inside != mesh_contains(mesh, point)) ++faults[0];
    const double own = std::abs(solid.distance(point).distance);
    const auto is_off = [&](double other) { return std::abs(own - other) > tolerance; };
    if (is_off(distances[k]) && is_off(mesh_distance(mesh, point))) ++faults[1];
    const Solid::Hit hit = solid.raycast(queries.rays[k]);
    const double slant = hit.body != 0 ? std::abs(dot({hit.normal}, direction)) : 1;
    const auto differs = [&](double other) {
      return std::abs(other - hit.distance) * slant > tolerance;
    };
    if (differs(hits[k]) && differs(mesh_hit(mesh, point, direction))) ++faults[2];
  }
  report.add_json("faults", json_array(faults, [](std::size_t n) { return std::to_string(n); }));
  return faults[0] + faults[1] + faults[2];
}

/// Returns the queries.
Queries time_beside_embree(const Solid& solid, const std::vector<Triangle>& mesh,
                           JsonObject& report) {
  const Control one = on_threads(1);
  Queries queries(mesh, solid.tolerance());
  report.add("bytes", solid.to_bytes().size()).add("stl_bytes", 84 + 50 * mesh.size());
  const auto add = [&](const char* name, auto ask) {
    report.add(name, seconds_of([&] { static_cast<void>(ask()); }) / query_count);
  };
  add("classify", [&] { return solid.bodies_at(queries.mixed, one); });
  add("uniform", [&] { return solid.bodies_at(queries.uniform, one); });
  const EmbreeScene scene(mesh);
  // In turn, so that a machine whose speed drifts treats the two alike.
  double own = HUGE_VAL;
  double theirs = HUGE_VAL;
  for (int round = 0; round < 6; ++round) {
    own = std::min(own, seconds_of([&] { static_cast<void>(solid.raycasts(queries.rays, one)); }));
    theirs = std::min(theirs, scene.seconds_per_ray(queries.rays));
  }
  report.add("ray", own / query_count).add("embree_ray", theirs);
  report.add("embree_uniform", scene.seconds_per_ray(queries.uniform_rays));
  return queries;
}

/// Returns the number of faults.
std::size_t run(const char* model, const std::string& second, JsonObject& report) {
  const TopoDS_Shape shape = shape_of(model);
  const bool is_built = second.ends_with(".solid");
  std::optional<Solid> built;
  const auto build = [&] { built = read_solid(model, {std::stod(second)}, on_threads(1)); };
  if (!is_built) report.add("build", seconds_of(build, 2));
  const Solid solid = is_built ? read_solid(second) : built.value();
  const std::vector<Triangle> mesh = mesh_beside(solid, shape);
  const Queries queries = time_beside_embree(solid, mesh, report);
  return is_built ? 0 : time_kernel(shape, mesh, solid, queries, report);
}

}  // namespace
}  // namespace tacit::benchmarks

int main(int count, char** values) {
  if (count != 3) return 2;
  tacit::JsonObject report;
  const std::size_t faults = tacit::benchmarks::run(values[1], values[2], report);
  std::cout << report.finish() << '\n';
  return faults == 0 ? 0 : 1;
}
