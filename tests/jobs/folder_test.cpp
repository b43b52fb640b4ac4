#include "support/command.hpp"
#include "support/testing.hpp"

#include <string>

namespace tacit::testing {
namespace {

// A sanitizer reserves terabytes, which count toward a limit on memory.
const std::string each_file = "HOME=$PWD scripts/recipes/each-file.sh -m 999999999 ";

}  // namespace

TEST_CASE_METHOD(Workshop, "The recipe for a folder goes on past bad files, and resumes") {
  output("mkdir -p in/deep; cp patches/pillow.bpt 'in/deep/a {} $b'; echo 2 > in/bad");
  const std::string recipe = each_file + "-o .jsonl in in/out info";
  const Ran first = run(recipe);
  CHECK(first.status == 1);
  CHECK(first.out == read("in/out/table.tsv"));
  CHECK(output("cut -f 1-3 in/out/table.tsv") ==
        "file\tstatus\tcause\n"
        "./bad\trefused\tbad:1: the file ends before patch 1\n"
        "./deep/a {} $b\tok\t\n");
  CHECK(read("in/out/deep/a {} $b.jsonl") == output("tacit info patches/pillow.bpt --format json"));

  // Only the file that has changed is done again, though its new content is older.
  write("in/out/deep/a {} $b.jsonl", "kept");
  output("cp patches/pillow.bpt in/bad; touch -d 2001-01-01 in/bad; " + recipe);
  CHECK(read("in/out/deep/a {} $b.jsonl") == "kept");
  CHECK(has_file("in/out/bad.jsonl"));
  CHECK_HAS(run(recipe + " --faces").err, "results of another command");
}

TEST_CASE_METHOD(Workshop,
                 "The recipe for a folder bounds each file's time, and retries with more") {
  output("mkdir in; cp patches/pillow.bpt in; mkfifo points");
  const std::string rest = " in out classify points";
  CHECK_HAS(run(each_file + "-t 0.1" + rest).out, "\ttimeout\tit took more than 0.1 s\t");
  output("rm points; echo 0.5 0.5 0 > points");
  CHECK(run(each_file + "-t 0.1" + rest).status == 1);
  CHECK_HAS(output(each_file + "-t 200" + rest), "./pillow.bpt\tok\t");
  CHECK_HAS(read("out/pillow.bpt.out"), "inside");
}

#ifndef TACIT_HAS_SANITIZERS
TEST_CASE_METHOD(Workshop, "The recipe for a folder bounds each file's memory") {
  output("mkdir in; truncate -s 1G in/large");
  CHECK_HAS(run(each_file + "-m 200 in out info").out, "\tmemory\tit needs more than 200 MB\t");
}
#endif

}  // namespace tacit::testing
