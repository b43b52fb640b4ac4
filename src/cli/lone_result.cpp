#include "cli/lone_result.hpp"

#include "base/output_file.hpp"
#include "base/parallel.hpp"
#include "cli/notes.hpp"
#include "cli/progress.hpp"
#include "cli/startup.hpp"
#include "output/records/writer.hpp"

#include <tacit/errors.hpp>

namespace tacit::cli {

ExitStatus write_lone_result(const ReportFlags& flags, bool is_quiet, const std::string& unit,
                             const std::function<void(const Control&, const Writer&)>& compute) {
  constexpr double grace = 2;  // seconds, in which a step that cannot be interrupted may still end
  if (flags.timeout) end_process_after(*flags.timeout + grace);
  OutputFile output(flags.output);
  Progress progress(unit, is_quiet || flags.quiet || flags.stats);
  Control control = with_timeout(flags.control(), flags.timeout);
  control.progress = progress.observer();
  bool is_writing = false;
  try {
    compute(control, [&](std::string_view text) {
      is_writing = true;
      output.write(text);
    });
  } catch (const ArgumentError&) {
    throw;
  } catch (const InputError&) {
    throw;
  } catch (const Error& error) {
    if (is_writing) throw;
    const Status status =
        dynamic_cast<const Timeout*>(&error) != nullptr ? Status::timeout : Status::failed;
    print_note("tacit: " + std::string(to_string(status)) + ": " + error.what() + '\n');
    if (flags.wants_json() && !flags.output.is_file()) {
      output.write(open_report(status).add("reason", error.what()).finish() + '\n');
    }
    return failure;
  }
  output.commit();
  return success;
}

}  // namespace tacit::cli
