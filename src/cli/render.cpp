#include "base/output_file.hpp"
#include "cli/commands.hpp"
#include "cli/notes.hpp"
#include "cli/progress.hpp"
#include "cli/solid_command.hpp"
#include "output/render/pictures.hpp"

namespace tacit::cli {
namespace {

struct RenderFlags : OutputFlags {
  InputFlags input;
  std::string stored;
  std::string list;
  std::string cut;
  std::string bodies;
  std::string marks;
  std::vector<unsigned> size{RenderOptions().width, RenderOptions().height};
  std::vector<double> angles{RenderOptions().azimuth, RenderOptions().elevation};

  [[nodiscard]] RenderOptions options() const {
    return {size[0],
            size[1],
            angles[0],
            angles[1],
            list,
            cut,
            marks.empty() ? std::vector<RenderMark>() : read_marks(marks)};
  }
};

ExitStatus run_render(Flags& flags) {
  RenderFlags own;
  own.input.declare(flags, "FILE", "Patches, a plane curve, a CAD model or a solid");
  flags.text("RESULTS", own.stored, "Their equations (default: implicitize them now)");
  own.declare(flags, {Format::png}).required();
  declare_patches(flags, own.list);
  flags.numbers("--size", own.size, 'x', 8192, "Width and height in pixels (default: 800x600)")
      .called("WxH");
  flags
      .numbers("--view", own.angles, ',', 360, "Azimuth and elevation in degrees (default: -70,25)")
      .called("A,E");
  flags.text("--cut", own.cut, "Cut a solid open at a plane, such as y, z=1.5 or 1,1,0=2")
      .called("PLANE");
  flags.text("--marks", own.marks, "Draw the JSON records of meet, clearance or overlaps on it")
      .called("FILE")
      .as_input();
  declare_bodies(flags, own.bodies);
  flags.parse();

  own.input.shift_operands(own.stored);
  Source source = own.input.source();
  OutputFile output(own.output);
  Progress progress("steps", own.quiet);
  Control control = own.control();
  control.progress = progress.observer();
  const Picture picture =
      render_source(std::move(source), own.stored, own.options(), control, own.bodies);
  progress.clear();
  print_notes(picture.notes);
  output.write(picture.to_png());
  output.commit();
  if (!own.quiet && !picture.caption.empty()) print_note(picture.caption + '\n');
  return picture.notes.empty() ? success : failure;
}

}  // namespace

const Command render_command{"render", "Ray-cast equations or a solid into a PNG picture",
                             "  tacit render patches/teapot.bpt -o teapot.png", run_render};

}  // namespace tacit::cli
