#include "solid/explorer.hpp"

#include "support/testing.hpp"

namespace tacit::testing {

TEST_CASE("The meetings of three planes hold every corner of the boxes that they cut a cube into") {
  const Vector3 cuts{0.3, 0.999, 0.002};
  std::vector<solid::QuarticPtr> planes;
  for (const Vector3& n : Frame().axes)
    planes.push_back(
        std::make_shared<solid::Quartic>(solid::Quartic{1, cuts, {0, n[0], n[1], n[2]}}));
  const solid::Shell shell({}, 1e-6, 1);
  const solid::Setting setting{shell, 1e-5, {}};
  solid::Region region;
  region.size = 1;
  region.reach = region.cube().widened(0.04);
  const solid::Explorer explorer(region, planes, setting);
  Random random(1);
  const std::vector<solid::Explorer::Meeting> meetings = explorer.meetings(0b111, 0, random);

  for (unsigned k = 0; k < 27; ++k) {
    solid::Explorer::Meeting corner;
    for (unsigned axis = 0, rest = k; axis < 3; ++axis, rest /= 3) {
      corner.point[axis] = rest % 3 == 2 ? cuts[axis] : rest % 3;
      corner.vanishing |= rest % 3 == 2 ? 1U << axis : 0;
    }
    const auto is_it = [&](const solid::Explorer::Meeting& meeting) {
      return meeting.vanishing == corner.vanishing && norm(meeting.point - corner.point) < 1e-9;
    };
    CHECK(std::ranges::count_if(meetings, is_it) == (corner.vanishing != 0 ? 1 : 0));
  }
}

}  // namespace tacit::testing
