#include "support/command.hpp"
#include "support/testing.hpp"

namespace tacit::testing {

TEST_CASE_METHOD(Workshop, "A record has the fields that scripts rely on") {
  CHECK(
      output("tacit implicitize - --format json < patches/circle.param")
          .starts_with(
              R"({"schema":2,"index":1,"status":"certified","variables":["x","y"],"equations":["x^2+y^2-1"],"degree":2,"terms":3,)"));
  const Json basis = run("tacit eliminate patches/ideals/nowell.ms --variables x --order lex "
                         "--certify --format json")
                         .records()
                         .at(0);
  CHECK(basis["variables"] == Json{"y", "z"});
  CHECK(basis["basis"] == Json{"y^3*z+z^4"});
  CHECK(basis["status"] == "certified");
  const std::vector<Json> sacks =
      run("tacit knapsack --target 43,44 6 9 20 --format json").records();
  CHECK(sacks.at(0)["feasible"] == false);
  CHECK(sacks.at(1)["solution"] == Json{4, 0, 1});
  CHECK(run("printf 'x,y\\n0\\n0' | tacit groebner - --format json").records().at(0)["basis"] ==
        Json::array());
}

TEST_CASE_METHOD(Workshop, "The bytes depend neither on the threads nor on the vector path") {
  const std::string command = GENERATE("implicitize patches/teapot.bpt --patches 9-21",
                                       "implicitize patches/teapot.bpt --patches 21 --method walk",
                                       "approximate patches/teapot.bpt --tolerance 1e-4",
                                       "groebner patches/ideals/chap4.ms --order lex");
  const std::string expected = output("tacit " + command + " --format json --threads 1");
  CHECK(output("tacit " + command + " --format json --threads 2") == expected);
  CHECK(output("TACIT_KERNELS=portable tacit " + command + " --format json --threads 5") ==
        expected);
}

TEST_CASE_METHOD(Workshop,
                 "A wrong call or an unusable input has status 2, a message, and no results") {
  write("bad.bpt", "2\n0 0\n1 2 3\n0 0\n1 2 x\n");
  const auto [arguments, message] = GENERATE(table<std::string, std::string>({
      {"", "subcommand"},
      {"implicit x", "not a command"},
      {"implicitize absent.bpt", "absent.bpt: No such file"},
      {"implicitize patches", "patches: Is a directory"},
      {"implicitize bad.bpt", "bad.bpt:5: 'x' is not a number"},
      {"implicitize patches/teapot.bpt --patches 33", "within 1-32"},
      {"implicitize patches/teapot.bpt --patches 5-3", "within 1-32"},
      {"implicitize patches/teapot.bpt --modulus 32004", "not a prime"},
      {"implicitize patches/teapot.bpt --modulus 18446744073709551629", "not a whole number from"},
      {"implicitize patches/teapot.bpt --threads -1", "--threads"},
      {"implicitize patches/teapot.bpt --method direct --arithmetic float", "direct route"},
      {"implicitize patches/teapot.bpt --digits 50", "float arithmetic"},
      {"implicitize patches/teapot.bpt --shard 4/3", "--shard"},
      {"implicitize patches/teapot.bpt --resume", "--resume needs"},
      {"implicitize patches/teapot.bpt -o absent/r.jsonl", "cannot write"},
      {"approximate patches/teapot.bpt --tolerance nan", "--tolerance"},
      {"groebner patches/ideals/nowell.ms --order 'matrix:1,1,1;1,1,1;0,0,1'", "singular"},
      {"knapsack 3 -5", "below 1"},
      {"knapsack 3 2.5", "not a whole number"},
      {"export absent.jsonl --to cobol", "is not one of"},
  }));
  const Ran ran = run("tacit " + arguments);
  CAPTURE(arguments);
  CHECK(ran.status == 2);
  CHECK(ran.out.empty());
  CHECK_HAS(ran.err, message);
}

TEST_CASE_METHOD(Workshop, "A patch without a result does not lose the others") {
  const Ran ran =
      run("tacit implicitize patches/teapot.bpt --patches 1,17,29 --size-limit 1e5 --format json");
  CHECK(ran.status == 1);
  CHECK(ran.records().at(1)["status"] == "skipped");
  CHECK(ran.records().at(2)["status"] == "certified");
  CHECK_HAS(ran.err, "patch 17: skipped");
  const Ran late = run("tacit fan patches/ideals/cyclic5.ms --timeout 0.05 --format json");
  CHECK(late.status == 1);
  CHECK(late.records().at(0)["status"] == "timeout");
}

TEST_CASE_METHOD(Workshop, "verify names the patch and the condition that fails") {
  output(
      "tacit implicitize patches/teapot.bpt --patches 1,13 -o r.jsonl; tacit verify "
      "patches/teapot.bpt r.jsonl");
  const Ran wrong =
      run(R"(sed '2s/"],"degree"/+1"],"degree"/' r.jsonl | tacit verify patches/teapot.bpt -)");
  CHECK(wrong.status == 1);
  CHECK_HAS(wrong.err, "<stdin>:2: patch 13: substitution");
  CHECK_HAS(
      run(R"(sed 's/"terms":106/"terms":5/' r.jsonl | tacit verify patches/teapot.bpt -)").err,
      "patch 1: terms");
  CHECK(run("tacit implicitize patches/circle.param --modulus 7 --format json | tacit verify "
            "patches/circle.param -")
            .status == 1);
  CHECK(run("tacit verify patches/circle.param r.jsonl").status == 2);
  output(
      "tacit approximate patches/teapot.bpt --patches 19 --tolerance 1e-4 -o a.jsonl; tacit verify "
      "patches/teapot.bpt a.jsonl");
  CHECK_HAS(run("head -n 1 a.jsonl | tacit verify patches/teapot.bpt -").err, "tiling");
}

