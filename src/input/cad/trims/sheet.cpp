#include "input/cad/trims/sheet.hpp"

#include "geometry/faces/nearest_point.hpp"
#include "geometry/nets/sign_change.hpp"

#include <algorithm>
#include <cmath>

namespace tacit::cad {
namespace {

/// Points that are closer than this share of a surface's size are the same.
constexpr double closure_share = 1e-6;
constexpr std::array side_shares{0.0, 0.23, 0.5, 0.81};

/// The point at a level of one parameter, and a share of the other's range.
Vector3 point_across(const Surface& surface, const Extent& rectangle, std::size_t axis,
                     double level, double share) {
  const double other = std::lerp(rectangle.at(2 - 2 * axis), rectangle.at(3 - 2 * axis), share);
  return surface.at(axis == 0 ? Parameters{level, other} : Parameters{other, level}).position;
}

/// Around the line at a level of one parameter.
Bounds box_across(const Surface& surface, const Extent& rectangle, std::size_t axis, double level) {
  Bounds box;
  for (const double share : side_shares)
    box.add(point_across(surface, rectangle, axis, level, share));
  return box;
}

/// The length of the longest of some lines at levels of one parameter, roughly.
double breadth_of(const Surface& surface, const Extent& rectangle, std::size_t axis) {
  double most = 0;
  for (const double share : side_shares) {
    const double level = std::lerp(rectangle.at(2 * axis), rectangle.at(2 * axis + 1), share);
    most = std::max(most, box_across(surface, rectangle, axis, level).diagonal());
  }
  return most;
}

/// Values of a parameter, none at the ends, with at least `count` in all and two in each span.
std::vector<double> inner_levels(const Surface& surface, const Extent& rectangle, std::size_t axis,
                                 std::size_t count) {
  double low = rectangle.at(2 * axis);
  const double high = rectangle.at(2 * axis + 1);
  const auto [spline, direction] = surface.spline_along(axis);
  std::vector<double> ends =
      spline != nullptr ? spline->knots_between(direction, low, high) : std::vector<double>();
  ends.push_back(high);
  const std::size_t steps = 2 + count / ends.size();
  std::vector<double> levels;
  for (const double end : ends) {
    for (std::size_t k = 0; k < steps; ++k)
      levels.push_back(
          std::lerp(low, end, (static_cast<double>(k) + 0.5) / static_cast<double>(steps)));
    low = end;
  }
  return levels;
}

/// Whether a surface repeats after the width of a rectangle.
bool is_one_period(const Surface& surface, const Extent& rectangle, std::size_t axis) {
  const double period = period_of(surface, axis);
  return period > 0 && rectangle.at(2 * axis + 1) - rectangle.at(2 * axis) > (1 - 1e-9) * period;
}

/// The parameters at which the profile of a surface of revolution is locally nearest to the axis.
std::vector<double> waists_of(const Surface& surface, const Extent& rectangle) {
  const auto growth = [&](double v) {
    const auto [position, along] = surface.at({0, v});
    return dot(cross(position - surface.origin(), surface.axis()), cross(along[1], surface.axis()));
  };
  std::vector<double> levels = inner_levels(surface, rectangle, 1, 128);
  if (is_one_period(surface, rectangle, 1))
    levels.push_back(levels.front() + period_of(surface, 1));
  std::vector<double> waists;
  double before = growth(levels.front());
  for (std::size_t k = 1; k < levels.size(); ++k) {
    const double after = growth(levels[k]);
    if (before < 0 && after >= 0) waists.push_back(sign_change(growth, levels[k - 1], levels[k]));
    before = after;
  }
  return waists;
}

/// The inner levels of a parameter at which the surface shrinks to a point, ascending.
std::vector<double> pinches_of(const Surface& surface, const Extent& rectangle, std::size_t axis) {
  std::vector<double> levels;
  if (surface.kind == SurfaceKind::nurbs) {
    levels = surface.nurbs.knots_between(axis, rectangle.at(2 * axis), rectangle.at(2 * axis + 1));
    if (is_one_period(surface, rectangle, axis)) levels.push_back(rectangle.at(2 * axis + 1));
  } else if (axis == 1 &&
             (surface.kind == SurfaceKind::cone || surface.kind == SurfaceKind::torus ||
              surface.kind == SurfaceKind::revolution)) {
    levels = waists_of(surface, rectangle);
  }
  const double most = levels.empty() ? 0 : closure_share * breadth_of(surface, rectangle, axis);
  std::erase_if(levels, [&](double level) {
    return !(box_across(surface, rectangle, axis, level).diagonal() < most);
  });
  return levels;
}

Extent bounded_domain(const Surface& surface, Extent domain, const Bounds& box) {
  const auto is_finite = [](double t) { return std::abs(t) < 1e50; };
  if (std::ranges::all_of(domain, is_finite)) return domain;
  // An unbounded parameter is a length, from where it is 0.
  Extent core = domain;
  std::ranges::replace_if(core, std::not_fn(is_finite), 0.0);
  double reach = 0;
  for (const double share : side_shares) {
    const Bounds line = box_across(surface, core, 0, std::lerp(core[0], core[1], share));
    reach = std::max(reach, norm(line.centre() - box.centre()) + line.diagonal() + box.diagonal());
  }
  for (std::size_t side = 0; side < 4; ++side) {
    if (!is_finite(domain.at(side)))
      domain.at(side) = core.at(side ^ 1U) + (side % 2 == 0 ? -2 : 2) * reach;
  }
  return domain;
}

}  // namespace

Sheet::Sheet(Surface surface, const Extent& rectangle)
    : surface_(std::move(surface)), rectangle_(rectangle) {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const double breadth = breadth_of(surface_, rectangle, axis);
    for (const std::size_t side : {2 * axis, 2 * axis + 1}) {
      const Bounds line = box_across(surface_, rectangle, axis, rectangle.at(side));
      if (line.diagonal() < closure_share * breadth) poles_.at(side) = line.centre();
    }
    if (poles_.at(2 * axis) || poles_.at(2 * axis + 1)) continue;
    const auto [spline, direction] = surface_.spline_along(axis);
    const std::array ends{rectangle.at(2 * axis), rectangle.at(2 * axis + 1)};
    const double most = closure_share * breadth_of(surface_, rectangle, 1 - axis);
    const auto closes = [&](double share) {
      return norm(point_across(surface_, rectangle, axis, ends[0], share) -
                  point_across(surface_, rectangle, axis, ends[1], share)) < most;
    };
    if (spline != nullptr && spline->range(direction) == ends &&
        std::ranges::all_of(side_shares, closes))
      (spline == &surface_.nurbs ? surface_.nurbs : surface_.curve.nurbs)
          .is_periodic.at(direction) = true;
    wraps_.at(axis) = is_one_period(surface_, rectangle, axis);
  }
  const std::vector<double> vs = inner_levels(surface_, rectangle, 1, 14);
  for (const double u : inner_levels(surface_, rectangle, 0, 14)) {
    for (const double v : vs) grid_.emplace_back(Parameters{u, v}, surface_.at({u, v}).position);
  }
}

