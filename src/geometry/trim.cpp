#include "geometry/trim.hpp"

#include "geometry/bounds.hpp"

#include <algorithm>
#include <numbers>

namespace tacit {
namespace {

using Chain = Trim::Chain;

Parameters halfway(const Parameters& a, const Parameters& b) {
  return {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2};
}

double distance_from_chord(const Vector3& point, const Vector3& a, const Vector3& b) {
  const double size = squared(b - a);
  const double t = size > 0 ? std::clamp(dot(point - a, b - a) / size, 0.0, 1.0) : 0;
  return norm(a + t * (b - a) - point);
}

class Flattener {
 public:
  Flattener(const Face& face, const Coedge& coedge, double tolerance)
      : face_(face), coedge_(coedge), tolerance_(tolerance) {}

  Chain chain() {
    const auto [low, high] = std::minmax(coedge_.range[0], coedge_.range[1]);
    std::vector<double> stops = coedge_.curve.knots_between(0, low, high);
    stops.push_back(high);
    Sample last = at(low);
    Chain chain{{last.parameters}, coedge_.edge};
    for (const double t : stops) {
      const Sample next = at(t);
      divide(last, at((last.t + t) / 2), next, 0, chain.points);
      last = next;
    }
    if (coedge_.range[0] > coedge_.range[1]) std::ranges::reverse(chain.points);
    return chain;
  }

 private:
  struct Sample {
    double t;
    Parameters parameters;
    Vector3 position;
  };

  [[nodiscard]] Sample at(double t) const {
    const Vector3 point = coedge_.curve.at({t, 0}).position;
    return {t, {point[0], point[1]}, face_.at({point[0], point[1]}).position};
  }

  /// The curve, and the image of its chord in the parameters, must both be near its chord in space.
  void divide(const Sample& a, const Sample& middle, const Sample& b, int depth,
              std::vector<Parameters>& points) const {
    constexpr int most_depth = 18;
    const Sample first = at((a.t + middle.t) / 2);
    const Sample second = at((middle.t + b.t) / 2);
    const auto is_off = [&](const Vector3& point) {
      return distance_from_chord(point, a.position, b.position) > tolerance_;
    };
    // A loop around a long spline can hide much between five points.
    const bool is_too_long = depth < least_depth_;
    if (depth == most_depth || !(is_too_long || is_off(middle.position) || is_off(first.position) ||
                                 is_off(second.position) ||
                                 is_off(face_.at(halfway(a.parameters, b.parameters)).position)))
      return points.push_back(b.parameters);
    divide(a, first, middle, depth + 1, points);
    divide(middle, second, b, depth + 1, points);
  }

