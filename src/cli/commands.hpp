#pragma once

#include "cli/flags.hpp"

/// Each command is defined, with its flags, in the file of its name. `locate` and `intersect` share
/// patch_queries.cpp.
namespace tacit::cli {

extern const Command implicitize_command;
extern const Command verify_command;
extern const Command sign_command;
extern const Command parameters_command;
extern const Command approximate_command;
extern const Command convert_command;
extern const Command export_command;
extern const Command render_command;
extern const Command merge_command;
extern const Command locate_command;
extern const Command intersect_command;
extern const Command meet_command;
extern const Command info_command;
extern const Command solid_command;
extern const Command classify_command;
extern const Command distance_command;
extern const Command raycast_command;
extern const Command segments_command;
extern const Command overlaps_command;
extern const Command clearance_command;
extern const Command sample_command;
extern const Command talk_command;
extern const Command groebner_command;
extern const Command eliminate_command;
extern const Command fan_command;
extern const Command knapsack_command;

}  // namespace tacit::cli
