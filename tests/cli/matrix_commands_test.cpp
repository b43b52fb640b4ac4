#include "support/command.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

#include <fmt/format.h>

namespace tacit::testing {
namespace {

/// A random bicubic, a patch with a collapsed edge, a triangle, and a curve in a plane of space.
struct MatrixWorkshop : Workshop {
  std::vector<Patch> patches;

  MatrixWorkshop() {
    Random random(7);
    const auto points = [&](std::size_t count) {
      std::vector<ControlPoint> all = random_points(random, count, true);
      for (ControlPoint& point : all) {
        for (Rational& x : point.position) x += Rational(random.below(100'000)) / 1000;
      }
      return all;
    };
    std::vector<ControlPoint> flat = points(8);
    for (ControlPoint& point : flat) point.position[2] = point.position[0] + 1;
    patches = {Patch(3, 3, points(16)), teapot()[20], triangle_patch(points(10)),
               Patch(7, 0, flat)};
    write("nets.bpt", to_bpt(patches));
    output("tacit implicitize nets.bpt --form matrix --entries -o forms.jsonl");
  }

  [[nodiscard]] std::string point_text(std::size_t index) const {
    const auto [x, y, z] = patches[index - 1].point(Rational(1, 3), Rational(2, 7));
    return fmt::format("{} {} {}", x.get_str(), y.get_str(), z.get_str());
  }
};

}  // namespace

TEST_CASE_METHOD(MatrixWorkshop, "verify and the check script refuse each false field of a form") {
  const std::string script = "tacit export one.jsonl --check nets.bpt --to python | python3";
  const auto change = [](Json& number) {
    number = Integer(Integer(number.get<std::string>()) + 1).get_str();
  };
  const std::vector<std::function<void(Json&)>> forgeries{
      [&](Json& record) { change(record["net"][1][1][0]); },
      [&](Json& record) { change(record["matrix"][3][2][2]); },
      [](Json& record) { record["degree"] = 5; }, [](Json& record) { record["power"] = 2; },
      [](Json& record) {
        for (const char* key : {"rows", "columns"}) record[key].erase(1);
        for (const char* key : {"matrix", "degree"}) record.erase(key);
      }};
  for (const Json& record : run("cat forms.jsonl").records()) {
    INFO(record["index"]);
    write("one.jsonl", record.dump());
    CHECK(run("tacit verify nets.bpt one.jsonl").status == 0);
    CHECK_HAS(output(script), "verified: matrix form");
    for (const auto& forge : forgeries) {
      Json forged = record;
      forge(forged);
      write("one.jsonl", forged.dump());
      CHECK(run("tacit verify nets.bpt one.jsonl").status == 1);
      CHECK_HAS(run(script).out, "FAILED");
    }
  }
}

TEST_CASE_METHOD(MatrixWorkshop, "verify counts a doubled patch once, and only if both pass") {
  const Ran ran = run("sed -n '1p;1,3p' forms.jsonl | tacit verify nets.bpt -");
  CHECK_HAS(ran.out, "total: 3 of 3 verified; the input has 4 patches");
  CHECK_HAS(ran.err, ":2: patch 1 is doubled");
  CHECK_HAS(run(R"(sed '1{p;s/"power":1/"power":2/}' forms.jsonl | tacit verify nets.bpt -)").out,
            "total: 3 of 4 verified");
}

TEST_CASE_METHOD(MatrixWorkshop, "Shards and resumed jobs of matrix forms give the same bytes") {
  output(
      "job='tacit implicitize nets.bpt --form matrix --entries'\n"
      "for k in 1 2; do $job --shard $k/2 -o part$k.jsonl; done\n"
      "tacit merge part2.jsonl part1.jsonl | cmp - forms.jsonl &&\n"
      "head -c -99 forms.jsonl > cut.jsonl.partial && $job -o cut.jsonl --resume &&\n"
      "cmp cut.jsonl forms.jsonl");
  CHECK(run("tacit implicitize nets.bpt -o forms.jsonl --resume").status == 2);
}

TEST_CASE_METHOD(MatrixWorkshop, "sign and parameters take the points of a table exactly") {
  write("points.txt", point_text(1) + '\n' + point_text(3) + "\n1 2 3\n");
  CHECK(output("tacit parameters forms.jsonl points.txt") ==
        "row index u v\n1 1 1/3 2/7\n2 3 1/3 2/7\n");
  const std::vector<Json> rows = run("tacit sign forms.jsonl points.txt --format json").records();
  REQUIRE(rows.size() == 3);
  for (std::size_t k = 0; k < 12; ++k)
    CHECK((rows[k / 4]["signs"][k % 4]["sign"] == 0) == (k == 0 || k == 6));
}

TEST_CASE_METHOD(MatrixWorkshop, "A matrix form is exported as its expansion, or as a matrix") {
  output("tacit implicitize nets.bpt -o expanded.jsonl");
  for (const std::string flags : {"--to singular --expand", "--to c"})
    CHECK(output("tacit export forms.jsonl " + flags) ==
          output("tacit export expanded.jsonl " + flags));
  const auto [x, y, z] = patches[1].point(Rational(1, 3), Rational(2, 7));
  write("ask.sing",
        fmt::format("proc at(matrix m) {{ return(det(subst(m, x, {}, y, {}, z, {}))); }}\n"
                    "at(patch2); at(patch2vtop) / at(patch2vbottom); quit;\n",
                    x.get_str(), y.get_str(), z.get_str()));
  CHECK(output("tacit export forms.jsonl --patches 2 --inversion --to singular | cat - ask.sing | "
               "Singular -q") == "0\n2/7\n");
}

TEST_CASE_METHOD(MatrixWorkshop, "render draws a true form, and leaves out a false one") {
  output("tacit render nets.bpt forms.jsonl --patches 1-3 --size 40x30 -o nets.png");
  const Ran ran = run(R"(sed '2s/"net":\[\[\["-*/&1/' forms.jsonl |)"
                      "tacit render nets.bpt - --patches 1-3 --size 40x30 -o nets.png");
  CHECK(ran.status == 1);
  CHECK_HAS(ran.err, "patch 2 is left out: net:");
}

TEST_CASE("verify and the check script prove the power of a symmetric net") {
  Random random(8);
  std::vector<ControlPoint> points(16);
  for (std::size_t k = 0; k < 16; ++k) {
    for (Rational& x : points[k].position) x = random.below(1'000'000);
    points[k % 4 * 4 + k / 4] = points[k];
  }
  const Workshop workshop;
  workshop.write("net.bpt", to_bpt(std::vector{Patch(3, 3, points)}));
  const Json record =
      workshop.run("tacit implicitize net.bpt --form matrix --format json").records().at(0);
  CHECK(record["power"] == 2);
  Json forged = record;
  forged["symmetries"][0][0][0] = "5";
  for (const Json& own : {record, forged}) {
    workshop.write("one.jsonl", own.dump());
    const int status = own == record ? 0 : 1;
    CHECK(workshop.run("tacit verify net.bpt one.jsonl").status == status);
    CHECK_HAS(workshop.run("tacit export one.jsonl --check net.bpt --to python | python3").out,
              status == 0 ? "verified: matrix form" : "power");
  }
}

TEST_CASE("The parameters of formulas are as declared, or by name, and say what they stand for") {
  const Workshop workshop;
  const auto ask = [&](const std::string& text, const std::string& point) {
    workshop.write("map.param", text);
    workshop.output(
        "tacit implicitize map.param --form matrix -o map.jsonl &&\n"
        "tacit verify map.param map.jsonl &&\n"
        "tacit export map.jsonl --check map.param --to python | python3");
    const Ran ran = workshop.run("echo " + point + " | tacit parameters map.jsonl -");
    return ran.err + ran.out.substr(ran.out.find('\n') + 1);
  };
  const std::string map = "x=v*(u^3+2*u+5)+u^2; y=v*(u^2-7*u+1)+3*u^3+1; z=v*(u^3+u^2+3)+u";
  CHECK(ask(map, "55 -2 47") == "1 1 2 3\n");
  CHECK(ask("parameters v, u; " + map, "55 -2 47") ==
        "patch 1: u stands for v, and v stands for u\n1 1 3 2\n");
  CHECK(ask("x = 1234567 cos(3t) + 7654321 sin(t); y = 2345671 sin(4t) + 999331 cos(2t) + cos(t)",
            "-7654321 -999331") == "patch 1: u stands for tan(t/2)\n1 1 -1 0\n");
}

TEST_CASE("The table for a plane curve may name its two columns") {
  const Workshop workshop;
  workshop.output("tacit implicitize -e 'y=(t+1)^5+3*t; z=(t-3)^4+7*t' --form matrix -o a.jsonl");
  for (const std::string table : {"249 15\n", "y,z\n249,15\n", "z,x,y\n15,0,249\n"}) {
    workshop.write("table.txt", table);
    CHECK(workshop.output("tacit sign a.jsonl table.txt") == "row index sign\n1 1 0\n");
  }
}

TEST_CASE("A large expanded job is announced, and refused if it cannot fit") {
  Random random(3);
  std::vector<ControlPoint> points(25);
  for (ControlPoint& point : points) {
    for (Rational& x : point.position) x = random.next();
  }
  const Workshop workshop;
  workshop.write("many.bpt", to_bpt(std::vector(400, Patch(4, 4, points))));
  Ran ran = workshop.run("ulimit -f 100000; tacit implicitize many.bpt -o many.jsonl");
  CHECK(ran.status == 2);
  CHECK_HAS(ran.err, "--form matrix");
  CHECK_FALSE(workshop.has_file("many.jsonl.partial"));
  ran = workshop.run("tacit implicitize many.bpt --timeout 1e-9");
  CHECK_HAS(ran.err, " GB and ");
  CHECK_HAS(ran.err, "tacit approximate");
  CHECK(workshop.run("tacit implicitize many.bpt --timeout 1e-9 --modulus 32003").err.empty());
  ran = workshop.run("tacit implicitize many.bpt --timeout 1e-9 --size-limit 1e6");
  CHECK_HAS(ran.err, "about 400 patches of ");
  ran = workshop.run("tacit implicitize many.bpt --patches 1 --size-limit 1e6");
  CHECK_HAS(ran.out, "--form matrix gives a short exact form, and tacit approximate");
}

}  // namespace tacit::testing
