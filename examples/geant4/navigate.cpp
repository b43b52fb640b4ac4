// Places each body of a model in a world of Geant4, and follows random tracks through it on two
// threads:
//   navigate MODEL TRACKS [TRIANGLES]
// A file with a line "body x y z x y z x y z" for each triangle, in mm, is timed beside it as
// G4TessellatedSolid. The status is 1 if a track is stuck, if Geant4 and tacit differ on where one
// is, if Geant4's own checks of the shapes object, if CheckOverlaps finds bodies that overlap or
// misjudges a daughter, or if the triangles are quicker.

#include <tacit/geant4.hpp>

#include <G4Box.hh>
#include <G4GeometryManager.hh>
#include <G4GeometryWorkspace.hh>
#include <G4LogicalVolume.hh>
#include <G4Navigator.hh>
#include <G4Orb.hh>
#include <G4PVPlacement.hh>
#include <G4TessellatedSolid.hh>
#include <G4TriangularFacet.hh>
#include <G4VExceptionHandler.hh>

#include <chrono>
#include <fstream>
#include <future>
#include <iostream>
#include <map>
#include <optional>
#include <random>

namespace {

struct Counts {
  long steps = 0;
  long stuck = 0;
  long misplaced = 0;
  long objections = 0;
  double seconds = 0;
};

/// Counts what Geant4 reports on this thread, and shows the report whose count is 0.
class Listener : public G4VExceptionHandler {
 public:
  explicit Listener(long& count) : count_(count) {}
  G4bool Notify(const char*, const char*, G4ExceptionSeverity, const char* text) override {
    if (count_++ == 0) std::cerr << text << '\n';
    return false;
  }

 private:
  long& count_;
};

class World {
 public:
  World(const tacit::Solid& solid, const std::vector<G4VSolid*>& shapes)
      : solid_(solid), scale_(solid.millimetres() * CLHEP::mm) {
    double half = 0;
    for (const tacit::Solid::Vector& corner : solid.box()) {
      for (const double x : corner) half = std::max(half, 1.1 * scale_ * std::abs(x));
    }
    auto* world = new G4LogicalVolume(new G4Box("world", half, half, half), nullptr, "world");
    for (int body = 0; G4VSolid * shape : shapes)
      new G4PVPlacement(nullptr, {}, new G4LogicalVolume(shape, nullptr, shape->GetName()),
                        shape->GetName(), world, false, ++body);
    top_ = new G4PVPlacement(nullptr, {}, world, "world", nullptr, false, 0);
  }

  /// How many of the bodies Geant4 finds to overlap others.
  [[nodiscard]] long count_overlaps() const {
    long count = 0;
    const Listener listener(count);
    const G4LogicalVolume* world = top_->GetLogicalVolume();
    for (std::size_t k = 0; k < world->GetNoDaughters(); ++k)
      world->GetDaughter(k)->CheckOverlaps(1000, 0, false);
    return count;
  }

  /// With checks, each step is compared with the solid, and Geant4 tests the shapes' contracts.
  [[nodiscard]] Counts navigate(long tracks, bool with_checks) const {
    const auto start = std::chrono::steady_clock::now();
    auto other = std::async(std::launch::async, &World::follow, this, tracks / 2, 1, with_checks);
    const Counts a =
        std::async(std::launch::async, &World::follow, this, tracks / 2, 2, with_checks).get();
    const Counts b = other.get();
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    return {a.steps + b.steps, a.stuck + b.stuck, a.misplaced + b.misplaced,
            a.objections + b.objections, time.count()};
  }

 private:
  [[nodiscard]] Counts follow(long tracks, unsigned seed, bool with_checks) const {
    G4GeometryWorkspace::GetPool()->CreateAndUseWorkspace();  // as Geant4's own workers do
    Counts counts;
    const Listener listener(counts.objections);
    G4Navigator navigator;
    navigator.SetWorldVolume(top_);
    navigator.CheckMode(with_checks);
    std::mt19937_64 random(seed);
    const auto [low, high] = solid_.box();
    for (long track = 0; track < tracks; ++track) {
      G4ThreeVector point;
      G4ThreeVector direction;
      for (std::size_t k = 0; k < 3; ++k) {
        point[static_cast<int>(k)] =
            scale_ * std::uniform_real_distribution(low.at(k), high.at(k))(random);
        direction[static_cast<int>(k)] = std::normal_distribution()(random);
      }
      direction = direction.unit();
      const G4VPhysicalVolume* volume =
          navigator.LocateGlobalPointAndSetup(point, &direction, false, false);
      for (int idle = 0; volume != nullptr && idle < 10; ++counts.steps) {
        double safety = 0;
        const double step = navigator.ComputeStep(point, direction, kInfinity, safety);
        if (with_checks && !is_in(point + step / 2 * direction, *volume)) ++counts.misplaced;
        idle = step > 0 ? 0 : idle + 1;
        counts.stuck += idle == 10 ? 1 : 0;
        point += step * direction;
        navigator.SetGeometricallyLimitedStep();
        volume = navigator.LocateGlobalPointAndSetup(point, &direction, true, false);
      }
    }
    return counts;
  }

