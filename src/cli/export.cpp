#include "cli/commands.hpp"
#include "cli/ledger.hpp"
#include "cli/output.hpp"
#include "cli/pipeline.hpp"
#include "export/exporter.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace tacit::cli {

ExitStatus run_export(const Arguments& arguments) {
  const Language& language = find_language(arguments.language);
  const Results results = read_results(arguments.results);
  std::size_t count = 0;
  for (const Record& record : results.records)
    count = std::max({count, record.index, record.stamp.count});
  const std::vector<PatchRecords> patches = selected_patches(results, arguments.patches, count);

  const auto produce = [&](std::size_t i) {
    Outcome outcome;
    try {
      for (const Record& record : patches[i])
        outcome.output += export_record(results, record, language);
      outcome.succeeded = true;
    } catch (const InputError&) {
      throw;
    } catch (const Error& error) {
      const Record& first = patches[i].front();
      outcome.output = '\n' + language.comment(fmt::format("Patch {} is left out: {}", first.index,
                                                           error.what()));
      outcome.notes = fmt::format("{}:{}: patch {} is left out: {}\n", results.name, first.line,
                                  first.index, error.what());
    }
    return outcome;
  };
  Output output(arguments.output);
  output.write(language.preamble);
  bool is_complete = true;
  run_in_order(patches.size(), arguments.threads, produce,
               [&](std::size_t, const Outcome& outcome) {
                 for (const std::string& part : outcome.output.parts()) output.write(part);
                 print_note(outcome.notes);
                 is_complete = is_complete && outcome.succeeded;
               });
  output.commit();
  return is_complete ? success : failure;
}

}  // namespace tacit::cli
