#include "support/command.hpp"
#include "support/testing.hpp"

namespace tacit::testing {

TEST_CASE_METHOD(Workshop, "The curves of a model end at its trims, and are written as polylines") {
  // A unit square with a square hole, and an upright one through that hole.
  write("pair.obj",
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nv -1 0.5 -1\nv 2 0.5 -1\nv -1 0.5 1\nv 2 0.5 1\n"
        "vp 0.4 0.4\nvp 0.6 0.4\nvp 0.6 0.6\nvp 0.4 0.6\ncstype bezier\ndeg 1\n"
        "curv2 1 2 3 4 1\nparm u 0 1 2 3 4\nend\ndeg 1 1\n"
        "surf 0 1 0 1 1 2 3 4\nparm u 0 1\nparm v 0 1\nhole 0 4 1\nend\n"
        "surf 0 1 0 1 5 6 7 8\nparm u 0 1\nparm v 0 1\nend\n");
  const std::string command = "tacit meet pair.obj --tolerance 1e-6 ";
  const std::vector<Json> arcs = run(command + "--format json").records();
  REQUIRE(arcs.size() == 2);
  std::size_t count = 0;
  for (const Json& arc : arcs) {
    const double from = arc["points"].front()[0];
    const double to = arc["points"].back()[0];
    CHECK((arc["kind"] == "arc" && arc["faces"] == Json{1, 2}));
    CHECK(std::abs(std::abs(to - from) - 0.4) < 1e-6);
    count += arc["points"].size();
  }
  CHECK(output(command + "-o arcs.obj; grep -c '^v ' arcs.obj") == std::to_string(count) + '\n');
  CHECK_HAS(read("arcs.obj"), ' ' + std::to_string(count) + '\n');
  output(command + "-o arcs.vtp");
  CHECK_HAS(read("arcs.vtp"), "NumberOfPoints=\"" + std::to_string(count) +
                                  R"(" NumberOfVerts="0" NumberOfLines="2")");
  CHECK(run(command + "--self --with 2").status == 2);
  CHECK(run("tacit meet pair.obj --tolerance 1e-20").status == 2);
}

}  // namespace tacit::testing
