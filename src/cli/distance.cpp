#include "cli/commands.hpp"
#include "cli/solid_command.hpp"

#include <fmt/format.h>

namespace tacit::cli {
namespace {

void measure_row(const Solid& solid, const double* row, AnswerFormat format, std::string& output) {
  const auto [distance, body, face] = solid.distance({row[0], row[1], row[2]});
  if (format == AnswerFormat::npy) return append_raw(output, distance);
  if (format == AnswerFormat::json) {
    fmt::format_to(std::back_inserter(output), "{{\"distance\":{},\"body\":{},\"face\":{}}}\n",
                   distance, body, face);
  } else {
    fmt::format_to(std::back_inserter(output), "{} {} {} {:.9g} {} {}\n", row[0], row[1], row[2],
                   distance, body, face);
  }
}

void closest_row(const Solid& solid, const double* row, AnswerFormat format, std::string& output) {
  const auto [distance, point, normal, body, face] = solid.closest({row[0], row[1], row[2]});
  if (format == AnswerFormat::npy) return append_raw(output, distance);
  const auto out = std::back_inserter(output);
  if (format == AnswerFormat::json) {
    fmt::format_to(out,
                   "{{\"distance\":{},\"body\":{},\"face\":{},\"point\":[{}],\"normal\":[{}]}}\n",
                   distance, body, face, fmt::join(point, ","), fmt::join(normal, ","));
  } else {
    fmt::format_to(out, "{} {} {} {:.9g} {} {} {:.9g} {:.6f}\n", row[0], row[1], row[2], distance,
                   body, face, fmt::join(point, " "), fmt::join(normal, " "));
  }
}

ExitStatus run_distance(Flags& flags) {
  const Query closest{"POINTS", ColumnRequest::points(),
                      "x y z distance body face px py pz nx ny nz\n", "<f8", closest_row};
  return run_query(
      flags, {"POINTS", ColumnRequest::points(), "x y z distance body face\n", "<f8", measure_row},
      Alternative{"--closest",
                  "Also the closest point and its normal, within the tolerance at any range",
                  closest});
}

}  // namespace

const Command distance_command{"distance", "Give the signed distances of points from a solid",
                               "  echo 0.5 0.5 2 | tacit distance pillow.solid -", run_distance};

}  // namespace tacit::cli
