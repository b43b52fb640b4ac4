// Times questions to patches beside Open CASCADE and Embree, on one thread:
//   patch_peers MODEL [CODE.so PATCH]
// MODEL is BPT or IGES, and CODE.so has the exported C of a patch. It prints one JSON object.

#include "base/json_writer.hpp"
#include "base/parallel.hpp"
#include "geometry/queries/exact_crossings.hpp"
#include "geometry/queries/patch_set.hpp"
#include "geometry/surfaces/patch.hpp"
#include "support.hpp"
#include "support/random_geometry.hpp"

#include <tacit/tacit.hpp>

#include <dlfcn.h>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRep_Builder.hxx>
#include <GeomAPI_ProjectPointOnSurf.hxx>
#include <Geom_BezierSurface.hxx>
#include <IGESControl_Reader.hxx>
#include <IntCurvesFace_ShapeIntersector.hxx>
#include <TopoDS_Compound.hxx>

#include <iostream>
#include <numbers>

namespace tacit::benchmarks {
namespace {

Handle(Geom_Surface) surface_of(const Patch& patch) {
  const int height = static_cast<int>(patch.degrees()[0]) + 1;
  const int width = static_cast<int>(patch.degrees()[1]) + 1;
  TColgp_Array2OfPnt poles(1, height, 1, width);
  TColStd_Array2OfReal weights(1, height, 1, width);
  int k = 0;
  for (const auto& [p, w] : patch.control_points()) {
    poles(1 + k / width, 1 + k % width) = {p[0].get_d(), p[1].get_d(), p[2].get_d()};
    weights(1 + k / width, 1 + k % width) = w.get_d();
    ++k;
  }
  return new Geom_BezierSurface(poles, weights);
}

class Race {
 public:
  explicit Race(std::string file) : file_(std::move(file)), patches_(read_patches(file_)) {
    for (const Patch& patch : patches_) {
      const PatchSet::Data own({{1, patch}}, nullptr, {}, {});
      nets_.push_back(own.members.front().net);
      box_.add(boxes_.emplace_back(own.sheets.box()));
      surfaces_.push_back(surface_of(patch));
    }
    report.add("prepare", seconds_of([&] { set_ = read_patch_set(file_, "", on_threads(1)); }, 2));
  }

  /// From a sphere around the model, toward a point of its box.
  void rays() {
    std::vector<Solid::Ray> all(100'000);
    for (Solid::Ray& ray : all) {
      const Vector3 from = box_.centre() + box_.diagonal() * testing::random_direction(random_);
      ray = {from, normalized(testing::random_point(box_, random_) - from)};
    }
    report.add("ray", seconds_each(all, [&](const Solid::Ray& ray) {
                 return set_.intersect(ray.origin, ray.direction);
               }));
    report.add("kernel_prepare", seconds_of([&] { load_kernel(); }, 1));
    report.add("kernel_ray", seconds_each(std::span(all).first(2000),
                                          [&](const Solid::Ray& ray) { return kernel_hits(ray); }));
    if (is_iges()) return;
    const EmbreeScene scene(mesh());
    report.add("embree_ray", scene.seconds_per_ray(all));
    grazing(scene);
    seams();
  }

  void points() {
    const double tolerance = 1e-7 * box_.diagonal();
    std::vector<Vector3> all(50'000);
    for (Vector3& point : all) point = random_place().position;
    report.add("locate", seconds_each(all, [&](const Vector3& point) {
                 return set_.locate(point, tolerance);
               }));
    std::vector<GeomAPI_ProjectPointOnSurf> projectors(surfaces_.size());
    for (std::size_t k = 0; k < surfaces_.size(); ++k)
      projectors[k].Init(surfaces_[k], 0, 1, 0, 1, tolerance);
    report.add("kernel_locate", seconds_each(std::span(all).first(2000), [&](const Vector3& point) {
                 for (std::size_t k = 0; k < boxes_.size(); ++k) {
                   if (boxes_[k].widened(tolerance).contains(point))
                     projectors[k].Perform(point_of(point));
                 }
                 return 0;
               }));
  }

  /// At uniform points of the patch's box.
  void values(const char* library, std::size_t index) {
    using Function = double (*)(const double*, double*);
    void* const code = dlopen(library, RTLD_NOW);
    const auto exported = reinterpret_cast<Function>(
        code != nullptr ? dlsym(code, ("tacit_patch" + std::to_string(index)).c_str()) : nullptr);
    if (exported == nullptr) throw Error("the exported function is not there");
    const Bounds& box = boxes_[index - 1];
    const Vector3 centre = box.centre();
    const PreparedPolynomial f(implicitize(patches_[index - 1]).equations.at(0),
                               {.is_scaled = true, .centre = {centre.begin(), centre.end()}});
    std::vector<Vector3> all(20'000);
    for (Vector3& point : all) point = testing::random_point(box, random_);
    report.add("value", seconds_each(all, [&](const Vector3& point) { return f.value(point); }));
    report.add("exported_value", seconds_each(all, [&](const Vector3& point) {
                 return exported(point.data(), nullptr);
               }));
  }

  JsonObject report;

 private:
  static double seconds_each(const auto& questions, auto ask) {
    return seconds_of(
               [&] {
                 for (const auto& own : questions) static_cast<void>(ask(own));
               },
               3) /
           static_cast<double>(questions.size());
  }

  [[nodiscard]] bool is_iges() const { return file_.ends_with(".iges"); }

  Tangents random_place() {
    const PatchNet& patch = nets_[random_.below(nets_.size())];
    return tangents_of(patch, {random_.uniform(), random_.uniform()});
  }

  void load_kernel() {
    TopoDS_Compound shape;
    BRep_Builder().MakeCompound(shape);
    if (is_iges()) {
      IGESControl_Reader reader;
      reader.ReadFile(file_.c_str());
      reader.TransferRoots();
      BRep_Builder().Add(shape, reader.OneShape());
    } else {
      for (const auto& surface : surfaces_)
        BRep_Builder().Add(shape, BRepBuilderAPI_MakeFace(surface, 1e-7).Shape());
    }
    intersector_.Load(shape, 1e-7);
  }

  std::size_t kernel_hits(const Solid::Ray& ray) {
    intersector_.Perform(gp_Lin(point_of(ray.origin), gp_Dir(point_of(ray.direction).XYZ())), 0,
                         1e100);
    return static_cast<std::size_t>(intersector_.NbPnt());
  }

  /// For the teapot, its sag is about 1e-5 of the model's size.
  [[nodiscard]] std::vector<Triangle> mesh() const {
    constexpr int steps = 96;
    std::vector<Triangle> triangles;
    for (const PatchNet& patch : nets_) {
      const auto at = [&](int i, int j) {
        return tangents_of(patch, {1.0 * i / steps, 1.0 * j / steps}).position;
      };
      for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j)
          triangles.insert(triangles.end(), {{at(i, j), at(i + 1, j), at(i, j + 1)},
                                             {at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)}});
      }
    }
    return triangles;
  }

