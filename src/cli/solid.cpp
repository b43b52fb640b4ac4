#include "base/json_writer.hpp"
#include "base/output_file.hpp"
#include "cli/commands.hpp"
#include "cli/solid_command.hpp"

#include <fmt/format.h>

namespace tacit::cli {
namespace {

ExitStatus run_solid(Flags& flags) {
  SolidFlags own;
  std::optional<Format> report;
  flags.text("MODEL", own.input, "STEP, IGES, BREP, or a closed set of BPT or OBJ patches")
      .required();
  const Flags::Flag file = own.declare(flags, {Format::solid});
  declare_format(flags, report, {Format::text, Format::json});
  own.declare_tolerance(flags);
  own.declare_unit(flags);
  flags.toggle("--skip-open", own.options.skips_open, "Build the closed bodies, and list the rest");
  flags.parse();

  if (file.is_given() && own.output.is_standard_output())
    throw ArgumentError("standard output has the report, so -o needs a file");
  std::optional<OutputFile> output;
  if (file.is_given()) output.emplace(own.output);
  const Solid solid = own.solid();
  if (output) {
    output->write(solid.to_bytes());
    output->commit();
  }
  note_overlaps(solid, own.input, own.control());
  JsonObject record;
  record.add("schema", 1U).add("status", "checked").add("bodies", solid.body_count());
  record.add("volume", solid.volume())
      .add("tolerance", solid.tolerance())
      .add("unit", solid.unit());
  const auto unproved = solid.unproved();
  const auto point_json = [](const Solid::Vector& corner) {
    return json_array(corner, json_number);
  };
  record.add("proved", solid.proved_count())
      .add_json("unproved",
                json_array(unproved, [&](const auto& box) { return json_array(box, point_json); }));
  record.add_json("gaps", json_array(solid.gaps(), [&](const Solid::Gap& gap) {
                    const auto number_json = [](std::uint32_t face) {
                      return std::to_string(face);
                    };
                    return JsonObject()
                        .add_json("faces", json_array(gap.faces, number_json))
                        .add("width", gap.width)
                        .add_json("point", point_json(gap.point))
                        .finish();
                  }));
  const std::string unit = solid.unit().empty() ? "" : " " + solid.unit();
  write_output(
      {}, report == Format::json
              ? record.finish() + '\n'
              : fmt::format("checked: {}, volume {:.7g}{}{}, tolerance {}{}, {}\n",
                            counted(solid.body_count(), "body", "bodies"), solid.volume(), unit,
                            unit.empty() ? "" : "^3", solid.tolerance(), unit,
                            unproved.empty()
                                ? "proved"
                                : "proved outside " + counted(unproved.size(), "box", "boxes")));
  return success;
}

}  // namespace

const Command solid_command{"solid", "Build one implicit solid from a CAD model",
                            "  tacit solid patches/pillow.bpt --tolerance 1e-3 -o pillow.solid",
                            run_solid};

}  // namespace tacit::cli
