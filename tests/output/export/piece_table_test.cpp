#include "base/random.hpp"
#include "geometry/nets/vector3.hpp"
#include "support/command.hpp"
#include "support/testing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

namespace tacit::testing {
namespace {

struct Probe {
  std::size_t face;
  Vector3 normal;  ///< outward
  double offset;
  Vector3 point;
};

/// On each patch within its trims, and at that distance to either side of it.
std::vector<Probe> probes_of(const std::string& model, double distance) {
  Random random(1);
  std::vector<Probe> probes;
  const PatchSet faces = read_patch_set(model);
  for (const Patch& patch : read_patches(model)) {
    const Origin& origin = patch.origin().value();
    for (int k = 0; k < 12 && !origin.is_trimmed_away; ++k) {
      const double u = random.uniform();
      const double v = random.uniform();
      const auto at =
          patch.points(std::vector<std::array<double, 2>>{{u, v}, {u + 1e-7, v}, {u, v + 1e-7}});
      const Vector3 point{at[0]};
      const auto is_own = [&](const PatchSet::Place& place) { return place.face == origin.face; };
      if (std::ranges::none_of(faces.locate(point, 1e-7), is_own)) continue;
      const Vector3 normal = (origin.is_reversed ? -1.0 : 1.0) *
                             normalized(cross(Vector3{at[1]} - point, Vector3{at[2]} - point));
      const double offset = (k % 3 - 1) * distance;
      probes.push_back({origin.face, normal, offset, point + offset * normal});
    }
  }
  return probes;
}

}  // namespace

TEST_CASE("A program finds the side of each face of a real model by the table of its C") {
  const std::string model = "/usr/share/opencascade/data/step/linkrods.step";
  const Workshop workshop;
  workshop.output("tacit approximate " + model +
                  " --tolerance 1e-3 -o part.jsonl &&\n"
                  "tacit export part.jsonl --to c -o faces.c &&\n"
                  "cc -std=c99 -pedantic -Wall -Wextra -Werror -I. examples/faces/deviation.c -lm");
  const std::vector<Probe> probes = probes_of(model, 3e-3);
  std::string table;
  for (const Probe& probe : probes)
    table += fmt::format("{} {}\n", probe.face, fmt::join(probe.point, " "));
  workshop.write("points.txt", table);
  std::istringstream answers(workshop.output("./a.out < points.txt"));
  double worst_error = 0;
  double least_cosine = 1;
  for (const Probe& probe : probes) {
    std::array<double, 6> row{};
    for (double& x : row) answers >> x;
    worst_error = std::max(worst_error, std::abs(row[2] - probe.offset));
    least_cosine = std::min(least_cosine, dot(Vector3{row[3], row[4], row[5]}, probe.normal));
  }
  CHECK(probes.size() > 1000);
  CHECK(worst_error < 1.2e-3);
  CHECK(least_cosine > 0.97);
  CHECK(workshop.run("echo 999 0 0 0 | ./a.out").status == 1);
}

TEST_CASE("The C of an exact equation gives the distance from sheets that nearly coincide") {
  // The sextic of this patch is nearly the cube of a circle. The point is 0.01 from the patch.
  const std::string answer = Workshop().output(
      "tacit implicitize /usr/share/opencascade/data/step/linkrods.step --form matrix --patches 39 "
      "--format json | tacit export - --patches 39 --to c -o faces.c &&\n"
      "cc -I. examples/faces/deviation.c -lm &&\n"
      "echo 13 7.2218324220478145 2.9660408013405295 0.8631979332278649 | ./a.out | cut -d' ' -f3");
  CHECK(std::abs(std::abs(std::stod(answer)) - 0.01) < 5e-4);
}

}  // namespace tacit::testing
