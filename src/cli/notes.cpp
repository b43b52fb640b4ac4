#include "cli/notes.hpp"

#include "algebra/polynomial/order_syntax.hpp"
#include "base/strings.hpp"
#include "cli/progress.hpp"

#include <fmt/format.h>

namespace tacit::cli {

void print_note(std::string_view text) {
  if (!text.empty()) write_above_progress(text);
}

void print_notes(const std::vector<std::string>& lines) {
  for (const std::string& line : lines) print_note(line + '\n');
}

std::string crossing_line(std::size_t number, const Crossing& crossing, bool is_normal) {
  return fmt::format("crossing {}: {} ({}), basis size {}, longest initial form {}\n", number,
                     is_normal ? "facet" : "weight", comma_separated(crossing.vector),
                     crossing.basis_size, crossing.longest_initial_form);
}

std::string stages_text(const std::vector<Stage>& stages) {
  double total = 0;
  for (const Stage& stage : stages) total += stage.seconds;
  const auto spell = [](const Stage& stage) {
    return fmt::format("{} {:.5f}", stage.name, stage.seconds);
  };
  return fmt::format("{:.5f} s ({})", total, join(stages, ", ", spell));
}

}  // namespace tacit::cli
