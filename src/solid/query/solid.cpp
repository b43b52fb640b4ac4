#include "solid/query/solid.hpp"

#include "arithmetic/dispatch.hpp"
#include "runtime/output_file.hpp"
#include "runtime/parallel.hpp"

#include <tacit/errors.hpp>

namespace tacit {
namespace {

Vector3 checked(const Solid::Vector& v) {
  if (!(std::isfinite(v[0]) && std::isfinite(v[1]) && std::isfinite(v[2])))
    throw ArgumentError("a coordinate is not a finite number");
  return {v};
}

template <class Query, class Answer>
auto answer_all(std::span<const Query> queries, std::size_t grain, const Control& control,
                Answer answer) {
  std::vector<decltype(answer(queries[0]))> answers(queries.size());
  parallel_ranges(queries.size(), grain, control, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) answers[k] = answer(queries[k]);
  });
  return answers;
}

}  // namespace

Solid::Data::Data(solid::Layout layout, std::vector<std::string> remarks)
    : version(layout.version),
      tolerance(layout.tolerance),
      unit(std::move(layout.unit)),
      facts(std::move(layout.facts)),
      notes(std::move(remarks)) {
  for (solid::PartLayout& part : layout.parts)
    parts.emplace_back(std::move(part), tolerance, version >= 3);
  std::vector<Bounds> boxes;
  for (const solid::Placement& placement : layout.bodies)
    box.add(boxes.emplace_back(bodies.emplace_back(parts[placement.part], placement).box()));
  body_boxes = BoxTree(boxes);
}

solid::Layout Solid::Data::layout() const {
  solid::Layout all{version, tolerance, unit, {}, facts, {}};
  for (const solid::Part& part : parts) all.parts.push_back(part.layout());
  for (const solid::Body& body : bodies) all.bodies.push_back(body.placement());
  return all;
}

std::uint32_t Solid::body_at(const Vector& point) const {
  const Vector3 p = checked(point);
  if (data_->bodies.size() == 1) return data_->bodies.front().contains(p) ? 1 : 0;
  std::uint32_t first = 0;
  data_->body_boxes.visit_where([&](const Bounds& box) { return box.contains(p); },
                                [&](std::uint32_t k) {
                                  if ((first == 0 || k < first) && data_->bodies[k].contains(p))
                                    first = k + 1;
                                });
  return first;
}

Solid::Distance Solid::distance(const Vector& point) const {
  constexpr double unbounded = 1e150;  // its square is finite
  const Vector3 p = checked(point);
  // From very far, a point on the way is asked in its place.
  const Vector3 centre = data_->box.centre();
  const double far = 1e4 * data_->box.diagonal();
  if (!(squared(p - centre) < 4 * far * far)) {
    Distance near = distance(centre + far * normalized(p - centre));
    near.distance += length(p - centre) - far;
    return near;
  }
  Distance best{unbounded, 0, 0};
  solid::Part::Nearest nearest;
  double reach = unbounded;
  data_->body_boxes.visit_near(p, reach, [&](std::uint32_t k) {
    const bool is_inside = data_->bodies[k].contains(p);
    if (!is_inside && best.distance <= 0) return;
    const auto found = data_->bodies[k].nearest(p, is_inside ? unbounded : best.distance);
    if (!found || (is_inside && -found->distance >= best.distance)) return;
    nearest = *found;
    best = {is_inside ? -found->distance : found->distance, k + 1, found->face};
    reach = std::max(best.distance, data_->tolerance);
  });
  if (best.body != 0 && best.face == 0)
    best.face = data_->bodies[best.body - 1].face_at(nearest.point);
  return best;
}

