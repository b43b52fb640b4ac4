#include "solid/explorer.hpp"

#include <bit>

namespace tacit::solid {

Explorer::Explorer(const Region& region, const std::vector<QuarticPtr>& polynomials,
                   const Setting& setting)
    : region_(region), polynomials_(polynomials), setting_(setting) {}

Signs Explorer::signs_at(const Vector3& point) const {
  Signs signs = 0;
  for (std::size_t k = 0; k < polynomials_.size(); ++k)
    signs |= polynomials_[k]->at(point) > 0 ? 1U << k : 0;
  return signs;
}

std::size_t Explorer::place_of(const FacePart& part) const {
  return static_cast<std::size_t>(std::ranges::find(polynomials_, part.polynomial) -
                                  polynomials_.begin());
}

double Explorer::distance_to_others(const Vector3& point, std::size_t own,
                                    std::size_t first) const {
  double least = Bounds::far;
  for (std::size_t k = first; k < polynomials_.size(); ++k) {
    if (k == own) continue;
    Vector3 gradient;
    const double value = polynomials_[k]->at(point, gradient);
    least = std::min(least, std::abs(value) / norm(gradient));
  }
  return least;
}

void Explorer::draw(const Vector3& through, const Vector3& direction, double half_length,
                    Found& found, Random& random) const {
  double from = -half_length;
  double to = half_length;
  if (!region_.reach.clip(through, direction, from, to)) return;
  std::vector<double> stops{from, to};
  for (const QuarticPtr& f : polynomials_) {
    const Roots roots = f->roots(through, direction, from, to);
    stops.insert(stops.end(), roots.at.begin(), roots.at.begin() + roots.count);
  }
  std::ranges::sort(stops);
  for (std::size_t k = 1; k < stops.size(); ++k) {
    const Vector3 point =
        through + std::lerp(stops[k - 1], stops[k], 0.05 + 0.9 * random.uniform()) * direction;
    found[signs_at(point)].push_back(point);
  }
}

/// From 3 tolerances to the size of the region, evenly over the orders of magnitude.
double Explorer::random_length(double share) const {
  const double shortest = 3 * setting_.tolerance;
  return shortest * std::pow(std::max(1.0, region_.size / shortest), share);
}

Vector3 Explorer::point_on_edge(Random& random) const {
  const Segment& segment =
      setting_.shell.segments()[region_.segments[random.below(region_.segments.size())]];
  return random.below(2) == 0 ? segment.nearest_to(random_point(region_.reach, random))
                              : segment.at(random.uniform());
}

void Explorer::draw_past(const Vector3& anchor, Found& found, Random& random) const {
  for (int line = 0; line < 2; ++line) {
    const double length = random_length(1 - (line == 0 ? 1 : 0.3) * random.uniform());
    const Vector3 through = anchor + 0.4 * length * random_direction(random);
    draw(through, random_direction(random), length, found, random);
  }
}

std::optional<Vector3> Explorer::common_zero(std::span<const std::size_t> which, Random& random,
                                             std::optional<unsigned> wall) const {
  Vector3 point = random_point(region_.reach, random);
  Vector3 held{};
  if (wall) {
    point[*wall / 2] = region_.corner[*wall / 2] + region_.size * (*wall % 2);
    held[*wall / 2] = 1;
  }
  const Bounds room = region_.reach.widened(region_.size);
  for (int count = 0; count < 30 && room.contains(point); ++count) {
    // The shortest step that zeroes each linear part, by Gram and Schmidt.
    Matrix3 across{};
    Vector3 step{};
    for (std::size_t k = 0; k < which.size(); ++k) {
      Vector3 gradient;
      const double value = polynomials_[which[k]]->at(point, gradient);
      Vector3 rest = gradient - dot(gradient, held) * held;
      for (std::size_t j = 0; j < k; ++j) rest = rest - dot(rest, across.at(j)) * across.at(j);
      if (!(squared(rest) > 1e-14 * squared(gradient))) return std::nullopt;
      across.at(k) = 1 / norm(rest) * rest;
      step = step - (value + dot(gradient, step)) / norm(rest) * across.at(k);
    }
    point = point + step;
    if (norm(step) < 0.1 * setting_.tolerance)
      return region_.reach.contains(point) ? std::optional(point) : std::nullopt;
  }
  return std::nullopt;
}

Explorer::Found Explorer::explore(Random& random) const {
  Found found;
  const auto visit = [&](std::initializer_list<std::size_t> which, int times) {
    for (int k = 0; k < times; ++k) {
      if (const auto zero = common_zero({which.begin(), which.end()}, random))
        draw_past(*zero, found, random);
    }
  };
  for (std::size_t a = 0; a < polynomials_.size(); ++a) {
    visit({a}, 8);
    for (std::size_t b = 0; b < a; ++b) {
      visit({a, b}, 4);
      for (std::size_t c = 0; c < b; ++c) visit({a, b, c}, 3);
    }
  }
  const Bounds& box = region_.reach;
  for (unsigned k = 0; k < 12; ++k) {  // along the edges of the region, just inside
    Vector3 through = box.centre();
    Vector3 direction{};
    direction[k / 4] = 1;
    for (const unsigned other : {1U, 2U})
      through[(k / 4 + other) % 3] +=
          ((k & other) != 0 ? 0.49 : -0.49) * (box.high[0] - box.low[0]);
    draw(through, direction, box.diagonal(), found, random);
  }
  for (std::size_t k = 0; !region_.segments.empty() && k < 4 * polynomials_.size(); ++k)
    draw_past(point_on_edge(random), found, random);
  return found;
}

Explorer::Found Explorer::explore_to_walls(Random& random) const {
  Found found = explore(random);
  const auto visit = [&](std::initializer_list<std::size_t> which) {
    for (unsigned wall = 0; wall < 6; ++wall) {
      if (const auto zero = common_zero({which.begin(), which.end()}, random, wall))
        draw_past(*zero, found, random);
    }
  };
  for (std::size_t a = 0; a < polynomials_.size(); ++a) {
    visit({a});
    for (std::size_t b = 0; b < a; ++b) visit({a, b});
  }
  constexpr unsigned side = 4;  // of a lattice of lines, whose outer ones lie in the walls
  for (unsigned k = 0; k < 3 * side * side; ++k) {
    const unsigned axis = k % 3;
    Vector3 through = region_.cube().centre();
    Vector3 direction{};
    direction[axis] = 1;
    for (const auto& [other, step] :
         {std::pair(axis + 1, k / 3 % side), {axis + 2, k / 3 / side}}) {
      const double shift = step % (side - 1) == 0 ? 0 : random.uniform() - 0.5;
      through[other % 3] = region_.corner[other % 3] + region_.size * (step + shift) / (side - 1);
    }
    draw(through, direction, region_.size, found, random);
  }
  return found;
}

void Explorer::add_meetings(std::span<const std::size_t> which, std::vector<Meeting>& found,
                            Random& random) const {
  Signs vanishing = 0;
  bool is_flat = true;
  for (const std::size_t k : which) {
    vanishing |= 1U << k;
    is_flat = is_flat && polynomials_[k]->degree == 1;
  }
  const Bounds cube = region_.cube().widened(0.01 * setting_.tolerance);
  const std::size_t first = found.size();
  const auto add = [&](const std::optional<Vector3>& point) {
    const auto is_same = [&](const Meeting& other) {
      return norm(other.point - *point) < 0.1 * setting_.tolerance;
    };
    if (point && cube.contains(*point) &&
        std::ranges::none_of(std::span(found).subspan(first), is_same))
      found.push_back({*point, vanishing});
  };
  for (unsigned k = 0; which.size() == 1 && k < 12; ++k) {  // on the cube's edges
    const std::size_t axis = k / 4;
    const Vector3 direction = Frame().axes.at(axis);
    const Vector3 start = child_corner(region_.corner, 2 * region_.size,
                                       (k & 1) << (axis + 1) % 3 | (k >> 1 & 1) << (axis + 2) % 3);
    const Roots roots = polynomials_[which[0]]->roots(start, direction, 0, region_.size);
    for (const double t : std::span(roots.at).first(roots.count)) add(start + t * direction);
  }
  // Curved surfaces can meet several times.
  for (int tries = is_flat || which.size() == 1 ? 1 : 3; tries > 0; --tries) {
    add(common_zero(which, random));
    for (unsigned wall = 0; which.size() < 3 && wall < 6; ++wall)
      add(common_zero(which, random, wall));
  }
}

std::vector<Explorer::Meeting> Explorer::meetings(Signs among, Signs held, Random& random) const {
  std::vector<Meeting> found;
  for (Signs subset = among | held; subset != 0; subset = (subset - 1) & (among | held)) {
    if (std::popcount(subset) > 3 || (subset & held) != held) continue;
    std::vector<std::size_t> which;
    for (Signs rest = subset; rest != 0; rest &= rest - 1)
      which.push_back(static_cast<std::size_t>(std::countr_zero(rest)));
    add_meetings(which, found, random);
  }
  return found;
}

std::vector<Explorer::Meeting> Explorer::halfway_between(std::span<const Meeting> corners) const {
  std::vector<Meeting> found;
  for (const Meeting& corner : corners) {
    for (std::size_t k = 0; k < polynomials_.size() && std::popcount(corner.vanishing) > 1; ++k) {
      if ((corner.vanishing >> k & 1) == 0) continue;
      const auto distance = [&](const Meeting& other) {
        const double apart = norm(other.point - corner.point);
        return (other.vanishing & corner.vanishing) == 1U << k && apart > 1.5 * setting_.tolerance
                   ? apart
                   : Bounds::far;
      };
      const Meeting& other = *std::ranges::min_element(corners, {}, distance);
      Vector3 middle = 0.5 * (corner.point + other.point);
      Vector3 gradient;
      if (distance(other) < region_.size / 4 &&
          polynomials_[k]->project(middle, gradient, setting_.tolerance / 10) &&
          region_.cube().contains(middle))
        found.push_back({middle, 1U << k});
    }
  }
  return found;
}

std::vector<Explorer::Meeting> Explorer::zeros_around(const Vector3& point, std::size_t which,
                                                      Random& random) const {
  constexpr int count = 48;
  const Bounds cube = region_.cube();
  std::vector<Meeting> found;
  for (int k = 0; k < count; ++k) {
    const double share = static_cast<double>(k) / count;
    Vector3 zero = point + 0.6 * random_length(share * share) * random_direction(random);
    // What falls outside comes to lie on a wall, where a part that the wall cuts off is widest.
    for (std::size_t j = 0; j < 3; ++j) zero[j] = std::clamp(zero[j], cube.low[j], cube.high[j]);
    Vector3 gradient;
    if (polynomials_[which]->project(zero, gradient, setting_.tolerance / 10) &&
        region_.reach.contains(zero))
      found.push_back({zero, 1U << which});
  }
  return found;
}

std::vector<Signs> Explorer::signs_around(const Meeting& meeting) const {
  const Signs others = signs_at(meeting.point) & ~meeting.vanishing;
  std::vector<Signs> all{others};
  for (Signs some = meeting.vanishing; some != 0; some = (some - 1) & meeting.vanishing)
    all.push_back(others | some);
  return all;
}

bool Explorer::is_clear(const Vector3& from, const Vector3& to) const {
  return std::ranges::all_of(polynomials_, [&](const QuarticPtr& f) {
    return f->roots(from, to - from, 0, 1).count == 0;
  });
}

}  // namespace tacit::solid
