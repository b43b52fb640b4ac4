#include "base/output_file.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "cli/notes.hpp"
#include "cli/solid_command.hpp"
#include "output/meetings/clearances.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace tacit::cli {
namespace {

struct PairFlags : SolidFlags {
  explicit PairFlags(Flags& flags) {
    declare_part(flags);
    declare(flags);
    declare_tolerance(flags);
    flags.toggle("--skip-open", options.skips_open, "Take the closed bodies, and list the rest");
  }
};

ExitStatus run_overlaps(Flags& flags) {
  PairFlags own(flags);
  flags.parse();

  OutputFile output(own.output);
  std::string text;
  for (const auto& [bodies, depth, point] :
       overlaps(own.input, {.bodies = own.bodies, .solid = own.options}, own.control())) {
    text += own.wants_json() ? fmt::format("{{\"bodies\":[{}],\"depth\":{},\"point\":[{}]}}\n",
                                           fmt::join(bodies, ","), depth, fmt::join(point, ","))
                             : fmt::format("bodies {} and {} overlap by {:.3g} at ({:.7g})\n",
                                           bodies[0], bodies[1], depth, fmt::join(point, ", "));
  }
  output.write(text.empty() && !own.wants_json() ? "no overlap was found\n" : text);
  output.commit();
  return success;
}

ExitStatus run_clearance(Flags& flags) {
  PairFlags own(flags);
  std::vector<double> within{HUGE_VAL};
  std::vector<double> least{0};
  flags.numbers("--within", within, ',', 1e100, "Leave out the pairs that are farther apart")
      .called("D");
  const Flags::Flag gate =
      flags
          .numbers("--at-least", least, ',', 1e100,
                   "Exit with status 1 if a pair clashes, or is not proved to be so far apart")
          .called("D");
  flags.parse();

  OutputFile output(own.output);
  const Clearances found =
      clearance(own.input, {within[0], least[0], own.bodies, own.options}, own.control());
  output.write(own.wants_json() ? clearances_json(found) : clearances_text(found));
  output.commit();
  if (found.passes || !gate.is_given()) return success;
  const auto failures = std::ranges::count_if(
      found.pairs, [&](const Clearance& pair) { return !pair.keeps(least[0]); });
  print_note(fmt::format("{}: a clearance of {} is not proved for {}\n", own.input, least[0],
                         counted(static_cast<std::size_t>(failures), "pair", "pairs")));
  return failure;
}

}  // namespace

const Command overlaps_command{"overlaps", "Prove which bodies share space",
                               "  tacit overlaps patches/review.step", run_overlaps};

const Command clearance_command{
    "clearance", "Give each pair of bodies its least distance, between proved bounds",
    "  tacit clearance patches/review.step --within 5", run_clearance};

}  // namespace tacit::cli
