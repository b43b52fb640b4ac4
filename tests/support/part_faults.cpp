#include "support/generated_part.hpp"

#include "geometry/faces/trim.hpp"
#include "solid/rules/builder.hpp"
#include "support/random_geometry.hpp"

#include <tacit/errors.hpp>
#include <tacit/solid.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <optional>

namespace tacit::testing {
namespace {

/// In jitters, the radius of a tube that holds the gaps at a vertex.
constexpr double gap_room = 6;

/// What a ray meets, by sphere tracing on the closed form.
struct Trace {
  std::vector<double> crossings;
  std::vector<std::pair<double, double>> samples;  ///< distances along it, and from the boundary
};

class Examiner {
 public:
  Examiner(const GeneratedPart& part, const Solid& solid)
      : part_(part), solid_(solid), tolerance_(solid.tolerance() + gap_room * part.jitter) {}

  std::vector<std::string> run(int point_count) {
    place_ = "the whole";
    expect("tolerance", part_.tolerance == 0 || solid_.tolerance() == part_.tolerance,
           solid_.tolerance(), part_.tolerance);
    expect("bodies", solid_.body_count() == 1, solid_.body_count(), 1);
    expect("proved bodies", solid_.proved_count() == 1, solid_.proved_count(), 1);
    const double room =
        1e-6 * part_.volume + gap_room * part_.jitter * solid_.bodies().front().area.value_or(0);
    expect("volume", std::abs(solid_.volume() - part_.volume) < room, solid_.volume(),
           part_.volume);
    for (int k = 0; k < point_count; ++k) {
      const Vector3 point = next_point();
      try_point(point);
      if (k % 4 != 0) continue;
      const Vector3 way = k % 8 == 0 ? next_point() - point : random_direction(random_);
      try_ray(point, normalized(way));
    }
    std::vector<std::string> faults;
    for (const auto& [what, fault] : faults_) faults.push_back(fault);
    return faults;
  }

 private:
  void expect(const std::string& what, bool holds, const auto& found, const auto& wanted) {
    if (!holds)
      faults_.try_emplace(what, fmt::format("{}: {} for {}, with T = {:.3g}, at {}", what, found,
                                            wanted, tolerance_, place_));
  }

  /// Near a vertex, an edge or a face, at any range from within the tolerance to far away.
  Vector3 next_point() {
    const Face& face = part_.faces[random_.below(part_.faces.size())];
    const Loop& loop = face.loops[random_.below(face.loops.size())];
    const Coedge& coedge = loop[random_.below(loop.size())];
    const std::uint64_t near = random_.below(4);
    const double share = near == 0 ? 0 : random_.uniform();
    Parameters place = parameters_at(coedge, std::lerp(coedge.range[0], coedge.range[1], share));
    for (std::size_t k = 0; near > 1 && k < 2; ++k)
      place.at(k) = std::lerp(face.extent.at(2 * k), face.extent.at(2 * k + 1), random_.uniform());
    const double most = (random_.below(8) == 0 ? 1000 : 1) * part_.size;
    const double range = random_size(std::min(tolerance_, 1e-4 * part_.size) / 2, most, random_);
    return face.at(place).position + range * random_direction(random_);
  }

  void try_point(const Vector3& point) {
    place_ = fmt::format("{}", fmt::join(point, " "));
    const double truth = part_.distance(point);
    const bool is_clear = std::abs(truth) > tolerance_;
    expect("side", !is_clear || solid_.contains(point) == (truth < 0), solid_.contains(point),
           truth);
    // Within the tolerance the sign may be either.
    const auto agrees = [&](double found) {
      return std::abs(is_clear ? found - truth : std::abs(found) - std::abs(truth)) <= tolerance_;
    };
    const double distance = solid_.distance(point).distance;
    expect("distance", agrees(distance), distance, truth);
    const Solid::Closest closest = solid_.closest(point);
    const Vector3 foot{closest.point};
    expect("distance of closest", agrees(closest.distance), closest.distance, truth);
    expect("way to closest", agrees(std::copysign(norm(foot - point), truth)), norm(foot - point),
           truth);
    expect("height of closest", std::abs(part_.distance(foot)) <= tolerance_, part_.distance(foot),
           0);
    const double safety = solid_.safety(point);
    expect("safety",
           safety <= std::abs(truth) + tolerance_ && 2 * safety >= std::abs(truth) - 2 * tolerance_,
           safety, truth);
  }

  /// Nothing, for a ray that runs close along a face.
  [[nodiscard]] std::optional<Trace> trace(const Vector3& origin, const Vector3& way) const {
    constexpr std::size_t most_steps = 2000;
    const double least_step = std::min(tolerance_ / 2, 2e-6 * part_.size);
    const auto height = [&](double t) { return part_.distance(origin + t * way); };
    const Vector3 anchor = edge_point(part_.faces[0], part_.faces[0].loops[0][0], 0).position;
    const double end = norm(origin - anchor) + 4 * part_.size;
    Trace found{{}, {{0, height(0)}}};
    while (found.samples.back().first < end) {
      if (found.samples.size() == most_steps) return std::nullopt;
      const auto [last, before] = found.samples.back();
      const double t = last + std::max(std::abs(before), least_step);
      const double after = found.samples.emplace_back(t, height(t)).second;
      if ((before < 0) != (after < 0))
        found.crossings.push_back(std::lerp(last, t, before / (before - after)));
    }
    return found;
  }

