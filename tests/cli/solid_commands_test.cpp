#include "support/command.hpp"
#include "support/testing.hpp"

#include <cstring>

namespace tacit::testing {
namespace {

struct Pillow : Workshop {
  std::string report =
      output("tacit solid patches/pillow.bpt --tolerance 1e-3 -o part --format json");

  /// Number k of an array that starts at a place in a file.
  template <class Number>
  [[nodiscard]] Number number_in(const std::string& file, std::size_t start, std::size_t k) const {
    Number value{};
    std::memcpy(&value, &read(file).at(start + k * sizeof value), sizeof value);
    return value;
  }
};

}  // namespace

TEST_CASE_METHOD(Pillow, "Queries answer as records and as arrays") {
  CHECK(Json::parse(report)["status"] == "checked");
  write("points", "0.5 0.5 0.1\n0.5 0.5 1\n");
  write("rays", "0.5 0.5 1 0 0 -2\n0.5 0.5 1 0 0 1\n");
  CHECK(output("tacit classify part points --format json") ==
        "{\"inside\":true,\"body\":1}\n{\"inside\":false,\"body\":0}\n");
  const std::vector<Json> hits = run("tacit raycast part rays --format json").records();
  CHECK(hits.at(0)["face"] == 1);
  CHECK(hits.at(0)["normal"][2] > 0.999);
  CHECK(hits.at(1)["distance"].is_null());
  output(
      "tacit classify part points -o a.npy; tacit distance part points -o b.npy; tacit raycast "
      "part rays -o c.npy");
  CHECK_HAS(read("a.npy"), "'shape': (2,)");
  CHECK(number_in<int>("a.npy", 128, 0) == 1);
  CHECK(std::abs(number_in<double>("b.npy", 128, 0) + 0.15) < 3e-3);
  CHECK(std::isinf(number_in<double>("c.npy", 128, 1)));

  const Ran bad = run("echo 0 0 0 0 0 0 | cat rays - | tacit raycast part - -o d.npy");
  CHECK(bad.status == 2);
  CHECK(bad.err == "<stdin>:3: the direction of a ray is zero\n");
  CHECK_FALSE(has_file("d.npy"));
}

TEST_CASE_METHOD(Pillow, "A grid holds the distances of its points, in the order of its format") {
  const Json grid = Json::parse(output("tacit sample part --grid 3,4,5 -o g.npy"));
  output("tacit sample part --grid 3,4,5 -o g.vti");
  const std::array<double, 3> place{2, 1, 3};
  std::string row;
  for (std::size_t k = 0; k < 3; ++k)
    row += Json(grid["origin"][k].get<double>() + place.at(k) * grid["spacing"][k].get<double>())
               .dump() +
           ' ';
  const Json expected =
      run("echo " + row + " | tacit distance part - --format json").records().at(0)["distance"];
  CHECK(number_in<double>("g.npy", 128, (2 * 4 + 1) * 5 + 3) == expected);
  CHECK(number_in<double>("g.vti", read("g.vti").find("\n_") + 10, (3 * 4 + 1) * 3 + 2) ==
        expected);
}

TEST_CASE_METHOD(Pillow, "Exported C agrees with the solid, and exported GLSL compiles") {
  write("main.c", R"(#include <stdio.h>
int tacit_inside(const double point[3]);
int main(void) {
  for (int k = 0; k < 8000; ++k) {
    const double p[3] = {k % 20 / 17.0 - 0.05, k / 20 % 20 / 17.0 - 0.05, k / 400 / 32.0 - 0.3};
    printf("%.17g %.17g %.17g\n", p[0], p[1], p[2]);
    fprintf(stderr, "%d\n", tacit_inside(p));
  }
})");
  output(
      "tacit export part --to c -o part.c; cc -std=c99 -Wall -Wextra -pedantic -Werror main.c "
      "part.c -lm; ./a.out > points 2> bodies");
  CHECK((output("tacit classify part points | tail -n +2 | cut -d ' ' -f 5") == read("bodies")));
  CHECK_HAS(read("bodies"), "1\n");
  for (const std::string version : {"330", "300 es"}) {
    CHECK_NOTHROW(
        output("(echo '#version " + version +
               "'; tacit export part --to glsl; echo 'out vec4 c; void main() { c = "
               "vec4(tacit_inside(gl_FragCoord.xyz)); }') > s.frag; glslangValidator s.frag"));
  }
}

TEST_CASE_METHOD(Pillow,
                 "Segments, closest points and shares agree with rays, distances and the volume") {
  write("rays", "0.5 0.5 1 0 0 -2\n");
  const Json segment =
      run("tacit segments part rays --format json").records().at(0)["segments"].at(0);
  const Json hit = run("tacit raycast part rays --format json").records().at(0);
  CHECK(segment["from"] == hit["distance"]);
  const Json closest =
      run("echo 0.5 0.5 1 | tacit distance part - --closest --format json").records().at(0);
  CHECK(std::abs(closest["point"][2].get<double>() - 1 + hit["distance"].get<double>()) < 1e-3);
  output("tacit sample part --fractions --box=-1,-1,-1,2,2,2 --grid 1 -o one.npy");
  CHECK(std::abs(27 * number_in<double>("one.npy", 128, 0) -
                 Json::parse(report)["volume"].get<double>()) < 1e-3);
  for (const std::string query : {"segments part rays", "overlaps part", "render part -o a.png"}) {
    CHECK(run("tacit " + query + " --bodies 1").status == 0);
    CHECK(run("tacit " + query + " --bodies 2").status == 2);
  }
}

TEST_CASE_METHOD(Pillow, "A cut changes the picture of a solid, and a wrong plane is refused") {
  output(
      "tacit render part -o a.png --size 60x40; tacit render part -o b.png --size 60x40 --cut y");
  CHECK((read("a.png") != read("b.png")));
  CHECK(run("tacit render part -o c.png --cut w").status == 2);
}

}  // namespace tacit::testing