bool Sheet::holds(const Extent& extent) const {
  return std::ranges::all_of(std::array{0U, 1U}, [&](std::size_t axis) {
    const double slack = 3e-3 * width(axis);  // of an edge that ends at a pole
    const double period = period_of(surface_, axis);
    const double start = extent.at(2 * axis) + slack - rectangle_.at(2 * axis);
    const double within = period > 0 ? start - period * std::floor(start / period) : start;
    return wraps(axis) || (within >= 0 && within + extent.at(2 * axis + 1) - extent.at(2 * axis) <=
                                              width(axis) + 2 * slack);
  });
}

Vector3 Sheet::periods_between(const Vector3& from, const Vector3& to) const {
  const auto along = [&](std::size_t axis) {
    return wraps(axis) ? width(axis) * std::round((to[axis] - from[axis]) / width(axis)) : 0;
  };
  return {along(0), along(1), 0};
}

bool Sheet::joins(const Vector3& a, const Vector3& b) const {
  constexpr double widest_gap = 1e-2;  // as a share of a side, all of which a seam leaves open
  for (std::size_t side = 0; side < 4; ++side) {
    const auto is_at_pole = [&](const Vector3& place) {
      return std::abs(place[side / 2] - rectangle_.at(side)) < closure_share * width(side / 2);
    };
    if (pole(side) && is_at_pole(a) && is_at_pole(b)) return true;
  }
  return std::abs(a[0] - b[0]) <= widest_gap * width(0) &&
         std::abs(a[1] - b[1]) <= widest_gap * width(1);
}

bool Sheet::closes(const Loop& loop) const {
  for (std::size_t k = 0; k < loop.size(); ++k) {
    if (!joins(ends_of(loop[k])[1], ends_of(loop[(k + 1) % loop.size()])[0])) return false;
  }
  return !loop.empty();
}

Parameters Sheet::descend_from(const Parameters& start, const Vector3& point) const {
  Extent within = rectangle_;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (!wraps(axis)) continue;
    within.at(2 * axis) = start.at(axis) - width(axis) / 2;
    within.at(2 * axis + 1) = start.at(axis) + width(axis) / 2;
  }
  return descend([this](const Parameters& place) { return surface_.at(place); }, point, start,
                 within);
}

Parameters Sheet::foot_of(const Vector3& point) const {
  constexpr std::ptrdiff_t start_count = 4;  // since a surface may come back close to itself
  std::vector<std::pair<double, Parameters>> starts;
  starts.reserve(grid_.size());
  for (const auto& [place, position] : grid_) starts.emplace_back(squared(position - point), place);
  std::ranges::partial_sort(starts, starts.begin() + start_count);
  starts.resize(start_count);
  for (auto& [away, place] : starts) {
    place = descend_from(place, point);
    away = distance(place, point);
  }
  return std::ranges::min(starts).second;
}

Parameters Sheet::foot_after(const Parameters& last, const Vector3& point, double expected) const {
  const Parameters near = descend_from(last, point);
  if (distance(near, point) <= expected) return near;
  // At a pole or a crease, the tangents of one side do not lead to the other.
  Parameters other = foot_of(point);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (wraps(axis))
      other.at(axis) = last.at(axis) + std::remainder(other.at(axis) - last.at(axis), width(axis));
  }
  return distance(other, point) < distance(near, point) / 2 ? other : near;
}

std::vector<Extent> sheets_of(const Surface& surface, const Extent& domain, const Bounds& box) {
  const Extent whole = bounded_domain(surface, domain, box);
  for (const std::size_t axis : {1U, 0U}) {
    std::vector<double> levels = pinches_of(surface, whole, axis);
    if (levels.empty()) continue;
    if (is_one_period(surface, whole, axis)) {
      levels.insert(levels.begin(), levels.back() - period_of(surface, axis));
    } else {
      levels.insert(levels.begin(), whole.at(2 * axis));
      levels.push_back(whole.at(2 * axis + 1));
    }
    std::vector<Extent> sheets(levels.size() - 1, whole);
    for (std::size_t k = 0; k < sheets.size(); ++k) {
      sheets[k].at(2 * axis) = levels[k];
      sheets[k].at(2 * axis + 1) = levels[k + 1];
    }
    return sheets;
  }
  return {whole};
}

}  // namespace tacit::cad
