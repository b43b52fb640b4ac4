#pragma once

// Optional: tacit itself does not depend on Geant4. A program that includes this links both.

#include <tacit/body_shape.hpp>
#include <tacit/errors.hpp>
#include <tacit/unit.hpp>

#include <CLHEP/Units/SystemOfUnits.h>
#include <G4AffineTransform.hh>
#include <G4BoundingEnvelope.hh>
#include <G4Polyhedron.hh>
#include <G4QuickRand.hh>
#include <G4VGraphicsScene.hh>
#include <G4VSolid.hh>

#include <cmath>
#include <memory>
#include <mutex>
#include <ostream>

namespace tacit {

/// One body of a solid as a shape of Geant4, in the model's coordinates. Like any shape, it is made
/// with `new`, and any thread may ask it. All shapes of a solid share its memory.
class Geant4Solid : public G4VSolid {
 public:
  /// Throws `ArgumentError` unless the solid has this body, which counts from 1, and a unit. A
  /// model that names none gets one from `with_unit`.
  Geant4Solid(const Solid& solid, std::uint32_t body) : Geant4Solid(BodyShape(solid, body)) {}

  [[nodiscard]] EInside Inside(const G4ThreeVector& p) const override {
    const BodyShape::Side side = shape_.side_of(own(p), kCarTolerance / 2 / scale_);
    return side == BodyShape::Side::inside    ? kInside
           : side == BodyShape::Side::outside ? kOutside
                                              : kSurface;
  }

  [[nodiscard]] G4ThreeVector SurfaceNormal(const G4ThreeVector& p) const override {
    return vector(shape_.normal(own(p)));
  }

  [[nodiscard]] G4double DistanceToIn(const G4ThreeVector& p,
                                      const G4ThreeVector& v) const override {
    const Solid::Hit hit = shape_.leave({own(p), {v.x(), v.y(), v.z()}}, false);
    return hit.body == 0 ? kInfinity : scale_ * hit.distance;
  }

  G4double DistanceToOut(const G4ThreeVector& p, const G4ThreeVector& v, G4bool wants_normal,
                         G4bool* is_convex, G4ThreeVector* normal) const override {
    const Solid::Hit hit = shape_.leave({own(p), {v.x(), v.y(), v.z()}}, true);
    if (wants_normal) {
      *is_convex = false;
      *normal = hit.normal == Solid::Vector{} ? v : vector(hit.normal);
    }
    return scale_ * hit.distance;
  }

  // `CheckOverlaps` takes these two for the depths of overlaps, so no rough bound would do.
  [[nodiscard]] G4double DistanceToIn(const G4ThreeVector& p) const override {
    return scale_ * shape_.safety(own(p), false);
  }
  [[nodiscard]] G4double DistanceToOut(const G4ThreeVector& p) const override {
    return scale_ * shape_.safety(own(p), true);
  }

  void BoundingLimits(G4ThreeVector& low, G4ThreeVector& high) const override {
    low = scale_ * vector(shape_.box()[0]);
    high = scale_ * vector(shape_.box()[1]);
  }

  G4bool CalculateExtent(EAxis axis, const G4VoxelLimits& limits,
                         const G4AffineTransform& transform, G4double& least,
                         G4double& most) const override {
    G4ThreeVector low;
    G4ThreeVector high;
    BoundingLimits(low, high);
    return G4BoundingEnvelope(low, high).CalculateExtent(axis, limits, transform, least, most);
  }

  [[nodiscard]] G4ThreeVector GetPointOnSurface() const override {
    return scale_ * vector(shape_.random_point([] { return G4QuickRand(); }));
  }

  /// The caller owns it. It is null for a solid that was saved without its faces.
  [[nodiscard]] G4Polyhedron* CreatePolyhedron() const override {
    const auto [vertices, triangles] = shape_.mesh();
    if (triangles.empty()) return nullptr;
    auto* polyhedron =
        new G4Polyhedron(static_cast<G4int>(vertices.size()), static_cast<G4int>(triangles.size()));
    for (G4int number = 0; const Solid::Vector& vertex : vertices)
      polyhedron->SetVertex(++number, scale_ * vector(vertex));
    for (G4int number = 0; const auto& [a, b, c] : triangles)
      polyhedron->SetFacet(++number, static_cast<G4int>(a + 1), static_cast<G4int>(b + 1),
                           static_cast<G4int>(c + 1));
    return polyhedron;
  }
  [[nodiscard]] G4Polyhedron* GetPolyhedron() const override {
    std::call_once(picture_->once, [this] { picture_->polyhedron.reset(CreatePolyhedron()); });
    return picture_->polyhedron.get();
  }

  G4double GetCubicVolume() override {
    return shape_.info().volume.value_or(0) * scale_ * scale_ * scale_;
  }
  G4double GetSurfaceArea() override {
    const std::optional<double> area = shape_.info().area;
    return area ? *area * scale_ * scale_ : G4VSolid::GetSurfaceArea();
  }
  [[nodiscard]] G4GeometryType GetEntityType() const override { return "tacit::Geant4Solid"; }
  [[nodiscard]] G4VSolid* Clone() const override { return new Geant4Solid(*this); }
  void DescribeYourselfTo(G4VGraphicsScene& scene) const override { scene.AddSolid(*this); }
  std::ostream& StreamInfo(std::ostream& stream) const override {
    return stream << GetName() << ": body " << shape_.info().number
                  << " of a tacit solid, with the tolerance "
                  << shape_.solid().tolerance() * scale_ / CLHEP::mm << " mm\n";
  }

 private:
  struct Picture {
    std::once_flag once;
    std::unique_ptr<G4Polyhedron> polyhedron;
  };

  explicit Geant4Solid(BodyShape shape)
      : G4VSolid(name_of(shape)),
        shape_(std::move(shape)),
        scale_(shape_.solid().millimetres() * CLHEP::mm) {}

  /// It throws before Geant4's store has the shape.
  [[nodiscard]] static std::string name_of(const BodyShape& shape) {
    if (!(shape.solid().millimetres() > 0))
      throw ArgumentError("the model names no unit; give it one with --unit or tacit::with_unit");
    const BodyInfo body = shape.info();
    return body.name.empty() ? "body " + std::to_string(body.number) : body.name;
  }
  [[nodiscard]] static G4ThreeVector vector(const Solid::Vector& v) { return {v[0], v[1], v[2]}; }
  [[nodiscard]] Solid::Vector own(const G4ThreeVector& p) const {
    return {p.x() / scale_, p.y() / scale_, p.z() / scale_};
  }

  BodyShape shape_;
  double scale_;  ///< Geant4's lengths in one of the model's
  std::shared_ptr<Picture> picture_ = std::make_shared<Picture>();
};

}  // namespace tacit
