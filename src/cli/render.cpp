#include "approximate/pieces.hpp"
#include "cli/commands.hpp"
#include "cli/ledger.hpp"
#include "cli/output.hpp"
#include "cli/pipeline.hpp"
#include "cli/progress.hpp"
#include "cli/selection.hpp"
#include "formats/model.hpp"
#include "formats/text.hpp"
#include "render/png.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tacit::cli {
namespace {

/// Throws `Error` with the reason if there is nothing to draw.
Sheet make_sheet(const Patch& patch, std::size_t index, const Rectangle& domain,
                 std::vector<Polynomial> equations, double bound) {
  if (equations.size() != 1 || equations.front().variable_count() != 3 ||
      is_constant(equations.front()))
    throw Error("it is not a surface in space");
  if (!is_proper(domain)) throw Error("a domain is not within the unit square");
  HomogeneousPatch<Rational> part = restricted(measurable_form(patch), domain);
  if (!has_positive_weights(part))
    throw Error("it has weights that are not positive; approximate it first");
  return {std::move(part), std::move(equations.front()), bound, index};
}

std::vector<Sheet> computed_sheets(const Patch& patch, std::size_t index, const Control& control) {
  Implicitization result = implicitize(patch, {}, control);
  if (result.status != Status::certified) throw Error(result.reason);
  return {make_sheet(patch, index, unit_square(), std::move(result.equations), 0)};
}

std::vector<Sheet> stored_sheets(const Patch& patch, const Results& results, PatchRecords records) {
  std::vector<Sheet> sheets;
  for (const Record& record : records) {
    if (!record.has_result()) throw Error(record.reason);
    if (record.modulus != 0) throw Error("a result modulo a prime has no real zeros");
    sheets.push_back(make_sheet(patch, record.index, record.domain.value_or(unit_square()),
                                results.equations(record), record.distance_bound));
  }
  return sheets;
}

}  // namespace

ExitStatus run_render(const Arguments& arguments) {
  const Model model = read_model(arguments.input);
  const Results results = arguments.results.empty() ? Results() : read_results(arguments.results);
  std::vector<PatchRecords> stored;
  Selection selection = parse_selection(arguments.patches, model.size());
  if (!arguments.results.empty()) {
    stored = selected_patches(results, arguments.patches, model.size());
    selection.clear();
    for (const PatchRecords records : stored) selection.push_back(records.front().index);
  }

  Output output(arguments.output);
  std::vector<std::vector<Sheet>> by_patch(selection.size());
  const auto produce = [&](std::size_t i) {
    Outcome outcome;
    try {
      const Patch patch = model.patch(selection[i] - 1);
      if (const std::optional<std::string> reason = why_unmeasurable(patch)) throw Error(*reason);
      by_patch[i] = stored.empty() ? computed_sheets(patch, selection[i], arguments.control())
                                   : stored_sheets(patch, results, stored[i]);
    } catch (const InputError&) {
      throw;
    } catch (const Error& error) {
      outcome.notes = fmt::format("patch {} is left out: {}\n", selection[i], error.what());
    }
    return outcome;
  };
  Progress progress("patches", arguments.quiet);
  std::vector<Sheet> sheets;
  bool is_complete = true;
  run_in_order(selection.size(), arguments.threads, produce,
               [&](std::size_t i, const Outcome& outcome) {
                 progress.clear();
                 print_note(outcome.notes);
                 progress.update(i + 1, selection.size());
                 is_complete = is_complete && outcome.notes.empty();
                 std::ranges::move(by_patch[i], std::back_inserter(sheets));
               });
  progress.clear();
  if (sheets.empty())
    throw InputError(display_name(arguments.input), 1, "there is no surface to draw");

  output.write(encode_png(
      render(sheets, {arguments.size[0], arguments.size[1], arguments.view[0], arguments.view[1]},
             arguments.control())));
  output.commit();
  return is_complete ? success : failure;
}

}  // namespace tacit::cli
