#include "base/text.hpp"
#include "solid/query/solid.hpp"
#include "solid/rules/builder.hpp"
#include "support/command.hpp"
#include "support/cubes.hpp"
#include "support/testing.hpp"

#include <fmt/core.h>

namespace tacit::testing {
namespace {

/// The second is sunk in the first, the third lies on it, and the fourth is 0.5 beside it.
Solid four_cubes() {
  return solid::build(cube_faces({{}, {{0.75, 0.1, -0.1}}, {{0, 0, 1}}, {{-1.5, 0, -0.5}}}), "f",
                      {}, {1e-3}, {});
}

/// How many pixels have just this colour.
int pixels_with(const Picture& picture, const std::array<std::uint8_t, 3>& colour) {
  int count = 0;
  for (std::size_t k = 0; k < picture.rgb.size(); k += 3)
    count += std::ranges::equal(std::span(picture.rgb).subspan(k, 3), colour) ? 1 : 0;
  return count;
}

}  // namespace

TEST_CASE_METHOD(Workshop, "Clearances are listed with the clashes first, and make a gate") {
  four_cubes().save(path("cubes.solid"));
  const std::string command = "tacit clearance cubes.solid ";
  CHECK(output(command + "--within 0.6 | cut -d ' ' -f 1,3,5") ==
        "clash: 1 2\ntouch: 1 3\napart: 2 3\napart: 1 4\n");
  const std::vector<Json> all = run(command + "--format json").records();
  REQUIRE(all.size() == 6);
  CHECK(all[0]["depth"].get<double>() == Approx(0.25).epsilon(0.01));
  CHECK((all[5]["bodies"] == Json{3, 4} && all[5]["distance"][0] <= std::sqrt(0.5) &&
         all[5]["distance"][1] >= std::sqrt(0.5)));
  for (const auto& [flags, status] : {std::pair("--at-least 0", 1),
                                      {"--bodies 1,3,4 --at-least 0", 0},
                                      {"--bodies 1,3 --at-least 1e-4", 1},
                                      {"--bodies 1,4 --at-least 0.4998", 0},
                                      {"--bodies 1,4 --within 0.1 --at-least 0.5001", 1},
                                      {"--within=-1", 2},
                                      {"--bodies 5", 2}}) {
    INFO(flags);
    CHECK(run(command + flags).status == status);
  }
}

TEST_CASE_METHOD(Workshop, "Records are drawn as marks, each kind in its colour") {
  const Solid cubes = four_cubes();
  cubes.save(path("cubes.solid"));
  output(
      "tacit clearance cubes.solid --within 0.6 -o pairs.jsonl; tacit overlaps cubes.solid -o "
      "clash.jsonl");
  const auto drawn = [&](const std::string& file) {
    return render(cubes, {.width = 120, .height = 90, .marks = read_marks(path(file))});
  };
  const Picture all = drawn("pairs.jsonl");
  CHECK(pixels_with(all, {255, 140, 0}) > 0);
  CHECK(pixels_with(all, {0, 60, 255}) > 20);
  CHECK(pixels_with(all, {230, 0, 0}) == Approx(95).margin(15));
  CHECK(pixels_with(drawn("clash.jsonl"), {230, 0, 0}) == pixels_with(all, {230, 0, 0}));
  CHECK(pixels_with(drawn("clash.jsonl"), {0, 60, 255}) == 0);

  // A curve is black where it is seen, and faint behind the model.
  const auto black_at = [&](double y) {
    const RenderMark line{RenderMark::Kind::curve, {{0.3, y, 1.5}, {0.7, y, 1.5}}};
    return pixels_with(
        render(cubes,
               {.width = 120, .height = 90, .azimuth = -90, .elevation = 0, .marks = {line}}),
        {0, 0, 0});
  };
  CHECK(black_at(0) > 5);
  CHECK(black_at(1) == 0);
  write("other.jsonl", read("clash.jsonl") + "{\"index\":1}\n");
  CHECK_HAS(run("tacit render cubes.solid --marks other.jsonl -o x.png").err,
            "other.jsonl:2: this is no record");
}

TEST_CASE("A body that crosses itself is refused, or gets a note if that is slight") {
  // The lid of a cube sags through its floor by a depth.
  const auto sagging = [](double depth) {
    std::string text = "6\n2 2\n";
    for (int k = 0; k < 9; ++k)
      text += fmt::format("{} {} {}\n", std::floor(k / 3.0) / 2, k % 3 * 0.5,
                          k == 4 ? -3 - 4 * depth : 1);
    for (const char* side : {"0 0 0\n0 1 0\n1 0 0\n1 1 0\n", "0 0 0\n0 0 1\n0 1 0\n0 1 1\n",
                             "1 0 0\n1 0 1\n1 1 0\n1 1 1\n", "0 0 0\n0 0 1\n1 0 0\n1 0 1\n",
                             "0 1 0\n0 1 1\n1 1 0\n1 1 1\n"})
      text += std::string("1 1\n") + side;
    return Input::of_bytes(text, "f");
  };
  const auto notes = [&](double depth) {
    return notes_of([&](const Control& control) {
      return overlaps(sagging(depth), {.solid = {1e-4}}, control);
    });
  };
  CHECK(notes(-1e-5).empty());
  CHECK(notes(5e-5).empty());
  CHECK_HAS(notes(5e-4), "f: the model crosses itself slightly");
  CHECK_HAS(read_solid(sagging(5e-4), {1e-4}).notes().at(0), "in doubt, at faces 1 and 2");
  CHECK_HAS(message_of<InputError>([&] { return notes(0.01); }),
            "crosses itself, at faces 1 and 2");
}

TEST_CASE("A solid without faces has its overlaps sampled with a note, and no clearances") {
  solid::Layout layout =
      parse_solid(read_bytes(std::filesystem::path(TACIT_SOURCE_DIR) / "tests/data/version3.solid"))
          .data()
          .layout();
  layout.facts.clear();
  layout.bodies.push_back(layout.bodies.front());
  layout.bodies.back().motion.origin = {0, 0, 0.3};
  const Solid pillows(std::make_shared<const Solid::Data>(std::move(layout)));
  CHECK(pillows.overlaps().at(0).depth == Approx(0.2).epsilon(0.05));
  CHECK_HAS(notes_of([&](const Control& control) { return pillows.overlaps(control); }),
            "only sampled");
  CHECK_HAS(message_of<ArgumentError>([&] { return clearance(pillows); }), "need the faces");
}

}  // namespace tacit::testing
