#include "cli/solid_command.hpp"

#include "base/parallel.hpp"
#include "base/strings.hpp"
#include "cli/notes.hpp"
#include "cli/progress.hpp"
#include "cli/startup.hpp"
#include "geometry/surfaces/units.hpp"
#include "input/models/solids.hpp"
#include "output/records/selection.hpp"
#include "solid/query/overlaps.hpp"

#include <tacit/unit.hpp>

#include <fmt/format.h>

#include <deque>

namespace tacit::cli {

void SolidFlags::declare_part(Flags& flags) {
  flags.text("PART", input, "A solid, or a model to build one from").required();
  declare_bodies(flags, bodies);
}

void SolidFlags::declare_tolerance(Flags& flags) {
  flags.positive("--tolerance", options.tolerance,
                 "For building, in the model's unit (default: 1e-5 of its size)");
}

void SolidFlags::declare_unit(Flags& flags) {
  const auto symbol = [](const auto& own) { return std::string(own.first); };
  flags
      .text("--unit", unit,
            "The unit of a model that names none: " + join(length_units, ", ", symbol))
      .called("UNIT");
}

Solid SolidFlags::solid() const { return solid(Source::of(input)); }

Solid SolidFlags::solid(Source source) const {
  prefer_huge_pages();
  Progress progress("of the solid", quiet);
  Control own = control();
  own.progress = progress.observer();
  const Solid result = solid_from(std::move(source), options, own);
  progress.clear();
  print_notes(result.notes());
  if (result.notes().empty() && options.tolerance > 0 && options.tolerance < result.tolerance()) {
    print_note(fmt::format("{}: the solid is built already, and the tolerance that holds is {}\n",
                           input, result.tolerance()));
  }
  return with_unit(selected(result, bodies), unit);
}

void declare_bodies(Flags& flags, std::string& list) {
  flags.text("--bodies", list, "Only these bodies, as in 1,3-5. They keep their numbers")
      .called("LIST");
}

void note_overlaps(const Solid& solid, const std::string& name, const Control& control) {
  constexpr std::size_t most_listed = 10;
  // In pairs of pieces, which take some microseconds each. So the note costs less than the build.
  constexpr std::size_t least_steps = 400'000;
  constexpr std::size_t steps_per_face = 200;
  const std::vector<pairs::PlacedFaces> bodies =
      solid::placed_faces(solid).value_or(std::vector<pairs::PlacedFaces>());
  std::size_t steps = least_steps;
  for (const pairs::PlacedFaces& body : bodies) steps += steps_per_face * body.faces->size();
  const auto [clashes, undecided] = pairs::clashes_of(bodies, solid.tolerance(), control, steps);
  for (const Clearance& pair : std::span(clashes).first(std::min(clashes.size(), most_listed))) {
    print_note(fmt::format(
        "{}: bodies {} and {} overlap by {:.2g} near ({:.6g}); the first holds what they share\n",
        name, pair.bodies[0], pair.bodies[1], pair.depth, fmt::join(pair.point, ", ")));
  }
  if (clashes.size() > most_listed)
    print_note(fmt::format("{}: `tacit overlaps` lists all {} pairs\n", name, clashes.size()));
  if (undecided > 0)
    print_note(
        fmt::format("{}: the search for overlaps left {} of the pairs undecided; `tacit overlaps` "
                    "completes it\n",
                    name, undecided));
}

ExitStatus run_query(Flags& flags, Query query, const std::vector<Alternative>& alternatives) {
  SolidFlags part;
  TableFlags table;
  table.columns = query.columns;
  part.declare_part(flags);
  table.declare(flags, query.operand);
  part.declare_tolerance(flags);
  std::deque<bool> chosen(alternatives.size());
  for (std::size_t k = 0; k < chosen.size(); ++k)
    flags.toggle(alternatives[k].flag, chosen[k], alternatives[k].help);
  flags.parse();

  if (std::ranges::count(chosen, true) > 1) {
    throw ArgumentError(
        join(alternatives, " and ", [](const Alternative& own) { return own.flag; }) +
        " exclude each other");
  }
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    if (chosen[k]) query = alternatives[k].query;
  }
  static_cast<OutputFlags&>(part) = table;
  table.answer_rows(part.input, query.shape, [&]() -> Answerer {
    const Solid solid = part.solid();
    if (query.prepare != nullptr) return {solid.unit(), query.prepare(solid, part.control())};
    return {solid.unit(),
            [&query, solid](Questions& questions) { query.answer(solid, questions); }};
  });
  return success;
}

std::vector<Solid::Vector> points_of(const Questions& questions) {
  std::vector<Solid::Vector> points(questions.size());
  for (std::size_t k = 0; k < points.size(); ++k) points[k] = questions.point(k);
  return points;
}

std::vector<Solid::Ray> rays_of(const Questions& questions) {
  std::vector<Solid::Ray> rays(questions.size());
  for (std::size_t k = 0; k < rays.size(); ++k)
    rays[k] = {questions.point(k), questions.direction(k)};
  return rays;
}

}  // namespace tacit::cli
