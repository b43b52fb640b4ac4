#include "output/export/openmc/details.hpp"

#include "base/parallel.hpp"
#include "solid/query/solid.hpp"

#include <algorithm>
#include <deque>
#include <set>

namespace tacit::openmc {
namespace {

/// Works with medial balls: those that touch a part's faces twice, and hold no point of them.
class DetailSearch {
 public:
  DetailSearch(const Solid::Data& data, const Partition& partition)
      : data_(data), partition_(partition), thick_(2 * data.tolerance) {
    // A part's own distances are too rough to tell the two sides of a detail apart.
    for (const auto& part : data.parts) {
      solid::PartLayout layout = part->faces() ? part->layout().without_octree() : part->layout();
      if (part->faces()) layout.take_faces(part->faces()->faces(), finest * data.tolerance);
      parts_.emplace_back(std::move(layout), part->tolerance());
    }
  }

  /// At each face, and in each cell or piece that is only within the tolerance of the faces.
  void search(std::uint32_t body, const Control& control) {
    // One detail has many such balls, and a finer partition is searched again.
    const std::size_t most = details.size() + 20;
    std::tie(place_, body_) = std::pair(body, &data_.bodies[body]);
    const solid::PartLayout& part = body_->part().layout();
    const auto try_near = [&](const solid::Part& own, const Vector3& point) {
      checkpoint(control);
      if (details.size() < most) try_at(own.nearest(point, Bounds::far));
      return true;
    };
    for (std::uint32_t k = 0; k < part.face_numbers.size(); ++k) {
      const Face& face = part.faces->faces()[k];
      const auto [u0, u1, v0, v1] = face.extent;
      const Vector3 middle = face.at({(u0 + u1) / 2, (v0 + v1) / 2}).position;
      if (const auto foot = part.faces->nearest_on(k, middle))
        try_near(part_of(*body_), foot->point);
    }
    std::set<std::array<double, 3>> cubes;
    const auto try_cube = [&](const Vector3& point) {
      const auto index = [&](double x) { return std::floor(x / thick_); };
      return !cubes.insert(mapped(point, index)).second || try_near(body_->part(), point);
    };
    std::ranges::for_each(partition_.passed_over[body], try_cube);
    std::ranges::for_each(part.unruled, try_cube);
    part.visit_cells(part.box, [&](solid::Rule rule, const Bounds& box) {
      return rule.is_answer() || try_cube(box.centre());
    });
  }

  std::vector<ThinDetail> details;

 private:
  /// As a share of the tolerance. No ray sees a thinner wall either.
  static constexpr double finest = solid::thinnest_wall;

  /// The share of a ball that is shown to be empty. A search slows down as it nears the faces.
  static constexpr double slack = 0.9;

  struct Ball {
    Vector3 centre;
    double radius;
    bool is_inside;
    solid::Site site;  ///< where it touches
  };

  /// On both sides of a face.
  void try_at(const std::optional<solid::Part::Nearest>& foot) {
    for (const bool is_inside : {true, false}) {
      std::optional<Ball> ball = ball_at(foot, is_inside);
      if (!ball || !is_spoilt(*ball)) continue;
      ball = widest_from(*ball);
      if (is_spoilt(*ball))
        details.push_back({body_->placement().motion.apply(ball->centre), ball->radius,
                           body_->placed(ball->site).face});
    }
  }

  [[nodiscard]] const solid::Part& part_of(const solid::Body& body) const {
    return parts_[body.placement().part];
  }

  /// The ball at a point of a face, by shrinking a thick one (Ma, Bae and Choi, 2012). Nothing, if
  /// it is too small to be told from the model's own gaps.
  [[nodiscard]] std::optional<Ball> ball_at(const std::optional<solid::Part::Nearest>& foot,
                                            bool is_inside) const {
    if (!foot) return std::nullopt;
    const solid::Part& part = part_of(*body_);
    const Vector3 way = (is_inside ? -1.0 : 1.0) * foot->site.normal;
    const double noise = part.noise_at(*foot);
    const double width = noise + part.free_length(foot->point + noise * way, way, 2 * thick_);
    for (double radius = std::min(thick_, width / 2); radius > noise;) {
      const Vector3 centre = foot->point + radius * way;
      const auto other = part.nearest(centre, slack * radius);
      if (!other) return Ball{centre, radius, is_inside, foot->site};
      const Vector3 chord = other->point - foot->point;
      radius = std::min(slack * radius, squared(chord) / (2 * dot(chord, way)));
    }
    return std::nullopt;
  }

