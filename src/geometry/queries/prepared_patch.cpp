#include "geometry/queries/prepared_patch.hpp"

#include "geometry/faces/trim.hpp"

namespace tacit::queries {
namespace {

constexpr double narrowest = 1.0 / 32;

bool has_safe_weights(const PatchNet& net) {
  const double sign = std::copysign(1, net.values.front()[3]);
  return std::ranges::all_of(net.values, [&](const PatchNet::Tuple& point) {
    return sign * point[3] > 1e3 * net.bounds[3].error;
  });
}

/// For each parameter, how much the derivatives change along it, as a share of their lengths.
Parameters bending_of(const PatchNet& net) {
  const unsigned m = net.m;
  const unsigned n = net.n;
  const auto at = [&](std::size_t i, std::size_t j) { return position_of(net.at(i, j)); };
  Parameters lengths{};
  Parameters curves{};
  double twist = 0;
  const auto raise = [](double& most, double factor, const Vector3& vector) {
    most = std::max(most, factor * norm(vector));
  };
  for (std::size_t i = 0; i <= m; ++i) {
    for (std::size_t j = 0; j <= n; ++j) {
      const Vector3 own = at(i, j);
      if (i >= 1) raise(lengths[0], m, own - at(i - 1, j));
      if (j >= 1) raise(lengths[1], n, own - at(i, j - 1));
      if (i >= 2) raise(curves[0], m * (m - 1), own - 2 * at(i - 1, j) + at(i - 2, j));
      if (j >= 2) raise(curves[1], n * (n - 1), own - 2 * at(i, j - 1) + at(i, j - 2));
      if (i >= 1 && j >= 1)
        raise(twist, m * n, own - at(i - 1, j) - at(i, j - 1) + at(i - 1, j - 1));
    }
  }
  const auto share = [](double part, double whole) { return whole > 0 ? part / whole : 0; };
  return {std::max(share(curves[0], lengths[0]), share(twist, lengths[1])),
          std::max(share(curves[1], lengths[1]), share(twist, lengths[0]))};
}

}  // namespace

std::vector<const ControlPoint*> side_of(const BezierPatch& patch, std::size_t side) {
  std::vector<const ControlPoint*> points;
  for (std::size_t k = 0; k <= (side < 2 ? patch.n : patch.m); ++k) {
    const std::size_t i = side < 2 ? side * patch.m : k;
    const std::size_t j = side < 2 ? k : (side - 2) * patch.n;
    points.push_back(&patch.points[i * (patch.n + 1) + j]);
  }
  return points;
}

PreparedPatch::PreparedPatch(const BezierPatch& patch) {
  const HomogeneousPatch<Rational> exact = homogeneous_form(patch);
  Rational heaviest = 0;
  for (const Rational& weight : exact[3].values)
    heaviest = std::max<Rational>(heaviest, abs(weight));
  net.m = patch.m;
  net.n = patch.n;
  net.values.resize(patch.points.size());
  for (std::size_t i = 0; i < net.values.size(); ++i) {
    for (std::size_t k = 0; k < 4; ++k)
      net.values[i][k] = Rational(exact[k].values[i] / heaviest).get_d();
  }
  net.measure();
  for (ErrorBound& bound : net.bounds) {
    bound.error = rounding_error(2, bound.magnitude) + underflow_error;
    is_covered = is_covered && bound.magnitude < 1e100;
  }
  if (!is_covered) return;
  cover(net, {0, 1, 0, 1});
  for (std::size_t side = 0; side < 4; ++side) {
    const std::vector<const ControlPoint*> points = side_of(patch, side);
    for (std::size_t k = 0; k < 3; ++k) {
      const Rational& first = points.front()->position[k];
      const bool is_level = std::ranges::all_of(
          points, [&](const ControlPoint* point) { return point->position[k] == first; });
      const double level = is_level ? first.get_d() : NAN;
      levels.at(side)[k] = std::isfinite(level) && first == level ? level : NAN;
    }
  }
}

void PreparedPatch::cover(PatchNet part, const Extent& extent) {
  constexpr double most_bending = 0.5;
  const bool is_safe = has_safe_weights(part);
  Parameters need =
      is_safe ? bending_of(part) : Parameters{1 + extent[1] - extent[0], 1 + extent[3] - extent[2]};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (part.degree(axis) == 0 || extent[2 * axis + 1] - extent[2 * axis] <= narrowest)
      need[axis] = 0;
  }
  const std::size_t axis = need[0] >= need[1] ? 0 : 1;
  if (need[axis] <= most_bending) {
    if (is_safe) add_cell(std::move(part), extent);
    is_covered = is_covered && is_safe;
    return;
  }
  std::array<PatchNet, 2> halves = part.halves(axis);
  for (const std::size_t k : {0U, 1U})
    cover(std::move(halves.at(k)), halves_of(extent, axis).at(k));
}

void PreparedPatch::add_cell(PatchNet part, const Extent& extent) {
  Bounds box;
  double lightest = part.bounds[3].magnitude;
  for (const PatchNet::Tuple& point : part.values) {
    box.add(position_of(point));
    lightest = std::min(lightest, std::abs(point[3]));
  }
  const double reach = std::max(length(box.low), length(box.high));
  double slack = 0;
  for (std::size_t k = 0; k < 4; ++k)
    slack += 2 * (k < 3 ? 1 : reach) * (part.bounds[k].error + net.value_error(k)) / lightest;
  box = box.widened(slack);
  noise = std::max(noise, slack);
  // Floater's bound on the derivative of a rational Bézier curve (1992).
  const double unevenness = part.bounds[3].magnitude / lightest;
  speed = std::max(speed, 2 * std::max(net.m, net.n) * unevenness * unevenness * box.diagonal() /
                              std::min(extent[1] - extent[0], extent[3] - extent[2]));
  for (std::size_t axis = 0; axis < 2; ++axis) part.narrow(axis, -overhang, 1 + overhang);
  cells.push_back({extent, box, std::move(part)});
}

Vector3 PreparedPatch::normal_at(const Parameters& place, const Tangents& point) const {
  const auto is_regular = [](const Tangents& own) {
    const auto& [a, b] = own.along;
    return norm(cross(a, b)) > 1e-11 * (squared(a) + squared(b));
  };
  Tangents own = point;
  for (const double share : {1e-8, 1e-5, 1e-3}) {
    if (!is_regular(own))
      own = tangents_of(net, {std::lerp(place[0], 0.47, share), std::lerp(place[1], 0.53, share)});
  }
  return is_regular(own) ? normalized(cross(own.along[0], own.along[1])) : Vector3{};
}

}  // namespace tacit::queries
