#pragma once

#include "cli/arguments.hpp"

/// The commands. Each throws what it cannot handle, and `main` turns that into a message.
namespace tacit::cli {

ExitStatus run_implicitize(const Arguments& arguments);
ExitStatus run_verify(const Arguments& arguments);
ExitStatus run_approximate(const Arguments& arguments);
ExitStatus run_convert(const Arguments& arguments);
ExitStatus run_export(const Arguments& arguments);
ExitStatus run_render(const Arguments& arguments);
ExitStatus run_merge(const Arguments& arguments);
ExitStatus run_groebner(const Arguments& arguments);
ExitStatus run_fan(const Arguments& arguments);
ExitStatus run_knapsack(const Arguments& arguments);

}  // namespace tacit::cli
