// Places each body of a model in a world of Geant4, and follows random tracks through it on two
// threads:
//   navigate MODEL TRACKS
// The status is 1 if a track is stuck, or if Geant4 and tacit differ on where one is.

#include <tacit/geant4.hpp>

#include <G4Box.hh>
#include <G4GeometryManager.hh>
#include <G4GeometryWorkspace.hh>
#include <G4LogicalVolume.hh>
#include <G4Navigator.hh>
#include <G4PVPlacement.hh>

#include <chrono>
#include <future>
#include <iostream>
#include <random>

namespace {

struct Counts {
  long steps = 0;
  long stuck = 0;
  long misplaced = 0;
};

G4VPhysicalVolume* world_of(const tacit::Solid& solid, double scale) {
  double half = 0;
  for (const tacit::Solid::Vector& corner : solid.box()) {
    for (const double x : corner) half = std::max(half, 1.1 * scale * std::abs(x));
  }
  auto* world = new G4LogicalVolume(new G4Box("world", half, half, half), nullptr, "world");
  for (std::uint32_t body = 1; body <= solid.body_count(); ++body) {
    auto* shape = new tacit::Geant4Solid(solid, body);
    new G4PVPlacement(nullptr, {}, new G4LogicalVolume(shape, nullptr, shape->GetName()),
                      shape->GetName(), world, false, static_cast<int>(body));
  }
  return new G4PVPlacement(nullptr, {}, world, "world", nullptr, false, 0);
}

Counts follow(const tacit::Solid& solid, double scale, G4VPhysicalVolume* world, long tracks,
              unsigned seed) {
  G4GeometryWorkspace::GetPool()->CreateAndUseWorkspace();  // as Geant4's own workers do
  G4Navigator navigator;
  navigator.SetWorldVolume(world);
  std::mt19937_64 random(seed);
  const auto [low, high] = solid.box();
  Counts counts;
  for (long track = 0; track < tracks; ++track) {
    G4ThreeVector point;
    G4ThreeVector direction;
    for (std::size_t k = 0; k < 3; ++k) {
      point[static_cast<int>(k)] =
          scale * std::uniform_real_distribution(low.at(k), high.at(k))(random);
      direction[static_cast<int>(k)] = std::normal_distribution()(random);
    }
    direction = direction.unit();
    const G4VPhysicalVolume* volume =
        navigator.LocateGlobalPointAndSetup(point, &direction, false, false);
    for (int idle = 0; volume != nullptr && idle < 10; ++counts.steps) {
      double safety = 0;
      const double step = navigator.ComputeStep(point, direction, kInfinity, safety);
      const G4ThreeVector middle = (point + step / 2 * direction) / scale;
      const tacit::Solid::Vector own{middle.x(), middle.y(), middle.z()};
      if (static_cast<int>(solid.body_at(own)) != volume->GetCopyNo() && solid.safety(own) > 0)
        ++counts.misplaced;
      idle = step > 0 ? 0 : idle + 1;
      counts.stuck += idle == 10 ? 1 : 0;
      point += step * direction;
      navigator.SetGeometricallyLimitedStep();
      volume = navigator.LocateGlobalPointAndSetup(point, &direction, true, false);
    }
  }
  return counts;
}

}  // namespace

int main(int count, char** values) {
  if (count != 3) return 2;
  const tacit::Solid solid = tacit::read_solid(values[1]);
  const double scale = (solid.millimetres() > 0 ? solid.millimetres() : 1) * CLHEP::mm;
  G4VPhysicalVolume* world = world_of(solid, scale);
  G4GeometryManager::GetInstance()->CloseGeometry();

  const auto start = std::chrono::steady_clock::now();
  std::vector<std::future<Counts>> workers;
  for (const unsigned seed : {1U, 2U})
    workers.push_back(std::async(std::launch::async, follow, solid, scale, world,
                                 std::stol(values[2]) / 2, seed));
  Counts all;
  for (std::future<Counts>& worker : workers) {
    const Counts own = worker.get();
    all = {all.steps + own.steps, all.stuck + own.stuck, all.misplaced + own.misplaced};
  }
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  G4GeometryManager::GetInstance()->OpenGeometry();
  std::cout << all.steps << " steps in " << time.count() << " s, " << all.stuck << " stuck, "
            << all.misplaced << " misplaced\n";
  return all.stuck + all.misplaced == 0 ? 0 : 1;
}