  /// Where bodies overlap, Geant4 may name any of them.
  [[nodiscard]] bool is_in(const G4ThreeVector& point, const G4VPhysicalVolume& volume) const {
    const tacit::Solid::Vector own{point.x() / scale_, point.y() / scale_, point.z() / scale_};
    const auto body = static_cast<std::uint32_t>(volume.GetCopyNo());
    return solid_.body_at(own) == body || solid_.safety(own) < solid_.tolerance() ||
           (body != 0 && volume.GetLogicalVolume()->GetSolid()->Inside(point) != kOutside);
  }

  tacit::Solid solid_;
  double scale_;
  G4VPhysicalVolume* top_;
};

std::vector<G4VSolid*> shapes_of(const tacit::Solid& solid) {
  std::vector<G4VSolid*> shapes;
  for (std::uint32_t body = 1; body <= solid.body_count(); ++body)
    shapes.push_back(new tacit::Geant4Solid(solid, body));
  return shapes;
}

/// Places balls in the shapes, which stick out by `depth`. `CheckOverlaps` must report each with a
/// tolerance a little below that, and none with one above. Returns how many it misjudges.
long misjudged_daughters(const std::vector<G4VSolid*>& shapes, double depth) {
  constexpr long wanted = 50;
  long reports = 1;
  const Listener listener(reports);
  long tried = 0;
  long wrong = 0;
  for (std::size_t k = 0; k < 20 * wanted && tried < wanted; ++k) {
    G4VSolid* shape = shapes[k % shapes.size()];
    const G4ThreeVector point = shape->GetPointOnSurface();
    const G4ThreeVector centre = point - depth * shape->SurfaceNormal(point);
    if (shape->DistanceToOut(centre) < 0.85 * depth) continue;  // another face is nearer
    G4LogicalVolume mother(shape, nullptr, "mother");
    G4Orb ball("ball", 2 * depth);
    G4LogicalVolume daughter(&ball, nullptr, "ball");
    G4PVPlacement placed(nullptr, centre, &daughter, "ball", &mother, false, 0);
    ++tried;
    if (!placed.CheckOverlaps(1000, 0.6 * depth, false) ||
        placed.CheckOverlaps(1000, 1.1 * depth, false))
      ++wrong;
  }
  std::cout << wrong << " of " << tried << " daughters that stick out by " << depth / CLHEP::mm
            << " mm are misjudged\n";
  return wrong;
}

std::vector<G4VSolid*> read_triangles(const char* name) {
  std::ifstream file(name);
  std::map<int, std::vector<G4VFacet*>> facets;
  for (int body = 0; file >> body;) {
    std::array<G4ThreeVector, 3> p;
    for (G4ThreeVector& corner : p) file >> corner[0] >> corner[1] >> corner[2];
    if ((p[1] - p[0]).cross(p[2] - p[0]).mag() > 1e-8 * (p[1] - p[0]).mag())
      facets[body].push_back(new G4TriangularFacet(p[0], p[1], p[2], ABSOLUTE));
  }
  std::vector<G4VSolid*> shapes;
  for (const auto& [body, own] : facets) {
    auto* shape = new G4TessellatedSolid("triangles");
    for (G4VFacet* facet : own) shape->AddFacet(facet);
    shape->SetSolidClosed(true);
    shapes.push_back(shape);
  }
  return shapes;
}

double microseconds_a_step(const Counts& counts) {
  return 1e6 * counts.seconds / static_cast<double>(counts.steps);
}

}  // namespace

int main(int count, char** values) {
  if (count != 3 && count != 4) return 2;
  const tacit::Solid solid = tacit::read_solid(values[1]);
  const long tracks = std::stol(values[2]);
  const std::vector<G4VSolid*> shapes = shapes_of(solid);
  const long misjudged =
      misjudged_daughters(shapes, 20 * solid.tolerance() * solid.millimetres() * CLHEP::mm);
  const World world(solid, shapes);
  const long overlaps = world.count_overlaps();
  std::cout << overlaps << " of " << shapes.size() << " bodies overlap others\n";
  const std::optional<World> mesh =
      count == 4 ? std::optional(World(solid, read_triangles(values[3]))) : std::nullopt;
  G4GeometryManager::GetInstance()->CloseGeometry();

  const Counts checked = world.navigate(tracks, true);
  const double own = microseconds_a_step(world.navigate(tracks, false));
  std::cout << checked.steps << " steps, " << checked.stuck << " stuck, " << checked.misplaced
            << " misplaced, " << checked.objections << " objections; " << own << " µs a step\n";
  const double theirs = mesh ? microseconds_a_step(mesh->navigate(tracks / 10, false)) : HUGE_VAL;
  if (mesh) std::cout << theirs << " µs a step in triangles\n";
  G4GeometryManager::GetInstance()->OpenGeometry();
  const long faults = misjudged + overlaps + checked.stuck + checked.misplaced + checked.objections;
  return faults == 0 && own < theirs ? 0 : 1;
}