Solid::Hit Solid::raycast(const Ray& ray) const {
  const Vector3 origin = checked(ray.origin);
  const Vector3 given = checked(ray.direction);
  const double size = squared(given);
  const Vector3 direction =
      size > 1e-200 && size < 1e200 ? 1 / std::sqrt(size) * given : normalized(given);
  if (direction == Vector3{}) throw ArgumentError("the direction of a ray is zero");
  Hit hit;
  const auto cast = [&](std::uint32_t k) {
    if (const auto crossing = data_->bodies[k].cast(origin, direction, hit.distance))
      hit = {crossing->distance, crossing->site.normal, k + 1, crossing->site.face};
  };
  const auto is_ahead = [&](const Bounds& box) {
    double from = 0;
    double to = hit.distance;
    return box.clip(origin, direction, from, to);
  };
  if (data_->bodies.size() == 1) cast(0);
  if (data_->bodies.size() > 1) data_->body_boxes.visit_where(is_ahead, cast);
  return hit;
}

std::vector<std::uint32_t> Solid::bodies_at(std::span<const Vector> points,
                                            const Control& control) const {
  // In a large assembly, the tree of boxes spares each point most of the bodies.
  if (body_count() > 4 || std::ranges::any_of(data_->bodies, &solid::Body::is_moved))
    return answer_all(points, 8192, control,
                      [this](const Vector& point) { return body_at(point); });
  std::vector<std::uint32_t> numbers(points.size());
  parallel_ranges(points.size(), 4096, control, [&](std::size_t begin, std::size_t end) {
    const std::span<const Vector> part = points.subspan(begin, end - begin);
    std::ranges::for_each(part, checked);
    std::vector<std::uint32_t> sides(part.size());
    for (auto number = static_cast<std::uint32_t>(body_count()); number > 0; --number) {
      data_->bodies[number - 1].part().find_sides(part, sides, active_kernels());
      for (std::size_t k = 0; k < part.size(); ++k)
        numbers[begin + k] = sides[k] != 0 ? number : numbers[begin + k];
    }
  });
  return numbers;
}

std::vector<Solid::Distance> Solid::distances(std::span<const Vector> points,
                                              const Control& control) const {
  return answer_all(points, 512, control, [this](const Vector& point) { return distance(point); });
}

std::vector<Solid::Hit> Solid::raycasts(std::span<const Ray> rays, const Control& control) const {
  return answer_all(rays, 1024, control, [this](const Ray& ray) { return raycast(ray); });
}

std::size_t Solid::body_count() const { return data_->bodies.size(); }
double Solid::tolerance() const { return data_->tolerance; }
const std::string& Solid::unit() const { return data_->unit; }
std::array<Solid::Vector, 2> Solid::box() const { return {data_->box.low, data_->box.high}; }
const std::vector<std::string>& Solid::notes() const { return data_->notes; }

std::vector<BodyInfo> Solid::bodies() const {
  std::vector<BodyInfo> all(body_count());
  for (std::size_t k = 0; k < all.size(); ++k) {
    const solid::PartLayout& layout = data_->bodies[k].part().layout();
    all[k].number = k + 1;
    all[k].box = {layout.box.low, layout.box.high};
    all[k].volume = layout.volume;
    if (!data_->facts.empty()) all[k] = data_->facts[k].info(k + 1);
  }
  return all;
}

double Solid::volume() const {
  double sum = 0;
  for (const solid::Body& body : data_->bodies) sum += body.part().layout().volume;
  return sum;
}

std::size_t Solid::proved_count() const {
  return static_cast<std::size_t>(std::ranges::count_if(data_->bodies, [](const solid::Body& body) {
    return body.part().layout().unproved.empty();
  }));
}

std::vector<std::array<Solid::Vector, 2>> Solid::unproved() const {
  std::vector<std::array<Vector, 2>> boxes;
  for (const solid::Body& body : data_->bodies) {
    for (const Bounds& own : body.part().layout().unproved) {
      const Bounds box = body.placement().motion.apply(own);
      boxes.push_back({box.low, box.high});
    }
  }
  return boxes;
}

void Solid::save(const std::filesystem::path& file) const { write_output(file, to_bytes()); }

}  // namespace tacit
