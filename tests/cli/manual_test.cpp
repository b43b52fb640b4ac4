#include "base/strings.hpp"
#include "base/text.hpp"
#include "support/command.hpp"
#include "support/testing.hpp"

namespace tacit::testing {
namespace {

struct Example {
  std::string command;
  std::vector<std::string> lines;

  /// 0, unless the command ends in a comment that gives another.
  [[nodiscard]] int status() const {
    constexpr std::string_view mark = "# exit status ";
    const std::size_t at = command.rfind(mark);
    return at == std::string::npos ? 0 : std::stoi(command.substr(at + mark.size()));
  }
};

/// The commands of a page's `console` blocks, each with the lines that it is shown to print.
std::vector<Example> examples_in(const std::string& page) {
  std::vector<Example> examples;
  bool is_in_block = false;
  for (const std::string_view line : split(page, '\n')) {
    if (line.starts_with("```")) {
      is_in_block = line == "```console";
    } else if (is_in_block && line.starts_with("$ ")) {
      examples.push_back({std::string(line.substr(2)), {}});
    } else if (is_in_block) {
      examples.back().lines.emplace_back(line);
    }
  }
  return examples;
}

/// Whether the text is the lines shown, where ... stands for any text.
bool prints(std::string_view text, const Example& example) {
  const std::string shown = join(example.lines, "\n") + (example.lines.empty() ? "" : "\n");
  std::string_view pattern = shown;
  for (bool is_first = true;; is_first = false) {
    const std::size_t gap = pattern.find("...");
    if (gap == std::string_view::npos) return is_first ? text == pattern : text.ends_with(pattern);
    const std::size_t at = text.find(pattern.substr(0, gap));
    if (at == std::string_view::npos || (is_first && at > 0)) return false;
    text.remove_prefix(at + gap);
    pattern.remove_prefix(gap + 3);
  }
}

}  // namespace

TEST_CASE("The manual's examples print what they show, and exit as they say") {
  const std::filesystem::path root = TACIT_SOURCE_DIR;
  std::vector<std::filesystem::path> pages{root / "README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(root / "docs")) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  std::size_t count = 0;
  for (const std::filesystem::path& page : pages) {
    const Workshop workshop;
    for (const Example& example : examples_in(read_bytes(page))) {
      const Ran ran = workshop.run("(" + example.command + "\n) 2>&1");
      INFO(page << ": " << example.command << '\n' << ran.out.substr(0, 1500));
      CHECK(prints(ran.out, example));
      CHECK(ran.status == example.status());
      ++count;
    }
  }
  CHECK(count > 25);
}

TEST_CASE_METHOD(Workshop,
                 "Each command's help has examples that run, and its flags are in the man page") {
  const std::string manual = read_bytes(std::filesystem::path(TACIT_SOURCE_DIR) / "docs/tacit.1");
  output(
      "cp patches/teapot.bpt model.step; for k in 1 2; do tacit implicitize model.step --shard "
      "$k/2 -o part$k.jsonl; done");
  for (const std::string command :
       {"implicitize", "verify",  "approximate", "convert",  "export",   "render",
        "merge",       "locate",  "intersect",   "info",     "solid",    "classify",
        "distance",    "raycast", "segments",    "overlaps", "sample",   "groebner",
        "eliminate",   "fan",     "knapsack",    "meet",     "clearance"}) {
    const std::string help = output("tacit " + command + " --help");
    CHECK_HAS(help.substr(help.find("Examples:\n")), " tacit " + command);
    CHECK_NOTHROW(output(help.substr(help.find("Examples:") + 9)));
    const std::string flags =
        output("tacit " + command + R"( --help | grep -o -- '--[a-z-]*' | sed 's/-/\\-/g')");
    for (const std::string_view flag : split(flags, '\n')) {
      INFO(flag);
      CHECK(has(manual, flag));
    }
  }
}

TEST_CASE_METHOD(Workshop, "Shell completion offers commands, flags and choices") {
  const auto offers = [this](const std::string& line) {
    return output(". scripts/completion.bash; COMP_WORDS=(" + line +
                  "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _tacit; echo \"${COMPREPLY[*]}\"");
  };
  CHECK(offers("tacit e") == "export eliminate\n");
  CHECK(offers("tacit implicitize --sh") == "--shard\n");
  CHECK(offers("tacit implicitize --method ''") == "auto walk direct\n");
}

}  // namespace tacit::testing
