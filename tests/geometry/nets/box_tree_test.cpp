#include "geometry/nets/box_tree.hpp"

#include "base/random.hpp"
#include "support/testing.hpp"

#include <set>

namespace tacit {
namespace {

/// Boxes with whole corners in some unit, so that many tie or touch, at any scale and far from the
/// origin. Some are flat, one is empty and one has no bounds.
struct BoxScene {
  explicit BoxScene(Random& random)
      : unit(std::ldexp(1, static_cast<int>(random.below(400)) - 200)),
        shift(random.below(2) == 0 ? 0 : 0x1p30) {
    boxes.resize(1 + random.below(random.below(2) == 0 ? 20 : 600));
    for (Bounds& box : boxes) {
      const Vector3 corner = point(random, 16);
      box = {corner, corner + unit * whole_vector(random, 4)};
    }
    if (random.below(2) == 0)
      boxes.insert(boxes.end(), {Bounds(), Bounds{{}, {}}.widened(Bounds::far)});
  }

  static Vector3 whole_vector(Random& random, std::size_t count) {
    Vector3 own{};
    for (double& x : own) x = static_cast<double>(random.below(count));
    return own;
  }
  [[nodiscard]] Vector3 point(Random& random, std::size_t count) const {
    return unit * (Vector3{shift, shift, shift} + whole_vector(random, count));
  }
  [[nodiscard]] std::multiset<std::uint32_t> where(auto is_so) const {
    std::multiset<std::uint32_t> items;
    for (std::uint32_t k = 0; k < boxes.size(); ++k) {
      if (is_so(boxes[k])) items.insert(k);
    }
    return items;
  }

  double unit;
  double shift;
  std::vector<Bounds> boxes;
};

TEST_CASE("A tree of boxes finds those that a loop over all of them finds") {
  Random random(5);
  for (int round = 0; round < 40; ++round) {
    const BoxScene scene(random);
    const BoxTree tree(scene.boxes);
    for (int query = 0; query < 8; ++query) {
      CAPTURE(round, query);
      const Vector3 point = scene.point(random, 20);
      const double reach = scene.unit * static_cast<double>(random.below(30));
      std::multiset<std::uint32_t> found;
      const auto note = [&](std::uint32_t k) { found.insert(k); };
      const auto is_near = [&](const Bounds& box) {
        return box.squared_distance(point) < reach * reach;
      };
      tree.visit_near(point, reach, note);
      CHECK(std::exchange(found, {}) == scene.where(is_near));
      tree.visit_where(is_near, note);
      CHECK(std::exchange(found, {}) == scene.where(is_near));

      const Vector3 direction = BoxScene::whole_vector(random, 3) - Vector3{1, 1, 1};
      const double back = query % 2 == 0 ? 0 : scene.unit * std::ldexp(1, 6 * query);
      const Vector3 origin = point - back * direction;
      tree.visit_ahead(origin, direction, back + reach, note);
      const std::multiset<std::uint32_t> met = scene.where([&](const Bounds& box) {
        std::array range{0.0, back + reach};
        return box.low[0] <= box.high[0] && box.clip(origin, direction, range[0], range[1]);
      });
      CHECK(std::ranges::includes(found, met));
      if (back == 0 && direction != Vector3{} && scene.boxes.size() > 3) CHECK(found == met);
    }
  }
}

TEST_CASE("A tree of boxes finds the nearest one from any distance") {
  Random random(6);
  const std::vector<Bounds> boxes{{{0, 0, 0}, {1, 1, 1}}, {{3, 0, 0}, {4, 1, 1}}, Bounds()};
  const BoxTree tree(boxes);
  for (const double x : {2.5, 1e3, 1e9, 1e15, 1e30, 1e140}) {
    const Vector3 point{x, random.uniform(), 0};
    double reach = HUGE_VAL;
    tree.visit_near(point, reach, [&](std::uint32_t k) {
      reach = std::min(reach, std::sqrt(boxes.at(k).squared_distance(point)));
    });
    CHECK(reach == std::abs(x - std::clamp(x, 3.0, 4.0)));
  }
}

}  // namespace
}  // namespace tacit
