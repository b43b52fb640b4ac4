#include "base/output_file.hpp"
#include "base/strings.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/notes.hpp"
#include "cli/shared_flags.hpp"
#include "geometry/surfaces/patch.hpp"
#include "input/models/model.hpp"
#include "output/records/selection.hpp"

#include <tacit/bpt.hpp>

#include <fmt/core.h>

#include <set>
#include <span>
#include <vector>

namespace tacit::cli {

namespace {

void note_dropped_trims(const Model& model, std::span<const Patch> patches) {
  if (!model.boundary()) return;
  std::set<std::size_t> trimmed;
  for (const Patch& patch : patches) {
    const std::size_t face = patch.origin().value().face;
    if (!model.boundary()->faces.at(face - 1).loops.empty()) trimmed.insert(face);
  }
  if (trimmed.empty()) return;
  print_note(fmt::format("BPT has no trims: those of {} are dropped, and the patches stand whole\n",
                         counted(trimmed.size(), "face", "faces")));
}

ExitStatus run_convert(Flags& flags) {
  std::string input;
  std::string list;
  OutputFlags common;
  flags.text("FILE", input, "Patches or a CAD model").required();
  common.declare(flags, {Format::bpt});
  declare_patches(flags, list);
  flags.parse();

  const Model model = read_model(Source::of(input), common.control());
  const Selection selection = parse_selection(list, model.size());
  std::vector<Patch> written;
  for (const std::size_t index : selection) {
    const Patch patch = model.patch(index - 1);
    if (patch.kind() == Patch::Kind::bezier) {
      written.push_back(patch);
    } else if (const auto* unsupported = std::get_if<Unsupported>(&patch.data().shape)) {
      print_note(fmt::format("patch {}: skipped: {}\n", index, unsupported->reason));
    } else {
      throw InputError(display_name(input), 1, "formulas have no control points to write as BPT");
    }
  }
  note_dropped_trims(model, written);
  if (!written.empty()) write_output(common.output, to_bpt(written));
  return written.size() == selection.size() ? success : failure;
}

}  // namespace

const Command convert_command{"convert", "Write the patches of a model as BPT",
                              "  tacit convert model.step -o model.bpt", run_convert};

}  // namespace tacit::cli
