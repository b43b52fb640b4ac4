#include "base/parallel.hpp"
#include "base/tally.hpp"
#include "support/command.hpp"
#include "support/testing.hpp"

#include <optional>
#include <string>
#include <vector>

namespace tacit::testing {

// Reading from the pipe `never` does not end, so these runs last until they are ended.

TEST_CASE_METHOD(Workshop, "A command ends at its timeout wherever it is, and leaves no output") {
  const std::string command =
      GENERATE("info never", "solid never", "overlaps never", "render never", "convert never",
               "export never --to c", "sample never --grid 2", "merge never",
               "classify patches/pillow.bpt never", "locate never points --tolerance 1");
  INFO(command);
  write("points", "0 0 0\n");
  write("out", "older");
  const Ran ran = run("mkfifo never; tacit " + command + " -o out --timeout 0.05 <> never");
  CHECK(ran.status == 1);
  CHECK(ran.err == "tacit: timeout: the time limit was reached\n");
  CHECK(read("out") == "older");
  CHECK_FALSE(has_file("out.partial.new"));
}

TEST_CASE_METHOD(Workshop, "A timeout that is not reached changes nothing") {
  CHECK(output("tacit info patches/pillow.bpt --timeout 1e30") ==
        output("tacit info patches/pillow.bpt"));
}

TEST_CASE_METHOD(Workshop,
                 "A long run shows a line on a terminal, and erases it before its output") {
  // The model arrives once the line has been drawn.
  output(
      "mkfifo late; script -qfec 'tacit info late' screen < /dev/null & "
      "until grep -qs working screen; do sleep 0.05; done; cat patches/pillow.bpt > late; wait $!");
  CHECK_HAS(read("screen"), "\r\x1b[Kbody 1");
}

TEST_CASE("A watch sees the outermost loop that lasts and has done something") {
  TallyWatch watch;
  std::vector<std::string> seen;
  const auto look = [&] {
    const std::optional<TallyWatch::Count> count = watch.read();
    seen.push_back(count ? std::to_string(count->done) + '/' + std::to_string(count->total) : "-");
  };
  parallel_for(2, on_threads(1), [&](std::size_t) {
    parallel_ranges(25, 10, on_threads(1), [&](std::size_t, std::size_t) { look(); });
  });
  look();
  CHECK(seen == std::vector<std::string>{"-", "10/25", "20/25", "1/2", "1/2", "1/2", "-"});

  Tally pairs(0, "pairs");
  pairs.add(3);
  pairs.expect(4);
  look();
  look();
  CHECK(seen.back() == "3/7");
}

}  // namespace tacit::testing
