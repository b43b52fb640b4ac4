// Asks Open CASCADE whether a model is valid and closed, and compares the sides of its solid:
//   kernel_sides MODEL [PART]
// It prints one JSON object. A side is a fault if a mesh and the kernel's classifier both differ,
// at a point that the kernel puts farther than the tolerance from all faces.

#include "base/json_writer.hpp"
#include "kernel_mesh.hpp"
#include "support.hpp"
#include "support/random_geometry.hpp"

#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepExtrema_DistShapeShape.hxx>

#include <deque>
#include <iostream>

namespace tacit::benchmarks {
namespace {

constexpr std::size_t point_count = 20'000;
/// The kernel is slow, so only this many differences from the mesh go to it.
constexpr std::size_t most_appeals = 20;

bool is_valid_and_closed(const TopoDS_Shape& shape) {
  if (shape.IsNull() || !TopExp_Explorer(shape, TopAbs_FACE).More() ||
      TopExp_Explorer(shape, TopAbs_FACE, TopAbs_SOLID).More())
    return false;
  for (TopExp_Explorer shells(shape, TopAbs_SHELL); shells.More(); shells.Next()) {
    if (!BRep_Tool::IsClosed(shells.Current())) return false;
  }
  return BRepCheck_Analyzer(shape).IsValid();
}

class Reference {
 public:
  Reference(const TopoDS_Shape& shape, double tolerance) : shape_(shape), tolerance_(tolerance) {
    for (TopExp_Explorer solids(shape, TopAbs_SOLID); solids.More(); solids.Next()) {
      const std::vector<Triangle> mesh = mesh_of(solids.Current(), tolerance);
      if (!mesh.empty()) scenes_.emplace_back(mesh);
      triangles.insert(triangles.end(), mesh.begin(), mesh.end());
    }
  }

  std::vector<Triangle> triangles;

  [[nodiscard]] bool is_in_mesh(const Solid::Ray& ray) const {
    return std::ranges::any_of(scenes_, [&](const EmbreeScene& scene) {
      bool is_odd = false;
      for (float t = scene.cast(ray); std::isfinite(t); t = scene.cast(ray, 1.00001F * t + 1e-7F))
        is_odd = !is_odd;
      return is_odd;
    });
  }

  /// Nothing, within the tolerance of a face, or where the kernel takes the point to be on one.
  [[nodiscard]] std::optional<bool> is_in_kernel(const Vector3& point) const {
    const TopoDS_Shape vertex = BRepBuilderAPI_MakeVertex(point_of(point)).Shape();
    for (TopExp_Explorer shells(shape_, TopAbs_SHELL); shells.More(); shells.Next()) {
      if (BRepExtrema_DistShapeShape(shells.Current(), vertex).Value() <= tolerance_)
        return std::nullopt;
    }
    for (TopExp_Explorer solids(shape_, TopAbs_SOLID); solids.More(); solids.Next()) {
      const TopAbs_State state =
          BRepClass3d_SolidClassifier(solids.Current(), point_of(point), 1e-7).State();
      if (state != TopAbs_OUT) return state == TopAbs_IN ? std::optional(true) : std::nullopt;
    }
    return false;
  }

 private:
  TopoDS_Shape shape_;
  double tolerance_;
  std::deque<EmbreeScene> scenes_;  ///< one for each body
};

void compare(const TopoDS_Shape& shape, const Solid& solid, JsonObject& report) {
  const double tolerance = kernel_unit(solid) * solid.tolerance();
  const Reference reference(shape, tolerance);
  Random random(1);
  std::size_t differences = 0;
  std::vector<Vector> faults;
  for (std::size_t k = 0; k < point_count && !reference.triangles.empty(); ++k) {
    // Triangles are small where the faces bend or end, so those places get the most points.
    const double offset = (k % 2 == 0 ? 2 : -2) * std::pow(100, random.uniform()) * tolerance;
    const Vector3 point =
        point_beside(reference.triangles[random.below(reference.triangles.size())], offset, random);
    const bool is_inside = solid.contains(1 / kernel_unit(solid) * point);
    // A ray may slip between two triangles, so it takes three.
    bool differs = true;
    for (int ray = 0; ray < 3 && differs; ++ray)
      differs = reference.is_in_mesh({point, testing::random_direction(random)}) != is_inside;
    if (!differs || ++differences > most_appeals) continue;
    if (reference.is_in_kernel(point) == !is_inside) faults.push_back(point);
  }
  report.add("differences", differences).add_json("faults", json_array(faults, [](const Vector& p) {
                                                    return json_array(p, json_number);
                                                  }));
}

}  // namespace
}  // namespace tacit::benchmarks

int main(int count, char** values) {
  using namespace tacit::benchmarks;
  if (count != 2 && count != 3) return 2;
  const TopoDS_Shape shape = sewn_shape_of(values[1]);
  tacit::JsonObject report;
  report.add("valid", is_valid_and_closed(shape));
  if (count == 3) compare(shape, tacit::read_solid(values[2]), report);
  std::cout << report.finish() << '\n';
}