  /// Rays in the plane y = 0, which holds seams of the teapot, and the same rays just off it.
  void seams() {
    std::vector<Solid::Ray> all(20'000);
    for (Solid::Ray& ray : all) {
      const double angle = 2 * std::numbers::pi * random_.uniform();
      const Vector3 direction{std::cos(angle), 0, std::sin(angle)};
      const Vector3 shares{random_.uniform(), 0, random_.uniform()};
      const Vector3 aim{std::lerp(box_.low[0], box_.high[0], shares[0]), 0,
                        std::lerp(box_.low[2], box_.high[2], shares[2])};
      ray = {aim - box_.diagonal() * direction, direction};
    }
    for (const double y : {0.0, 1e-3}) {
      report.add(y == 0 ? "seam_ray" : "off_seam_ray",
                 seconds_each(all, [&](const Solid::Ray& ray) {
                   return set_.intersect({ray.origin[0], y, ray.origin[2]}, ray.direction);
                 }));
    }
  }

  /// Tangent rays, moved off the surface by 1e-12 to 1e-4. Resultants count their crossings.
  void grazing(const EmbreeScene& scene) {
    std::size_t total = 0;
    std::array<std::size_t, 3> missed{};
    for (int k = 0; k < 100; ++k) {
      const auto [position, along] = random_place();
      const Vector3 normal = normalized(cross(along[0], along[1]));
      const Vector3 direction = normalized(cross(normal, testing::random_direction(random_)));
      const double offset = (k % 2 == 0 ? 1 : -1) * std::pow(10, -4 - 8 * random_.uniform());
      const Solid::Ray ray{position + offset * normal - box_.diagonal() * direction, direction};
      std::size_t exact = 0;
      for (std::size_t i = 0; i < patches_.size(); ++i) {
        double from = 0;
        double to = HUGE_VAL;
        if (boxes_[i].widened(1e-6).clip({ray.origin}, direction, from, to))
          exact += queries::exact_contacts(std::get<BezierPatch>(patches_[i].data().shape),
                                           {ray.origin}, direction, {})
                       .size();
      }
      std::array counts{set_.intersect(ray.origin, direction).size(), kernel_hits(ray),
                        std::size_t{0}};
      for (float t = scene.cast(ray); std::isfinite(t); ++counts[2])
        t = scene.cast(ray, std::nextafter(t, HUGE_VALF));
      total += exact;
      for (std::size_t i = 0; i < 3; ++i) missed.at(i) += exact - std::min(exact, counts.at(i));
    }
    report.add("crossings", total)
        .add("missed", missed[0])
        .add("kernel_missed", missed[1])
        .add("embree_missed", missed[2]);
  }

  std::string file_;
  std::vector<Patch> patches_;
  std::vector<PatchNet> nets_;
  std::vector<Handle(Geom_Surface)> surfaces_;
  std::vector<Bounds> boxes_;
  Bounds box_;
  PatchSet set_{std::span<const Patch>()};
  IntCurvesFace_ShapeIntersector intersector_;
  Random random_{1};
};

}  // namespace
}  // namespace tacit::benchmarks

int main(int count, char** values) {
  if (count != 2 && count != 4) return 2;
  tacit::benchmarks::Race race(values[1]);
  race.rays();
  race.points();
  if (count == 4) race.values(values[2], std::stoul(values[3]));
  std::cout << race.report.finish() << '\n';
}
