#include "base/output_file.hpp"
#include "cli/commands.hpp"
#include "cli/notes.hpp"
#include "cli/progress.hpp"
#include "cli/shared_flags.hpp"
#include "cli/solid_command.hpp"
#include "input/models/solids.hpp"
#include "output/export/check_script.hpp"
#include "output/export/records.hpp"

#include <tacit/errors.hpp>
#include <tacit/export.hpp>

namespace tacit::cli {
namespace {

/// The model or the solid that the input holds, unless it holds results.
std::optional<Source> model_in(const StoredBytes& bytes, const std::string& path) {
  if (starts_like_records(bytes)) return std::nullopt;
  Source source{bytes.read(0, bytes.size()), bytes.name(), path == "-" ? "" : path};
  if (!holds_geometry(source.bytes, source.name)) return std::nullopt;
  return source;
}

ExitStatus run_export(Flags& flags) {
  std::string name;
  std::string list;
  std::string checked;
  SolidFlags common;
  std::string& input = common.input;
  flags.text("RESULTS", input, "JSON Lines from implicitize or approximate, or a solid").required();
  flags.text("--to", name, "The language to write")
      .called("c|glsl|povray|singular|macaulay2|sympy|mathematica|numpy|latex|python|openmc")
      .required();
  flags.text("--check", checked, "Write a script that proves the results of this input again")
      .as_input();
  MatrixExport matrices;
  flags.toggle("--expand", matrices.expands, "Write the expanded equation of a matrix form");
  flags.toggle("--inversion", matrices.inversion,
               "With a matrix form, write u and v as quotients of determinants");
  flags.after_parse([&] { common.format = export_format(name); });
  common.declare(flags, {});
  declare_patches(flags, list);
  declare_bodies(flags, common.bodies);
  common.declare_tolerance(flags);
  common.declare_unit(flags);
  flags.parse();

  if (checked == "-" && input == "-") throw ArgumentError("only one file can be standard input");
  if (name == "python" && checked.empty())
    throw ArgumentError(
        "--to python writes a check, and needs --check FILE; for expressions, take sympy");
  if (!common.unit.empty() && name != "openmc")
    throw ArgumentError("--unit is only for --to openmc");
  const bool needs_solid =
      name == "openmc" || !common.bodies.empty() || common.options.tolerance > 0;
  OutputFile output(common.output);
  const TextSink write = [&](std::string_view text) { output.write(text); };
  const auto finish = [&](const std::vector<std::string>& left_out) {
    output.commit();
    print_notes(left_out);
    return left_out.empty() ? success : failure;
  };
  StoredBytes bytes(input);
  if (!checked.empty())
    return finish(
        write_check(Source::of(checked), std::move(bytes), name, list, write, common.control()));
  std::optional<Source> model = model_in(bytes, input);
  if (!model) {
    if (needs_solid)
      throw ArgumentError(
          "--to openmc, --bodies and --tolerance take a solid or a model, and not results");
    return finish(export_patches(RecordFile(std::move(bytes)), list, find_language(name), write,
                                 common.control(), matrices));
  }
  if (!list.empty()) throw ArgumentError("a solid is exported whole, without --patches");
  const Solid solid = common.solid(std::move(*model));
  Progress progress("of the export", common.quiet);
  Control control = common.control();
  control.progress = progress.observer();
  const std::string text = export_solid(solid, name, {}, control);
  progress.clear();
  if (name == "openmc") note_overlaps(solid, input, common.control());
  write(text);
  return finish({});
}

}  // namespace

const Command export_command{"export", "Write results as code, or for an algebra system",
                             "  tacit export spout.jsonl --to c -o spout.c", run_export};

}  // namespace tacit::cli
