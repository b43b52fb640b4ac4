#include "geometry/surfaces/patch.hpp"
#include "geometry/surfaces/spline.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <tuple>

namespace tacit {

std::vector<Patch> nurbs_patches(std::vector<ControlPoint> points, const Knots& u, const Knots& v) {
  const auto axis = [](const Knots& given) {
    if (given.values.size() < 2 * (std::size_t{given.degree} + 1))
      throw ArgumentError("a spline of degree d needs at least 2 (d + 1) knots");
    return SplineAxis{given.degree, given.values, {}};
  };
  std::vector<Patch> patches;
  for (SpanPatch& span : bezier_patches({axis(u), axis(v), std::move(points)}))
    patches.emplace_back(span.patch.m, span.patch.n, std::move(span.patch.points));
  return patches;
}

Patch triangle_patch(std::span<const ControlPoint> points) {
  unsigned degree = 1;
  while (std::size_t{degree + 1} * (degree + 2) < 2 * points.size()) ++degree;
  if (std::size_t{degree + 1} * (degree + 2) != 2 * points.size())
    throw ArgumentError("a triangle needs 3, 6, 10, 15, ... control points");
  const std::size_t width = degree + 1;
  std::vector<ControlPoint> net(width * width);
  for (std::size_t j = 0; j < width; points = points.subspan(width - j++)) {
    HomogeneousPatch<Rational> row;
    for (std::size_t k = 0; k < 4; ++k) {
      Net<Rational> own{static_cast<unsigned>(degree - j), 0, {}};
      for (const auto& [p, w] : points.first(width - j))
        own.values.emplace_back(k < 3 ? Rational(w * p.at(k)) : w);
      row.at(k) = own * Net<Rational>{static_cast<unsigned>(j), 0, std::vector<Rational>(j + 1, 1)};
    }
    for (std::size_t i = 0; i < width; ++i) {
      const auto [x, y, z, w] =
          std::tie(row[0].values[i], row[1].values[i], row[2].values[i], row[3].values[i]);
      if (w == 0 && (x != 0 || y != 0 || z != 0))
        throw ArgumentError("the weights of the triangle cancel in one of its rows");
      net[i * width + j] = w == 0 ? ControlPoint{{}, 0} : ControlPoint{{x / w, y / w, z / w}, w};
    }
  }
  return {degree, degree, std::move(net)};
}

Patch plane_curve(std::vector<ControlPoint> points) {
  if (points.empty() ||
      std::ranges::any_of(points, [](const ControlPoint& own) { return own.position[2] != 0; }))
    throw ArgumentError("a plane curve needs control points with z = 0");
  BezierPatch curve{static_cast<unsigned>(points.size() - 1), 0, std::move(points), true};
  check_net(curve);
  return Patch(Patch::Data{std::move(curve), std::nullopt});
}

}  // namespace tacit