TEST_CASE_METHOD(Workshop, "Results of each schema still verify, export, merge and resume") {
  output("cp '" TACIT_SOURCE_DIR "'/tests/data/schema* .");
  const std::string name = GENERATE("schema1-exact.jsonl", "schema1-pieces.jsonl",
                                    "schema2-exact.jsonl", "schema2-pieces.jsonl");
  CHECK_HAS(output("tacit verify schema1.bpt " + name), "2 of 2 verified");
  CHECK_HAS(output("tacit export --to c " + name), "tacit_patch2");
  CHECK(output("tacit merge " + name) == read(name));
  const std::string job =
      name.ends_with("exact.jsonl") ? "implicitize" : "approximate --tolerance 0.02 --degree 2";
  CHECK(output("cp " + name + " r.jsonl; tacit " + job +
               " schema1.bpt -o r.jsonl --resume; cat r.jsonl") == read(name));
}

TEST_CASE_METHOD(Workshop, "Results of schema 1 whose formulas named z first keep their meaning") {
  output("cp '" TACIT_SOURCE_DIR "'/tests/data/schema1* .");
  for (const std::string name : {"schema1-axes-exact.jsonl", "schema1-axes-pieces.jsonl"}) {
    CHECK_HAS(read(name), R"("variables":["z","x","y"])");
    CHECK_HAS(output("tacit verify schema1-axes.param " + name), "1 of 1 verified");
    CHECK_HAS(output("tacit export --to c " + name), "in x, y, z");
    CHECK_HAS(output("tacit export --to python --check schema1-axes.param " + name + " | python3"),
              "verified");
  }
  CHECK_HAS(output("tacit export --to c schema1-axes-pieces.jsonl"), "by [9");
}

TEST_CASE_METHOD(Workshop, "Notes go to standard error, and progress only to a terminal") {
  const Ran ran = run(
      "tacit implicitize patches/teapot.bpt --patches 21 --method walk --trace --stats --format "
      "json");
  CHECK(ran.records().size() == 1);
  CHECK_HAS(ran.err, "patch 21: crossing 1: weight (2,2,1,1,1), basis size ");
  CHECK_HAS(ran.err, "method walk");
  CHECK(run("tacit implicitize patches/teapot.bpt").err.empty());
  CHECK_HAS(output("script -qec 'tacit implicitize patches/teapot.bpt -o r.jsonl' /dev/null"),
            "/32 patches");
  CHECK(output("script -qec 'tacit implicitize patches/teapot.bpt -o r.jsonl --quiet' /dev/null")
            .empty());
  CHECK_HAS(output("TACIT_KERNELS=portable tacit --version"), "vector path: portable");
}

#ifndef TACIT_HAS_SANITIZERS  // they reserve terabytes of address space
TEST_CASE_METHOD(Workshop, "Running out of memory is a message and a status") {
  write("big.param",
        "x = (1 + 2u + 3v)^9 + u^7 v^9; y = (u - v + 5)^9 + u^9 v^8; z = (u v + u - 7)^9");
  const Ran ran = run(
      "ulimit -v 120000; tacit implicitize big.param --method walk --size-limit 1e99 --threads 1");
  CHECK(ran.status == 1);
  CHECK(ran.err.ends_with("tacit: out of memory\n"));
}
#endif

}  // namespace tacit::testing
