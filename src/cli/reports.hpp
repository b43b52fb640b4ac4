#pragma once

#include "cli/arguments.hpp"
#include "formats/records.hpp"

#include <string>
#include <vector>

/// Lines of text that several commands print.
namespace tacit::cli {

/// The line of --trace for the crossing with this number.
[[nodiscard]] std::string crossing_line(std::size_t number, const Crossing& crossing,
                                        bool is_normal);

/// The total time, then that of each stage.
[[nodiscard]] std::string stages_text(const std::vector<Stage>& stages);

/// The face that a patch of a CAD model is from, to follow its row. Empty for other patches.
[[nodiscard]] std::string origin_text(const Patch& patch);

/// Whether equations are short enough to print unasked: a screen for a lone patch, else a line.
[[nodiscard]] bool fits_on_screen(const Measures& measures, bool is_alone);

/// A line for standard error about a patch without a result, unless its row on the screen says so.
[[nodiscard]] std::string failure_note(std::size_t index, Status status, const std::string& reason,
                                       const Arguments& arguments);

/// "1 patch" or "2 patches".
[[nodiscard]] std::string counted(std::size_t count, std::string_view one, std::string_view many);

}  // namespace tacit::cli
