#include "geometry/nets/box_tree.hpp"

#include "geometry/nets/range.hpp"

#include <numeric>
#include <tuple>

namespace tacit {
namespace {

using BoxItems = std::span<std::uint32_t>;

/// A side beyond this is that of an unbounded or an empty box.
constexpr double greatest_finite = 1e300;

/// At the middle of the longest side of their centres, with at least a quarter in each part.
std::pair<BoxItems, BoxItems> split_items(BoxItems items, std::span<const Bounds> boxes) {
  Bounds centres;
  for (const std::uint32_t item : items) centres.add(boxes[item].centre());
  const Vector3 extent = centres.high - centres.low;
  const auto axis = static_cast<std::size_t>(std::ranges::max_element(extent) - extent.begin());
  const auto key = [&](std::uint32_t item) { return std::pair(boxes[item].centre()[axis], item); };
  const double middle = centres.centre()[axis];
  const std::ptrdiff_t size = std::ssize(items);
  const std::ptrdiff_t below =
      std::clamp(std::ranges::count_if(items, [&](auto item) { return key(item).first < middle; }),
                 (size + 3) / 4, size - (size + 3) / 4);
  std::ranges::nth_element(items, items.begin() + below, {}, key);
  return {{items.begin(), items.begin() + below}, {items.begin() + below, items.end()}};
}

}  // namespace

BoxTree::BoxTree(std::span<const Bounds> boxes) {
  if (boxes.empty()) return;
  std::array<Range, 3> finite;
  for (const Bounds& box : boxes) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      for (const double side : {box.low[axis], box.high[axis]}) {
        if (std::abs(side) < greatest_finite) finite.at(axis).add(side);
      }
    }
  }
  double radius = 1 / greatest_finite;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const Range& sides = finite.at(axis);
    if (!(sides.low <= sides.high)) continue;
    centre_[axis] = sides.middle();
    radius = std::max({radius, sides.high - centre_[axis], centre_[axis] - sides.low});
  }
  scale_ = 1 / radius;
  std::vector<std::uint32_t> items(boxes.size());
  std::iota(items.begin(), items.end(), 0);
  build(items, boxes);
}

std::uint32_t BoxTree::build(std::span<std::uint32_t> items, std::span<const Bounds> boxes) {
  const std::size_t count = std::min(width, items.size());
  std::array<BoxItems, width> parts{items};
  for (std::size_t k = 1; k < count; ++k) {
    // The children of a last node need no order.
    if (items.size() == count) {
      parts[0] = items.first(1);
      parts.at(k) = items.subspan(k, 1);
      continue;
    }
    BoxItems& largest = *std::ranges::max_element(parts, {}, &BoxItems::size);
    std::tie(largest, parts.at(k)) = split_items(largest, boxes);
  }
  Node node{{}, {}, static_cast<std::uint32_t>(boxes_.size()), static_cast<std::uint32_t>(count)};
  for (std::size_t k = 0; k < width; ++k) {
    Bounds box;
    for (const std::uint32_t item : parts.at(k)) box.add(boxes[item]);
    if (k < count) boxes_.push_back(box);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto own = [&](double side) {
        constexpr double beyond = 1000 * farthest;
        return static_cast<float>(std::abs(side) < greatest_finite ? scale_ * (side - centre_[axis])
                                                                   : std::copysign(beyond, side));
      };
      node.sides[0].at(axis).at(k / 4)[k % 4] = own(box.low[axis]);
      node.sides[1].at(axis).at(k / 4)[k % 4] = own(box.high[axis]);
    }
  }
  const std::size_t place = nodes_.size();
  nodes_.emplace_back();
  for (std::size_t k = 0; k < count; ++k)
    node.children.at(k) =
        parts.at(k).size() == 1 ? parts.at(k)[0] | leaf_bit : build(parts.at(k), boxes);
  nodes_[place] = node;
  return static_cast<std::uint32_t>(place);
}

}  // namespace tacit