  /// Up to the radius of a thick ball.
  [[nodiscard]] double depth_at(const Vector3& point) const {
    const auto found = part_of(*body_).nearest(point, thick_, solid::Part::Detail::distance);
    return found ? found->distance : thick_;
  }

  /// Whether the depth rises all the way to a larger ball. It does in a corner or a wedge, but not
  /// along a wire or a hole, which open out only at their ends.
  [[nodiscard]] bool widens_to(const Ball& from, const Ball& to) const {
    const Vector3 move = to.centre - from.centre;
    const auto has_risen = [&](double share) {
      return depth_at(from.centre + share * move) > std::lerp(from.radius, to.radius, share / 2);
    };
    return has_risen(0.5) && has_risen(0.1) &&
           part_of(*body_).free_length(from.centre, normalized(move), norm(move)) == norm(move);
  }

  /// Balls are small beside any edge, so this climbs to larger ones, by a pattern search.
  [[nodiscard]] Ball widest_from(Ball ball) const {
    // A wedge that is thin for longer than this counts as a wall.
    const double reach = 25 * thick_;
    constexpr double least_gain = 1.1;
    const Vector3 start = ball.centre;
    ball.radius = depth_at(start);
    for (double step = ball.radius; step < reach && ball.radius < slack * thick_;) {
      const Ball from = ball;
      for (int k = 0; k < 27 && ball.radius == from.radius; ++k) {
        const Vector3 way = normalized({k % 3 - 1.0, k / 3 % 3 - 1.0, std::floor(k / 9.0) - 1});
        std::optional<Ball> next =
            ball_at(body_->part().nearest(from.centre + step * way, Bounds::far), from.is_inside);
        if (!next || next->radius < from.radius || norm(next->centre - start) > reach) continue;
        next->radius = depth_at(next->centre);
        if (next->radius > std::min(least_gain * from.radius, slack * thick_) &&
            widens_to(from, *next))
          ball = *next;
      }
      step = ball.radius > from.radius ? ball.radius : 3 * step;
    }
    return ball;
  }

  /// By points within a thin ball, and beyond it on both sides.
  [[nodiscard]] bool is_spoilt(const Ball& ball) const {
    const auto is_wrong = [&](double offset) {
      const Vector3 point =
          body_->placement().motion.apply(ball.centre + offset * ball.radius * ball.site.normal);
      const std::uint32_t found = partition_.body_at(point);
      const bool seems_inside = ball.is_inside == (std::abs(offset) < 1);
      if (found == (seems_inside ? place_ + 1 : 0)) return false;
      std::uint32_t first = 0;
      bool is_near_face = false;
      data_.visit_near(point, ball.radius, [&](std::uint32_t k) {
        const solid::Part& part = part_of(data_.bodies[k]);
        const Vector3 own = data_.bodies[k].own_point(point);
        is_near_face = is_near_face || part.nearest(own, ball.radius / 2);
        if ((first == 0 || k < first) && part.encloses(own)) first = k + 1;
      });
      return !is_near_face && first != found;
    };
    return ball.radius < slack * thick_ &&
           std::ranges::any_of(std::array{-1.7, -0.3, 0.3, 1.7}, is_wrong);
  }

  const Solid::Data& data_;
  const Partition& partition_;
  double thick_;  ///< the radius of a ball whose centre the partition is proved to have right
  std::deque<solid::Part> parts_;
  std::uint32_t place_ = 0;  ///< of the body that is searched
  const solid::Body* body_ = nullptr;
};

}  // namespace

std::vector<ThinDetail> spoilt_details(const Solid& solid, const Partition& partition,
                                       const Control& control) {
  DetailSearch search(solid.data(), partition);
  for (std::uint32_t body = 0; body < solid.body_count(); ++body) search.search(body, control);
  return std::move(search.details);
}

}  // namespace tacit::openmc
