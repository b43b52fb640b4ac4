#include "solid/query/part.hpp"

namespace tacit::solid {

Part::Part(PartLayout layout, double tolerance)
    : layout_(std::move(layout)),
      tolerance_(tolerance),
      units_per_length_((1U << PartLayout::most_depth) / layout_.size),
      ray_tables_(layout_) {
  // The grid has at most eight times as many cells as the octree, and stays in the cache.
  while (grid_depth_ < 5 && std::size_t{1} << 3 * (grid_depth_ + 1) <= 64 * layout_.splits.size())
    ++grid_depth_;
  const std::uint32_t shift = PartLayout::most_depth - grid_depth_;
  const std::uint32_t mask = (1U << grid_depth_) - 1;
  for (std::uint32_t k = 0; k < 1U << 3 * grid_depth_; ++k) {
    const Place place{(k & mask) << shift, (k >> grid_depth_ & mask) << shift,
                      k >> 2 * grid_depth_ << shift};
    grid_.push_back(descend({layout_.root, PartLayout::most_depth}, place, shift));
  }

  std::vector<Bounds> boxes;
  for (const RoundFace& face : layout_.round_faces) boxes.push_back(face.box);
  for (const Tile& tile : layout_.tiles) boxes.push_back(tile.box);
  for (const Arc& arc : layout_.arcs) {
    Bounds& box = boxes.emplace_back();
    for (const Vector3& point :
         {arc.at(-1), arc.middle - 0.5 * arc.along, arc.middle + 0.5 * arc.along, arc.at(1)})
      box.add(point);
  }
  features_ = BoxTree(boxes);
}

Site Part::site_in(const Leaf& leaf, const Vector3& point, std::uint32_t preferred) const {
  Site site;
  double least = Bounds::far;
  const auto carriers = layout_.carriers_of(leaf);
  const auto known = std::ranges::find(carriers, preferred, &Carrier::polynomial);
  const bool is_known = known != carriers.end() && !known->is_trimmed;
  for (const Carrier& carrier : is_known ? std::span(known, 1) : carriers) {
    Vector3 gradient;
    const double value = layout_.polynomials[carrier.polynomial].at(point, gradient);
    const double slope = norm(gradient);
    const std::uint32_t answer =
        layout_.decide(carrier.face, point - value / (slope * slope) * gradient);
    const double distance = std::abs(value) / slope + (answer == 0 ? layout_.size : 0);
    if (!(distance < least)) continue;
    least = distance;
    site = {answer / 2, (answer % 2 == 0 ? 1 : -1) / slope * gradient};
  }
  return site;
}

bool Part::contains(const Vector3& point, std::uint32_t anchor) const {
  return faces()->contains(point, layout_.anchors[anchor].point, layout_.anchors[anchor].is_inside);
}

Part::FaceChange Part::face_change(const Vector3& origin, const Vector3& direction,
                                   double from) const {
  const auto change = faces()->first_change(origin, direction, from, HUGE_VAL);
  if (!change) return {};
  return {change->distance, change->is_entry, {layout_.face_numbers[change->face], change->normal}};
}

std::optional<Part::Nearest> Part::nearest(const Vector3& point, double reach, Detail detail,
                                           std::optional<std::uint32_t> hint) const {
  if (faces() == nullptr) return nearest_tile(point, reach, detail);
  if (detail == Detail::distance) {
    const auto found = faces()->distance(point, reach, hint);
    if (!found || found->distance >= reach) return std::nullopt;
    return Nearest{found->distance, point, {layout_.face_numbers[found->face]}, false, found->face};
  }
  const auto found = faces()->nearest(point, reach);
  if (!found || found->distance >= reach) return std::nullopt;
  return Nearest{found->distance,
                 found->point,
                 {layout_.face_numbers[found->face], found->normal},
                 found->is_on_edge,
                 found->face};
}

double Part::noise_at(const Nearest& foot) const {
  if (!foot.hint) return tolerance_ / 2;
  double noise = 10 * std::max(faces()->accuracy(), faces()->resolution());
  for (const Loop& loop : faces()->faces()[*foot.hint].loops) {
    for (const Coedge& coedge : loop) noise = std::max(noise, coedge.gap);
  }
  return noise;
}

double Part::free_length(const Vector3& origin, const Vector3& direction, double reach) const {
  const auto length_to = [&](const auto& change) { return change ? change->distance : reach; };
  return faces() != nullptr ? length_to(faces()->first_change(origin, direction, 0, reach))
                            : length_to(first_change(origin, direction, reach));
}

double Part::safety(const Vector3& point, double reach) const {
  // From afar the box is the better bound, and half of the distance needs no search.
  const double outside = std::sqrt(layout_.box.squared_distance(point));
  if (outside > layout_.box.diagonal()) return std::min(outside, reach);
  if (faces() != nullptr) return faces()->safety(point, reach);
  const auto found = nearest_tile(point, 1.01 * (reach + tolerance_), Detail::distance);
  return found ? std::max(0.0, found->distance / 1.01 - tolerance_) : reach;
}

}  // namespace tacit::solid