  /// Whether rays that are shifted by a few tolerances cross as often, and about as soon.
  [[nodiscard]] bool is_stable(const Vector3& origin, const Vector3& way, const Trace& own) const {
    const Vector3 x = 3 * tolerance_ * perpendicular_to(way);
    const auto is_near = [&](double a, double b) { return std::abs(a - b) < 30 * tolerance_; };
    // Where it passes within the tolerance of the boundary, a ray may be found to cross.
    const auto is_near_miss = [&](const std::pair<double, double>& sample) {
      return std::abs(sample.second) <= tolerance_ &&
             std::ranges::none_of(own.crossings,
                                  [&](double t) { return is_near(t, sample.first); });
    };
    return std::abs(own.samples[0].second) > tolerance_ &&
           std::ranges::none_of(own.samples, is_near_miss) &&
           std::ranges::all_of(
               std::array{x, -x, cross(way, x), cross(x, way)}, [&](const Vector3& shift) {
                 const std::optional<Trace> other = trace(origin + shift, way);
                 return other && std::ranges::equal(own.crossings, other->crossings, is_near);
               });
  }

  /// Crossings that were found up to `reach`, from a side. Each is on the boundary, and wherever
  /// the ray is clear of that, it is on the side that they say.
  void try_crossings(const std::string& query, const Solid::Ray& ray, const Trace& truth,
                     bool starts_inside, std::span<const double> found, double reach) {
    for (const double t : found) {
      const double height = part_.distance(Vector3{ray.origin} + t * Vector3{ray.direction});
      expect(query + ", height of a crossing", std::abs(height) <= tolerance_, height, 0);
    }
    for (const auto& [t, height] : truth.samples) {
      if (t >= reach || std::abs(height) <= tolerance_) continue;
      const bool is_odd = (std::ranges::upper_bound(found, t) - found.begin()) % 2 == 1;
      expect(query + ", crossings before a point", (is_odd != starts_inside) == (height < 0),
             fmt::format("[{}]", fmt::join(found, " ")),
             fmt::format("[{}]", fmt::join(truth.crossings, " ")));
    }
  }

  void try_first(const std::string& query, const Solid::Ray& ray, const Trace& truth, bool is_firm,
                 double distance, const Vector3& normal) {
    const bool starts_inside = truth.samples[0].second < 0;
    const bool hits = std::isfinite(distance);
    try_crossings(query, ray, truth, starts_inside, std::span(&distance, hits ? 1 : 0), distance);
    if (!is_firm) return;
    const double first = truth.crossings.empty() ? HUGE_VAL : truth.crossings.front();
    expect(query + ", first crossing",
           distance == first || std::abs(distance - first) < 30 * tolerance_, distance, first);
    const double slant = dot(normal, {ray.direction});
    expect(query + ", slant of the normal",
           !hits || ((slant > 0) == starts_inside && std::abs(norm(normal) - 1) < 1e-6), slant,
           starts_inside ? "an exit" : "an entry");
  }

  void try_ray(const Vector3& origin, const Vector3& way) {
    const std::optional<Trace> truth = trace(origin, way);
    if (!truth) return;
    place_ = fmt::format("{} {}", fmt::join(origin, " "), fmt::join(way, " "));
    const Solid::Ray ray{origin, way};
    const bool is_firm = is_stable(origin, way, *truth);
    const std::vector<Solid::Segment> segments = solid_.segments(ray);
    std::vector<double> found;
    for (const Solid::Segment& segment : segments) {
      if (segment.entry_face != 0) found.push_back(segment.from);
      found.push_back(segment.to);
    }
    try_crossings("segments", ray, *truth, found.size() % 2 == 1, found, HUGE_VAL);
    expect("segments, count of crossings", !is_firm || found.size() == truth->crossings.size(),
           fmt::format("[{}]", fmt::join(found, " ")),
           fmt::format("[{}]", fmt::join(truth->crossings, " ")));
    const double height = truth->samples[0].second;
    if (std::abs(height) <= tolerance_) return;
    const Solid::Hit hit = solid_.raycast(ray);
    try_first("raycast", ray, *truth, is_firm, hit.distance, {hit.normal});
    const Solid::Step step = solid_.step(ray, height < 0 ? 1 : 0);
    try_first("step", ray, *truth, is_firm, step.distance, {step.normal});
    expect("step, body beyond", std::isinf(step.distance) || step.body == (height < 0 ? 0 : 1),
           step.body, height < 0 ? 0 : 1);
  }

  const GeneratedPart& part_;
  const Solid& solid_;
  double tolerance_;  ///< with room for the jitter
  Random random_{1};
  std::string place_;  ///< of the query at hand
  std::map<std::string, std::string> faults_;
};

}  // namespace

std::vector<std::string> faults_of(const GeneratedPart& part, int point_count,
                                   const Control& control) {
  try {
    const Solid solid = solid::build({part.faces, ""}, "part", {}, {part.tolerance}, control);
    // From its file, which must hold all that the queries need.
    return Examiner(part, parse_solid(solid.to_bytes())).run(point_count);
  } catch (const Error& error) {
    return {error.what()};
  }
}

}  // namespace tacit::testing
