#include "output/export/sample.hpp"
#include "algebra/arithmetic/decimal.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "cli/solid_command.hpp"

#include <fmt/format.h>

namespace tacit::cli {
namespace {

std::array<std::size_t, 3> parse_counts(const std::vector<std::string>& words, std::size_t least) {
  constexpr std::size_t most = 100'000;
  std::array<std::size_t, 3> counts{};
  for (std::size_t k = 0; k < 3 && (words.size() == 1 || words.size() == 3); ++k)
    counts.at(k) = parse_count(words[k % words.size()], most).value_or(0);
  if (std::ranges::min(counts) < least)
    throw ArgumentError(fmt::format("--grid: {} is not one or three whole numbers from {} to {}",
                                    quote(join(words, ",")), least, most));
  return counts;
}

ExitStatus run_sample(Flags& flags) {
  SolidFlags own;
  std::vector<std::string> words;
  own.declare_part(flags);
  flags.list("--grid", words, "The number of nodes or cells along each axis, or along all")
      .called("N[,N,N]");
  double spacing = 0;
  flags.positive("--spacing", spacing, "The distance between nodes, in place of --grid");
  std::vector<double> corners(6, HUGE_VAL);
  flags
      .numbers("--box", corners, ',', 1e100,
               "The least and the greatest corner (default: a little more than the solid's)")
      .called("X0,Y0,Z0,X1,Y1,Z1");
  bool has_cells = false;
  flags.toggle("--fractions", has_cells,
               "Write the share of each cell that is inside, and not distances");
  bool is_wetted = false;
  flags.toggle("--wetted", is_wetted,
               "Measure from the boundary of the bodies' union, of which a contact is no part");
  own.declare(flags, {Format::npy, Format::vti}).required();
  own.declare_tolerance(flags);
  flags.parse();

  if (words.empty() == (spacing == 0))
    throw ArgumentError("one of --grid and --spacing is required");
  const auto counts =
      words.empty() ? std::array<std::size_t, 3>() : parse_counts(words, has_cells ? 1 : 2);
  if (own.output.is_standard_output())
    throw ArgumentError("standard output has the report, so -o needs a file");
  OutputFile output(own.output);

  const Solid solid = own.solid();
  SampleOptions options{counts, spacing, std::nullopt, has_cells, {}, is_wetted};
  if (corners[0] != HUGE_VAL)
    options.box = {{{corners[0], corners[1], corners[2]}, {corners[3], corners[4], corners[5]}}};
  Progress progress("layers", own.quiet);
  Control control = own.control();
  control.progress = progress.observer();
  const Grid grid = sample_into(solid, options, output, control);
  progress.clear();
  write_output({}, fmt::format("{{\"counts\":[{}],\"origin\":[{}],\"spacing\":[{}]}}\n",
                               fmt::join(grid.counts, ","), fmt::join(grid.origin, ","),
                               fmt::join(grid.spacing, ",")));
  return success;
}

}  // namespace

const Command sample_command{
    "sample", "Write the signed distance of a solid on a grid, or its share of each cell",
    "  tacit sample pillow.solid --grid 16 -o pillow.vti", run_sample};

}  // namespace tacit::cli