  const Face& face_;
  const Coedge& coedge_;
  double tolerance_;
  int least_depth_ = face_.surface.nurbs.poles.size() + face_.surface.curve.nurbs.poles.size() >
                                 16 &&
                             coedge_.curve.poles.size() < 8
                         ? 4
                         : 0;
};

/// Whether a side runs along u, and on to a point, but for rounding.
bool is_level(const std::array<Parameters, 2>& side, const Parameters& point) {
  const auto& [a, b] = side;
  const double rounding = 1e-15 * std::abs(a[1]);
  return std::abs(b[1] - a[1]) <= rounding && std::abs(point[1] - a[1]) <= rounding &&
         (b[0] - a[0]) * (point[0] - b[0]) > 0;
}

/// Puts the chains end to end. One is turned round only if that fits far better.
void connect(std::vector<Chain>& loop, const Extent& extent) {
  for (auto next = loop.begin() + 1; next < loop.end(); ++next) {
    const Parameters end = (next - 1)->points.back();
    const auto gap = [&](const Parameters& p) {
      return std::abs(p[0] - end[0]) / (extent[1] - extent[0]) +
             std::abs(p[1] - end[1]) / (extent[3] - extent[2]);
    };
    const auto turned_gap = [&](const Chain& chain) { return 1e-2 + gap(chain.points.back()); };
    const auto least_gap = [&](const Chain& chain) {
      return std::min(gap(chain.points.front()), turned_gap(chain));
    };
    std::iter_swap(next, std::ranges::min_element(next, loop.end(), {}, least_gap));
    if (turned_gap(*next) < gap(next->points.front())) next->turn();
  }
}

}  // namespace

void Trim::Chain::turn() {
  std::ranges::reverse(points);
  is_turned = !is_turned;
}

Trim::Trim(const Face& face, double tolerance) {
  const std::vector<Loop> whole{loop_around(face.extent)};
  const std::vector<Loop>& given = face.loops.empty() ? whole : face.loops;
  std::vector<std::vector<Chain>> loops;
  for (std::uint32_t i = 0; i < given.size(); ++i) {
    if (given[i].empty()) continue;
    std::vector<Chain>& own = loops.emplace_back();
    for (std::uint32_t k = 0; k < given[i].size(); ++k)
      own.emplace_back(Flattener(face, given[i][k], tolerance).chain()).source = {i, k};
    connect(own, face.extent);
    add_sides(own);
  }
  fill_bands();
  for (std::vector<Chain>& loop : loops) {
    const bool is_turned = !has_region_on_left(loop);
    if (is_turned) std::ranges::for_each(loop, &Chain::turn);
    for (std::size_t k = 0; k < loop.size(); ++k)
      loop[k].next = loop[(k + (is_turned ? loop.size() - 1 : 1)) % loop.size()].points.front();
    std::ranges::move(loop, std::back_inserter(chains_));
  }
}

Coedge Trim::coedge_of(const Chain& chain, const Face& face) {
  const auto [loop, place] = chain.source;
  Coedge coedge = face.loops.empty() ? loop_around(face.extent)[place] : face.loops[loop][place];
  if (chain.is_turned) std::ranges::reverse(coedge.range);
  return coedge;
}

std::vector<Coedge> Trim::path(const Face& face) const {
  std::vector<Coedge> all;
  for (const Chain& chain : chains_) {
    all.push_back(coedge_of(chain, face));
    if (chain.points.back() != chain.next)
      all.push_back(straight_coedge(chain.points.back(), chain.next));
  }
  return all;
}

void Trim::add_sides(const std::vector<Chain>& loop) {
  const std::size_t first = sides_.size();
  Parameters last = loop.back().points.back();
  for (const Chain& chain : loop) {
    for (const Parameters& point : chain.points) {
      // A circle has many chords on one line of the parameters, which would all share a band.
      if (point != last && sides_.size() > first && is_level(sides_.back(), point)) {
        sides_.back()[1] = point;
      } else if (point != last) {
        sides_.push_back({last, point});
      }
      last = point;
    }
  }
}

void Trim::fill_bands() {
  Bounds box;
  double travel = 0;
  for (const auto& [a, b] : sides_) {
    box.add(Vector3{a[0], a[1], 0});
    travel += std::abs(b[1] - a[1]);
  }
  const double height = box.high[1] - box.low[1];
  bands_.resize(1);
  if (!(height > 0 && std::isfinite(travel))) return;
  extent_ = {box.low[0], box.high[0], box.low[1], box.high[1]};
  // So many that a side is in about three of them.
  bands_.resize(1 +
                static_cast<std::size_t>(2 * static_cast<double>(sides_.size()) * height / travel));
  bands_per_unit_ = static_cast<double>(bands_.size()) / height;
  for (std::uint32_t k = 0; k < sides_.size(); ++k) {
    const auto [low, high] = std::minmax(sides_[k][0][1], sides_[k][1][1]);
    for (std::size_t band = band_of(low); band <= band_of(high); ++band) bands_[band].push_back(k);
  }
}

std::size_t Trim::band_of(double v) const {
  const double place = (v - extent_[2]) * bands_per_unit_;
  return place > 0
             ? static_cast<std::size_t>(std::min(place, static_cast<double>(bands_.size() - 1)))
             : 0;
}

/// The sides vote with their lengths, since loops may touch.
bool Trim::has_region_on_left(const std::vector<Chain>& loop) const {
  const double width = extent_[1] - extent_[0];
  const double height = extent_[3] - extent_[2];
  double votes = 0;
  for (const Chain& chain : loop) {
    for (std::size_t k = 1; k < chain.points.size(); k += 1 + chain.points.size() / 8) {
      const Parameters& a = chain.points[k - 1];
      const Parameters& b = chain.points[k];
      const double du = (b[0] - a[0]) / width;
      const double dv = (b[1] - a[1]) / height;
      const auto [u, v] = halfway(a, b);
      const bool is_inside = contains({u - 1e-5 * dv * width, v + 1e-5 * du * height});
      votes += (is_inside ? 1 : -1) * std::hypot(du, dv);
    }
  }
  return votes >= 0;
}

bool Trim::contains(const Parameters& point) const {
  bool is_inside = false;
  for (const std::uint32_t k : bands_[band_of(point[1])]) {
    const auto& [a, b] = sides_[k];
    if ((a[1] > point[1]) != (b[1] > point[1]) &&
        point[0] < a[0] + (point[1] - a[1]) / (b[1] - a[1]) * (b[0] - a[0]))
      is_inside = !is_inside;
  }
  return is_inside;
}

std::optional<Parameters> Trim::nearest_edge(const Parameters& point, const Tangents& tangents,
                                             double reach) const {
  const auto& along = tangents.along;
  const auto offset = [&](const Parameters& own) {
    return (own[0] - point[0]) * along[0] + (own[1] - point[1]) * along[1];
  };
  const double area = norm(cross(along[0], along[1]));
  const double height = area > 0 ? reach * norm(along[0]) / area : HUGE_VAL;
  std::optional<Parameters> nearest;
  for (std::size_t band = band_of(point[1] - height); band <= band_of(point[1] + height); ++band) {
    for (const std::uint32_t k : bands_[band]) {
      const auto& [a, b] = sides_[k];
      const Vector3 chord = offset(b) - offset(a);
      const double t =
          squared(chord) > 0 ? std::clamp(-dot(offset(a), chord) / squared(chord), 0.0, 1.0) : 0;
      if (const double distance = norm(offset(a) + t * chord); distance <= reach) {
        reach = distance;
        nearest = {std::lerp(a[0], b[0], t), std::lerp(a[1], b[1], t)};
      }
    }
  }
  return nearest;
}

bool Trim::meets(const Extent& rectangle) const {
  const auto [u0, u1, v0, v1] = rectangle;
  if (contains({(u0 + u1) / 2, (v0 + v1) / 2})) return true;
  const Bounds box{{u0, v0, 0}, {u1, v1, 0}};
  for (std::size_t band = band_of(v0); band <= band_of(v1); ++band) {
    for (const std::uint32_t k : bands_[band]) {
      const auto& [a, b] = sides_[k];
      double from = 0;
      double to = 1;
      if (box.clip({a[0], a[1], 0}, {b[0] - a[0], b[1] - a[1], 0}, from, to)) return true;
    }
  }
  return false;
}

std::vector<std::vector<Parameters>> Trim::lines_across(const Face& face, std::size_t axis,
                                                        double t, double tolerance) const {
  const std::size_t other = 1 - axis;
  std::vector<double> crossings;
  for (const auto& [a, b] : sides_) {
    if ((a[axis] > t) != (b[axis] > t))
      crossings.push_back(std::lerp(a[other], b[other], (t - a[axis]) / (b[axis] - a[axis])));
  }
  std::ranges::sort(crossings);
  std::vector<std::vector<Parameters>> lines;
  for (std::size_t k = 1; k < crossings.size(); k += 2) {
    const auto at = [&](double s) { return axis == 0 ? Parameters{t, s} : Parameters{s, t}; };
    lines.push_back(
        Flattener(face, straight_coedge(at(crossings[k - 1]), at(crossings[k])), tolerance)
            .chain()
            .points);
  }
  return lines;
}

double period_of(const Surface& surface, std::size_t axis) {
  if (const auto [spline, direction] = surface.spline_along(axis); spline != nullptr)
    return spline->is_periodic.at(direction)
               ? spline->range(direction)[1] - spline->range(direction)[0]
               : 0;
  const bool follows_curve =
      surface.kind == (axis == 0 ? Surface::Kind::extrusion : Surface::Kind::revolution);
  const bool is_angle = follows_curve ? surface.curve.kind == Curve::Kind::ellipse
                        : axis == 0   ? surface.kind != Surface::Kind::plane
                                      : surface.kind == Surface::Kind::torus;
  return is_angle ? 2 * std::numbers::pi : 0;
}

Coedge straight_coedge(const Parameters& from, const Parameters& to) {
  return {{{1, 0}, {{{0, 0, 1, 1}, {0, 1}}}, {{from[0], from[1], 0, 1}, {to[0], to[1], 0, 1}}, {}},
          {0, 1}};
}

Loop loop_around(const Extent& extent) {
  const auto [u0, u1, v0, v1] = extent;
  return {straight_coedge({u0, v0}, {u1, v0}), straight_coedge({u1, v0}, {u1, v1}),
          straight_coedge({u1, v1}, {u0, v1}), straight_coedge({u0, v1}, {u0, v0})};
}

double rough_size(const Face& face) {
  const auto [u0, u1, v0, v1] = face.extent;
  constexpr std::array steps{0.0, 0.3, 0.6, 1.0};
  Bounds box;
  for (const double s : steps) {
    for (const double t : steps)
      box.add(face.at({u0 + s * (u1 - u0), v0 + t * (v1 - v0)}).position);
  }
  return box.diagonal();
}

}  // namespace tacit
