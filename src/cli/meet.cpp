#include "cli/commands.hpp"
#include "cli/notes.hpp"
#include "cli/shared_flags.hpp"
#include "output/meetings/meetings.hpp"

namespace tacit::cli {
namespace {

ExitStatus run_meet(Flags& flags) {
  std::string model;
  MeetOptions options;
  OutputFlags own;
  flags.text("FILE", model, "Patches or a CAD model").required();
  flags
      .positive("--tolerance", options.tolerance,
                "How far a polyline may be from its curve, in the model's unit")
      .required();
  declare_patches(flags, options.patches);
  flags
      .text("--with", options.with,
            "Take each of the patches with each of these, and not with each other")
      .called("LIST");
  flags.toggle("--self", options.self, "Take each of the patches with itself");
  own.declare(flags, {Format::text, Format::json, Format::obj, Format::vtp});
  flags.parse();

  const Meetings meetings = meet(model, options, own.control());
  print_notes(meetings.skipped);
  write_meetings(meetings, own.output);
  return meetings.skipped.empty() ? success : failure;
}

}  // namespace

const Command meet_command{
    "meet", "Find the curves in which patches or faces cross",
    "  tacit meet patches/teapot.bpt --tolerance 1e-7 --patches 17,18 --with 5-12", run_meet};

}  // namespace tacit::cli
