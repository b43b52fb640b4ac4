#pragma once

// Optional: tacit itself does not depend on Geant4. A program that includes this links both.

#include <tacit/solid.hpp>

#include <CLHEP/Units/SystemOfUnits.h>
#include <G4AffineTransform.hh>
#include <G4BoundingEnvelope.hh>
#include <G4QuickRand.hh>
#include <G4VGraphicsScene.hh>
#include <G4VSolid.hh>

#include <cmath>
#include <ostream>

namespace tacit {

/// One body of a solid as a shape of Geant4, in the model's coordinates. A model without a unit is
/// taken to be in mm. Like any shape, it is made with `new`, and any thread may ask it.
class Geant4Solid : public G4VSolid {
 public:
  /// Throws `ArgumentError` unless the solid has this body, which counts from 1.
  Geant4Solid(const Solid& solid, std::uint32_t body)
      : Geant4Solid(solid.only(std::array{body}), body, solid.millimetres()) {}

  [[nodiscard]] EInside Inside(const G4ThreeVector& p) const override {
    // A surface within half of Geant4's tolerance parts the corners of a cube of that size.
    const double half = kCarTolerance / 2;
    int count = 0;
    for (int k = 0; k < 8; ++k)
      count += solid_.contains(
                   own(p + half * G4ThreeVector(k % 2 * 2 - 1, (k & 2) - 1, (k & 4) / 2.0 - 1)))
                   ? 1
                   : 0;
    return count == 0 ? kOutside : count == 8 ? kInside : kSurface;
  }

  [[nodiscard]] G4ThreeVector SurfaceNormal(const G4ThreeVector& p) const override {
    return vector(solid_.closest(own(p)).normal);
  }

  [[nodiscard]] G4double DistanceToIn(const G4ThreeVector& p,
                                      const G4ThreeVector& v) const override {
    const Solid::Step step = solid_.step({own(p), {v.x(), v.y(), v.z()}}, 0);
    return step.body == 0 ? kInfinity : scale_ * step.distance;
  }

  G4double DistanceToOut(const G4ThreeVector& p, const G4ThreeVector& v, G4bool wants_normal,
                         G4bool* is_convex, G4ThreeVector* normal) const override {
    const Solid::Step step = solid_.step({own(p), {v.x(), v.y(), v.z()}}, body_);
    if (wants_normal) {
      *is_convex = false;
      *normal = vector(step.normal);
    }
    return scale_ * step.distance;
  }

  [[nodiscard]] G4double DistanceToIn(const G4ThreeVector& p) const override {
    return solid_.contains(own(p)) ? 0 : scale_ * solid_.safety(own(p));
  }
  [[nodiscard]] G4double DistanceToOut(const G4ThreeVector& p) const override {
    return solid_.contains(own(p)) ? scale_ * solid_.safety(own(p)) : 0;
  }

  void BoundingLimits(G4ThreeVector& low, G4ThreeVector& high) const override {
    low = scale_ * vector(solid_.box()[0]);
    high = scale_ * vector(solid_.box()[1]);
  }

  G4bool CalculateExtent(EAxis axis, const G4VoxelLimits& limits,
                         const G4AffineTransform& transform, G4double& least,
                         G4double& most) const override {
    G4ThreeVector low;
    G4ThreeVector high;
    BoundingLimits(low, high);
    return G4BoundingEnvelope(low, high).CalculateExtent(axis, limits, transform, least, most);
  }

  /// Where a random ray through the box meets the surface. The points are not uniform.
  [[nodiscard]] G4ThreeVector GetPointOnSurface() const override {
    const auto [low, high] = solid_.box();
    for (;;) {
      Solid::Ray ray;
      for (std::size_t k = 0; k < 3; ++k) {
        ray.origin.at(k) = std::lerp(low.at(k), high.at(k), G4QuickRand());
        ray.direction.at(k) = G4QuickRand() - 0.5;
      }
      const Solid::Hit hit = solid_.raycast(ray);
      if (hit.body != 0)
        return scale_ * (vector(ray.origin) + hit.distance * vector(ray.direction).unit());
    }
  }

  G4double GetCubicVolume() override { return solid_.volume() * scale_ * scale_ * scale_; }
  [[nodiscard]] G4GeometryType GetEntityType() const override { return "tacit::Geant4Solid"; }
  [[nodiscard]] G4VSolid* Clone() const override { return new Geant4Solid(*this); }
  void DescribeYourselfTo(G4VGraphicsScene& scene) const override { scene.AddSolid(*this); }
  std::ostream& StreamInfo(std::ostream& stream) const override {
    return stream << GetName() << ": body " << body_ << " of a tacit solid, with the tolerance "
                  << solid_.tolerance() * scale_ / CLHEP::mm << " mm\n";
  }

 private:
  Geant4Solid(Solid only, std::uint32_t body, double millimetres)
      : G4VSolid(only.bodies().at(body - 1).name),
        solid_(std::move(only)),
        body_(body),
        scale_((millimetres > 0 ? millimetres : 1) * CLHEP::mm) {}

  [[nodiscard]] static G4ThreeVector vector(const Solid::Vector& v) { return {v[0], v[1], v[2]}; }
  [[nodiscard]] Solid::Vector own(const G4ThreeVector& p) const {
    return {p.x() / scale_, p.y() / scale_, p.z() / scale_};
  }

  Solid solid_;
  std::uint32_t body_;
  double scale_;  ///< Geant4's lengths in one of the model's
};

}  // namespace tacit
