#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/selection.hpp"
#include "formats/control_nets.hpp"
#include "formats/text.hpp"
#include "geometry/patch.hpp"

#include <fmt/core.h>

namespace tacit::cli {

ExitStatus run_convert(const Arguments& arguments) {
  const Model model = read_model(arguments.input);
  const Selection selection = parse_selection(arguments.patches, model.size());
  std::string text;
  std::size_t written = 0;
  for (const std::size_t index : selection) {
    const Patch patch = model.patch(index - 1);
    if (const auto* bezier = std::get_if<BezierPatch>(&patch.data().shape)) {
      text += bpt_text(*bezier);
      ++written;
    } else if (const auto* unsupported = std::get_if<Unsupported>(&patch.data().shape)) {
      print_note(fmt::format("patch {}: skipped: {}\n", index, unsupported->reason));
    } else {
      throw InputError(display_name(arguments.input), 1,
                       "formulas have no control points to write as BPT");
    }
  }
  if (written > 0) write_output(arguments.output, fmt::format("{}\n", written) + text);
  return written == selection.size() ? success : failure;
}

}  // namespace tacit::cli
