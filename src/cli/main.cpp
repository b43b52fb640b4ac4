#include "cli/commands.hpp"
#include "cli/startup.hpp"

#include <tacit/errors.hpp>

#include <array>
#include <cstdio>
#include <new>

namespace {

using namespace tacit::cli;

/// In the order of the help.
constexpr std::array commands{
    &implicitize_command, &verify_command,   &sign_command,      &parameters_command,
    &approximate_command, &convert_command,  &export_command,    &render_command,
    &merge_command,       &locate_command,   &intersect_command, &meet_command,
    &info_command,        &solid_command,    &classify_command,  &distance_command,
    &raycast_command,     &segments_command, &overlaps_command,  &clearance_command,
    &sample_command,      &talk_command,     &groebner_command,  &eliminate_command,
    &fan_command,         &knapsack_command};

ExitStatus report(const char* prefix, const std::exception& error, ExitStatus status) {
  std::fprintf(stderr, "%s%s\n", prefix, error.what());
  return status;
}

}  // namespace

int main(int count, char** values) {
  try {
    prepare_process();
    return dispatch(commands, count, values);
  } catch (const tacit::InputError& error) {
    return report("", error, misuse);
  } catch (const tacit::ArgumentError& error) {
    return report("tacit: ", error, misuse);
  } catch (const std::bad_alloc&) {
    exit_out_of_memory();
  } catch (const std::exception& error) {
    return report("tacit: ", error, failure);
  }
}
