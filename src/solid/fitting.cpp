#include "solid/fitting.hpp"

#include "approximate/least_squares.hpp"
#include "approximate/primitive.hpp"

namespace tacit::solid {
namespace {

using Kind = Primitive::Kind;
using Points = std::vector<SurfacePoint>;

/// A grid on each facet, and so past the trim.
Points points_on(const ShellFace& face) {
  const double each = std::sqrt(200 / static_cast<double>(face.facets().size()));
  const int steps = std::max(2, static_cast<int>(each));
  Points points;
  for (const Facet& facet : face.facets()) {
    for (int k = 0; k < (steps + 1) * (steps + 1); ++k) {
      const auto share = [&](int i) { return (i + 0.02) / (steps + 0.04); };
      points.push_back(face.at(facet.at(share(k / (steps + 1)), share(k % (steps + 1)))));
    }
  }
  return points;
}

Quartic polynomial_of(const Primitive& shape, const Vector3& origin) {
  const auto linear = [&](const Vector3& along, double more = 0) {
    return Quartic{
        1, origin, {dot(origin - shape.origin, along) + more, along[0], along[1], along[2]}};
  };
  const auto sum = [](const Quartic& a, const Quartic& b) { return combination(1, a, 1, b); };
  const std::array p{linear({1, 0, 0}), linear({0, 1, 0}), linear({0, 0, 1})};
  const Quartic one = linear({}, 1);
  const Quartic height = linear(normalized(shape.axis));
  const Quartic reach2 = sum(sum(p[0] * p[0], p[1] * p[1]), p[2] * p[2]);
  const Quartic out2 = combination(1, reach2, -1, height * height);
  const double radius2 = shape.radius * shape.radius;
  const double second2 = shape.second * shape.second;
  if (shape.kind == Kind::plane) return height;
  if (shape.kind == Kind::sphere) return combination(1, reach2, -radius2, one);
  if (shape.kind == Kind::cylinder) return combination(1, out2, -radius2, one);
  if (shape.kind == Kind::cone) return combination(1, out2, -second2, height * height);
  if (shape.kind == Kind::torus) {
    const Quartic inner = combination(1, reach2, radius2 - second2, one);
    return combination(1, inner * inner, -4 * radius2, out2);
  }
  const std::array<double, 10>& c = shape.coefficients;
  return sum(sum(p[0] * linear({c[0], c[3], c[4]}, c[6]), p[1] * linear({0, c[1], c[5]}, c[7])),
             combination(1, p[2] * linear({0, 0, c[2]}, c[8]), c[9], one));
}

std::optional<Round> round_of(const Primitive& shape, const Vector3& on_face) {
  const Vector3 axis = normalized(shape.axis);
  const double height = dot(on_face - shape.origin, axis);
  switch (shape.kind) {
    case Kind::plane:
      return Round{Round::Kind::plane, shape.origin, axis};
    case Kind::cylinder:
      return Round{Round::Kind::cone, shape.origin, axis, shape.radius};
    case Kind::cone:
      return Round{Round::Kind::cone, shape.origin, axis, 0, std::copysign(shape.second, height)};
    case Kind::sphere:
      return Round{Round::Kind::torus, shape.origin, axis, 0, shape.radius};
    case Kind::torus:
      return Round{Round::Kind::torus, shape.origin, axis, shape.radius, shape.second};
    case Kind::quadric:
      break;
  }
  return std::nullopt;
}

QuarticPtr divider_of(Primitive shape) {
  constexpr double least_slope = 10;
  if (shape.kind != Kind::cone || std::abs(shape.second) < least_slope) return nullptr;
  shape.kind = Kind::plane;
  return std::make_shared<Quartic>(polynomial_of(shape, shape.origin));
}

/// Whether f has another sheet close beside much of a face, as a quadric through a nearly flat one
/// may, or a torus that is almost a sphere. Only a great many small cells could keep the two apart.
bool has_close_sheet(const Quartic& f, const ShellFace& face, const Points& points) {
  double area = 0;
  for (const Facet& facet : face.facets()) area += facet.lengths[0] * facet.lengths[1];
  const double reach = 0.05 * area / face.box().diagonal();
  const auto is_doubled = [&](const SurfacePoint& point) {
    return f.roots(point.position, point.normal, -reach, reach).count != 1;
  };
  return 4 * std::ranges::count_if(points, is_doubled) > std::ssize(points);
}

/// The greatest distance, or infinity unless the gradient keeps to one side of the surface.
double error_of(const Quartic& f, std::span<const SurfacePoint> points, double least_slope_share) {
  double most = 0;
  Bounds slopes;
  for (const auto& [position, normal] : points) {
    Vector3 gradient;
    const double value = f.at(position, gradient);
    const double distance = std::abs(value) / norm(gradient);
    if (!(distance < Bounds::far)) return Bounds::far;
    most = std::max(most, distance);
    if (normal != Vector3{}) slopes.add(Vector3{dot(gradient, normal), 0, 0});
  }
  const auto [low, high] = std::minmax({std::abs(slopes.low[0]), std::abs(slopes.high[0])});
  return slopes.low[0] * slopes.high[0] > 0 && low >= least_slope_share * high ? most : Bounds::far;
}

}  // namespace

std::vector<NaturalSurface> natural_surfaces(const Shell& shell, double tolerance) {
  const double accuracy = fit_share * tolerance / 2;
  std::vector<NaturalSurface> surfaces;
  std::vector<std::pair<Primitive, QuarticPtr>> known;
  for (const ShellFace& face : shell.faces()) {
    NaturalSurface& own = surfaces.emplace_back();
    const Points points = points_on(face);
    const Vector3 on_face = points[points.size() / 2].position;
    std::optional<Primitive> shape =
        recognize(points, std::min(accuracy, 1e-7 * face.box().diagonal()));
    if (!shape) shape = recognize(points, accuracy);
    const auto same = std::ranges::find_if(known, [&](const auto& other) {
      return shape && other.first.kind == shape->kind &&
             other.first.error(points, accuracy) <= accuracy;
    });
    if (!shape) continue;
    const QuarticPtr f = same != known.end()
                             ? same->second
                             : std::make_shared<Quartic>(polynomial_of(*shape, on_face));
    if (error_of(*f, points, 0) > 2 * accuracy) continue;
    const bool is_spindle = shape->kind == Kind::torus && shape->radius < shape->second;
    if ((shape->kind == Kind::quadric || is_spindle) && has_close_sheet(*f, face, points)) continue;
    if (same == known.end()) known.emplace_back(*shape, f);
    own = {f, round_of(*shape, on_face), divider_of(*shape)};
  }
  return surfaces;
}

LocalFit fit_locally(std::span<const SurfacePoint> points, std::span<const SurfacePoint> tests,
                     double accuracy, bool is_ribbon) {
  // In these units a value of `accuracy` costs 1. A slope that is off by 1 costs little, and a
  // large coefficient, which would bring other sheets near, still less.
  constexpr double slope_weight = 0.1;
  constexpr double ridge_weight = 0.01;
  Bounds box;
  for (const SurfacePoint& point : points) box.add(point.position);
  const double size = box.diagonal() / 2 + accuracy;
  LeastSquares problem(Quartic::term_count(Quartic::most_degree));
  std::array<double, 35> values{};

  for (const auto& [position, normal] : points) {
    const Vector3 p = 1 / size * (position - box.centre());
    const auto powers = [](double t) {
      return std::array{0.0, 1.0, t, t * t, t * t * t, t * t * t * t};
    };
    const std::array x = powers(p[0]);
    const std::array y = powers(p[1]);
    const std::array z = powers(p[2]);
    std::array<Vector3, 35> gradients{};
    for_each_term(Quartic::most_degree, [&](std::size_t t, unsigned i, unsigned j, unsigned k) {
      values[t] = size / accuracy * x[i + 1] * y[j + 1] * z[k + 1];
      gradients[t] = {i * x[i] * y[j + 1] * z[k + 1], j * x[i + 1] * y[j] * z[k + 1],
                      k * x[i + 1] * y[j + 1] * z[k]};
    });
    problem.add_row(values, 0);
    const Matrix3 directions = is_ribbon ? Frame().axes : Matrix3{normal};
    for (const Vector3& along : std::span(directions).first(is_ribbon ? 3 : 1)) {
      for (std::size_t t = 0; t < values.size(); ++t)
        values[t] = slope_weight * dot(along, gradients[t]);
      problem.add_row(values, slope_weight * dot(along, normal));
    }
  }
  for (std::size_t t = 0; t < values.size(); ++t) {
    values.fill(0);
    values[t] = t < 4 ? 1e-6 : ridge_weight;
    problem.add_row(values, 0);
  }
  problem.factor();
  LocalFit best;
  for (std::uint8_t degree = 1; degree <= Quartic::most_degree && best.error > accuracy; ++degree) {
    const std::vector<double> solution = problem.solve(Quartic::term_count(degree));
    Quartic f{degree, box.centre(), {}};
    for_each_term(degree, [&](std::size_t t, unsigned i, unsigned j, unsigned k) {
      f.coefficients[t] = solution[t] * size;
      for (unsigned power = 0; power < i + j + k; ++power) f.coefficients[t] /= size;
    });
    const double error =
        std::max(tests.empty() ? 0 : error_of(f, tests, 0.3), error_of(f, points, 0.3));
    if (error < best.error) best = {f, error};
  }
  return best;
}

}  // namespace tacit::solid
