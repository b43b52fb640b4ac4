#include "output/export/openmc/surface_table.hpp"

#include "implicit/approximate/linear_algebra.hpp"
#include "solid/polynomial/local_box.hpp"

#include <algorithm>
#include <cmath>

namespace tacit::openmc {
namespace {

using solid::Trivariate;

/// A share of a vector or of a polynomial that is only rounding.
constexpr double rounding_noise = 1e-11;
/// Curved surfaces shrink by this share of the tolerance: far above rounding, and far below any
/// face.
constexpr double tangent_clearance = 5e-7;
constexpr std::array<std::size_t, 3> square_places{4, 6, 9};

Trivariate torus_polynomial(const Primitive& torus) {
  return solid::polynomial_of(torus.implicit_form(), torus.origin());
}

/// Whether OpenMC gets exactly 0 for each direction in which the terms of degree 2 vanish: they are
/// one monomial, or squares of one sign.
bool vanishes_exactly(const Trivariate& f) {
  const auto terms = std::span(f.coefficients).subspan(4, 6);
  const auto [least, most] = std::ranges::minmax(terms);
  return std::ranges::count(terms, 0.0) == 5 ||
         (terms[1] == 0 && terms[3] == 0 && terms[4] == 0 && least * most >= 0);
}

}  // namespace

std::optional<std::size_t> axis_along(const Vector3& vector) {
  for (std::size_t k = 0; k < 3; ++k) {
    if (std::abs(vector[(k + 1) % 3]) + std::abs(vector[(k + 2) % 3]) <
        rounding_noise * std::abs(vector[k]))
      return k;
  }
  return std::nullopt;
}

std::optional<std::pair<std::size_t, double>> HalfSpace::as_wall() const {
  const Vector3 normal = polynomial.linear_part();
  const std::optional<std::size_t> axis =
      polynomial.degree == 1 ? axis_along(normal) : std::nullopt;
  if (!axis) return std::nullopt;
  return {{*axis, polynomial.origin[*axis] - polynomial.coefficients[0] / normal[*axis]}};
}

std::optional<Primitive> torus_of(const Trivariate& f) {
  // About its centre, a torus is (x² + y² + z²)² - 2 (R² + r²) (x² + y²) + 2 (R² - r²) z² + c.
  const auto term = [&](unsigned i, unsigned j, unsigned k) {
    return f.coefficients.at(Trivariate::place(i, j, k));
  };
  const double leading = term(4, 0, 0);
  if (f.degree != 4 || leading == 0) return std::nullopt;
  const Vector3 centre =
      f.origin - Vector3{term(3, 0, 0), term(0, 3, 0), term(0, 0, 3)} / (4 * leading);
  const Trivariate own = 1 / leading * f.about(centre);
  const auto [values, vectors] = eigensystem(own.quadratic_part());
  if (!(values[2] > rounding_noise * values[0] && values[0] + values[2] < 0)) return std::nullopt;
  const std::optional<std::size_t> along = axis_along(vectors[2]);
  const Vector3 axis = along ? Frame().axes.at(*along) : vectors[2];
  const Vector3 first = perpendicular_to(axis);
  const Primitive torus{SurfaceKind::torus,
                        {centre, {first, cross(axis, first), axis}},
                        std::sqrt(values[2] - values[0]) / 2,
                        std::sqrt(-values[0] - values[2]) / 2};
  const solid::LocalBox box(centre, {torus.radius, torus.radius, torus.radius});
  const double error = box.range(combination(1, own, -1, torus_polynomial(torus))).size();
  return error < 100 * rounding_noise * std::pow(torus.radius, 4) ? std::optional(torus)
                                                                  : std::nullopt;
}

SurfaceTable::SurfaceTable(const Bounds& box, double tolerance)
    : centre_(box.centre()),
      size_(box.diagonal()),
      tolerance_(tolerance),
      least_bend_(std::min(tolerance / 200, 1e-7 * size_) / (size_ * size_)) {}

/// OpenMC solves a t² + 2 k t + c = 0 by the school formula, unless a is exactly 0. That loses
/// about 1e-16 k / a of the root. So along the directions that a model or a beam singles out, a
/// must be exactly 0 or else far above rounding. For a gradient of length 1 at the origin.
Trivariate SurfaceTable::conditioned(Trivariate f) const {
  std::array<double, 35>& c = f.coefficients;
  for (std::size_t t = 1; t < Trivariate::term_count(2); ++t) {
    if (std::abs(c.at(t)) < (t < 4 ? rounding_noise : least_bend_)) c.at(t) = 0;
  }
  if (f.quadratic_part() == Matrix3{}) f.degree = 1;
  if (f.degree == 1 || vanishes_exactly(f)) return f;

  // Along the axis of a cylinder k vanishes too, and the roots that rounding makes are far away.
  const auto [values, vectors] = eigensystem(f.quadratic_part());
  bool is_harmless = values[0] > -least_bend_ || values[2] < least_bend_;
  Vector3 to_centre{};
  for (std::size_t k = 0; k < 3; ++k) {
    const double slope = dot(f.linear_part(), vectors.at(k));
    if (std::abs(values[k]) < least_bend_ && std::abs(slope) > rounding_noise) is_harmless = false;
    if (std::abs(slope) < 2 * size_ * std::abs(values[k]))
      to_centre = to_centre - slope / (2 * values[k]) * vectors.at(k);
  }
  if (is_harmless) return f;
  // A little of a sphere turns the asymptotes away from those directions, and keeps a cone's apex.
  Trivariate sphere{2, f.origin + to_centre, {}};
  for (const std::size_t t : square_places) sphere.coefficients.at(t) = least_bend_ / 2;
  return combination(1, f, 1, sphere.about(f.origin));
}

/// OpenMC takes a double root for one crossing, and is then on the wrong side. Beams at round
/// numbers touch a model's quadrics, or pass through an apex, so each quadric moves a little.
Trivariate SurfaceTable::without_double_roots(Trivariate f) const {
  if (f.degree == 1) return f;
  const auto [values, vectors] = eigensystem(f.quadratic_part());
  double at_centre = f.coefficients[0];
  double axial_slope = 0;  // of a paraboloid
  for (std::size_t k = 0; k < 3; ++k) {
    const double slope = dot(f.linear_part(), vectors.at(k));
    if (std::abs(values[k]) < 2 * least_bend_)
      axial_slope = std::hypot(axial_slope, slope);
    else
      at_centre -= slope * slope / (4 * values[k]);
  }
  // A cone becomes a hyperboloid of two sheets, whose tips are this far from the apex.
  const double gap = 0.2 * tolerance_;
  const double lift = -gap * gap * values[values[1] > 0 ? 0 : 2];
  const bool is_cone = values[0] < 0 && values[2] > 0 && axial_slope == 0 &&
                       std::abs(at_centre) < std::abs(lift) / 2;
  const double slope =
      axial_slope + 2 * std::sqrt(std::abs(at_centre) * std::max(-values[0], values[2]));
  f.coefficients[0] += is_cone ? lift : tangent_clearance * tolerance_ * slope;
  return f;
}

std::optional<HalfSpace> SurfaceTable::surface_for(const Trivariate& f,
                                                   const Vector3& anchor) const {
  if (std::optional<Primitive> torus = torus_of(f)) {
    // A horn torus, whose radii are equal, gets a hole that is wide enough to part its roots.
    constexpr double least_hole = 0.02;
    torus->second = std::min(torus->second - tangent_clearance * tolerance_,
                             torus->radius - least_hole * tolerance_);
    return {{torus_polynomial(*torus), torus}};
  }
  if (f.degree > 2) return std::nullopt;
  // With a gradient of about 1, a value is a distance, as OpenMC's test for coincidence assumes.
  const Trivariate local = f.about(anchor);
  const Vector3 gradient = local.linear_part();
  if (!(norm(gradient) > 0)) return std::nullopt;
  // A sphere or a cylinder is to be negative inside.
  const double trace = local.coefficients[4] + local.coefficients[6] + local.coefficients[9];
  const HalfSpace surface{
      without_double_roots(conditioned((trace < 0 ? -1 : 1) / norm(gradient) * local))};
  const auto wall = surface.as_wall();
  return wall ? HalfSpace{solid::wall_at(wall->first, wall->second)} : surface;
}

std::vector<double> SurfaceTable::signature_of(const HalfSpace& surface) const {
  std::vector<double> numbers;
  if (const std::optional<Primitive>& torus = surface.torus) {
    const Vector3 offset = (torus->origin() - centre_) / size_;
    numbers = {torus->radius / size_, torus->second / size_};
    for (std::size_t k = 0; k < 3; ++k)
      numbers.insert(numbers.end(), {offset[k], torus->axis()[k]});
    return numbers;
  }
  numbers = surface.polynomial.about(centre_).in_units_of(size_);
  const double largest =
      std::abs(std::ranges::max(numbers, {}, [](double x) { return std::abs(x); }));
  const double leading =
      *std::ranges::find_if(numbers, [&](double x) { return std::abs(x) >= 0.37 * largest; });
  for (double& x : numbers) x /= leading;
  return numbers;
}

int SurfaceTable::add(const HalfSpace& surface) {
  constexpr double closeness = 1e-13;
  std::vector<double> numbers = signature_of(surface);
  double key = 0;
  for (const double x : numbers) key = 0.83 * key + x;
  const auto is_close = [](double a, double b) { return std::abs(a - b) <= closeness; };
  for (auto other = known_.lower_bound(key - 6 * closeness);
       other != known_.end() && other->first <= key + 6 * closeness; ++other) {
    if (std::ranges::equal(numbers, other->second.first, is_close)) return other->second.second;
  }
  entries_.push_back(surface);
  const auto number = static_cast<int>(entries_.size());
  known_.emplace(key, std::pair(std::move(numbers), number));
  return number;
}

}  // namespace tacit::openmc
