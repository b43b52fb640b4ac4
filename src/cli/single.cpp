#include "cli/single.hpp"

#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "formats/records.hpp"

#include <tacit/errors.hpp>

namespace tacit::cli {

ExitStatus run_single(const Arguments& arguments, const std::string& unit,
                      const std::function<void(const Control&, const Writer&)>& compute) {
  Output output(arguments.output);
  Progress progress(unit, arguments.quiet || arguments.trace || arguments.stats);
  Control control = arguments.control();
  control.progress = [&](std::size_t done, std::size_t known) { progress.update(done, known); };
  bool is_writing = false;
  try {
    compute(control, [&](std::string_view text) {
      is_writing = true;
      progress.clear();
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
    progress.clear();
    print_note("tacit: " + std::string(to_string(status)) + ": " + error.what() + '\n');
    if (arguments.wants_json() && !Output::is_file(arguments.output)) {
      output.write(open_record(status).add("reason", error.what()).finish() + '\n');
    }
    return failure;
  }
  output.commit();
  return success;
}

}  // namespace tacit::cli
