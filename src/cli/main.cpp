#include "cli/arguments.hpp"
#include "cli/process.hpp"

#include <tacit/errors.hpp>

#include <cstdio>
#include <new>

namespace {

using tacit::cli::ExitStatus;

ExitStatus report(const char* prefix, const std::exception& error, ExitStatus status) {
  std::fprintf(stderr, "%s%s\n", prefix, error.what());
  return status;
}

}  // namespace

int main(int count, char** values) {
  try {
    tacit::cli::prepare_process();
    const auto parsed = tacit::cli::parse_arguments(count, values);
    if (const auto* status = std::get_if<ExitStatus>(&parsed)) return *status;
    const auto& arguments = std::get<tacit::cli::Arguments>(parsed);
    return arguments.command(arguments);
  } catch (const tacit::InputError& error) {
    return report("", error, ExitStatus::misuse);
  } catch (const tacit::ArgumentError& error) {
    return report("tacit: ", error, ExitStatus::misuse);
  } catch (const std::bad_alloc&) {
    tacit::cli::exit_out_of_memory();
  } catch (const std::exception& error) {
    return report("tacit: ", error, ExitStatus::failure);
  }
}
