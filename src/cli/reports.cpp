#include "cli/reports.hpp"

#include "formats/text.hpp"
#include "polynomial/order_syntax.hpp"
#include "runtime/strings.hpp"

#include <fmt/core.h>

namespace tacit::cli {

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

std::string origin_text(const Patch& patch) {
  const std::optional<Origin>& origin = patch.data().origin;
  return origin ? fmt::format("  face {}, {}", origin->face, origin->surface) : "";
}

bool fits_on_screen(const Measures& measures, bool is_alone) {
  constexpr std::size_t monomial_width = 6;
  return measures.terms * (measures.digits + monomial_width) <= (is_alone ? 2400 : 80);
}

std::string failure_note(std::size_t index, Status status, const std::string& reason,
                         const Arguments& arguments) {
  if (!arguments.wants_json() && arguments.output.empty()) return "";
  return fmt::format("{}: patch {}: {}: {}\n", display_name(arguments.input), index,
                     to_string(status), reason);
}

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", count, count == 1 ? one : many);
}

}  // namespace tacit::cli
