#pragma once

#include "solid/layout.hpp"
#include "solid/shell.hpp"

#include <memory>

/// The polynomials that stand for faces, and those that separate faces at a smooth edge.
namespace tacit::solid {

using QuarticPtr = std::shared_ptr<const Quartic>;

/// How far a polynomial's zeros may be from a face, as a share of the tolerance.
constexpr double fit_share = 0.12;

/// A face's own polynomial, if it is a plane, a quadric or a torus in any form.
struct NaturalSurface {
  QuarticPtr polynomial;
  std::optional<Round> round;
  QuarticPtr divider;  ///< the plane between the halves of a cone so flat that they stay close
};

/// One for each face. Faces on one surface share its polynomial.
[[nodiscard]] std::vector<NaturalSurface> natural_surfaces(const Shell& shell, double tolerance);

struct LocalFit {
  Quartic polynomial;
  double error = Bounds::far;  ///< the greatest distance of the test points
};

/// The polynomial of least degree that is within `accuracy` of the test points and rises along
/// their normals, or else the nearest. It is fitted to the other points. If those are only a curve,
/// `is_ribbon` has the whole gradient follow the normals, and not just its share along them.
[[nodiscard]] LocalFit fit_locally(std::span<const SurfacePoint> points,
                                   std::span<const SurfacePoint> tests, double accuracy,
                                   bool is_ribbon = false);

}  // namespace tacit::solid
