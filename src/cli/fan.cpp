#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/reports.hpp"
#include "cli/single.hpp"
#include "formats/records.hpp"
#include "polynomial/order_syntax.hpp"
#include "render/fan_picture.hpp"
#include "runtime/stopwatch.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

namespace tacit::cli {
namespace {

std::string vector_json(const std::vector<Integer>& vector) {
  return fmt::format("[{}]", comma_separated(vector));
}

std::string fan_record(const Fan& fan, const Arguments& arguments) {
  const auto cone_json = [](const Cone& cone) {
    JsonObject object;
    object.add("basis", spell(cone.basis))
        .add_json("facet_normals", json_array(cone.facet_normals, vector_json));
    return object.add_json("weight", vector_json(cone.weight)).finish();
  };
  JsonObject record = open_record(fan.characteristic == 0 ? Status::certified : Status::modular);
  record.add("variables", fan.variables).add_json("cones", json_array(fan.cones, cone_json));
  if (arguments.universal) record.add("universal_basis", spell(universal_basis(fan)));
  return add_guarantee(record, fan.characteristic, "computed in exact arithmetic").finish() + '\n';
}

std::string fan_text(const Fan& fan, const Arguments& arguments) {
  const auto listed = [](const std::vector<Polynomial>& polynomials) {
    return join(spell(polynomials), "", [](const std::string& f) { return "  " + f + '\n'; });
  };
  const auto bracketed = [](const std::vector<Integer>& vector) {
    return '(' + comma_separated(vector) + ')';
  };
  std::string text;
  std::size_t number = 0;
  for (const Cone& cone : fan.cones) {
    text += fmt::format("cone {}: weight {}, facet normals {}\n", ++number, bracketed(cone.weight),
                        join(cone.facet_normals, " ", bracketed));
    text += listed(cone.basis);
  }
  if (arguments.universal) text += "universal basis:\n" + listed(universal_basis(fan));
  return text + fmt::format("total: {}\n", counted(fan.cones.size(), "cone", "cones"));
}

/// The weights of the standard walk that --from and --order ask for, with both ends.
std::vector<std::vector<Integer>> walk_weights(const Ideal& ideal, const Arguments& arguments,
                                               const Control& control) {
  if (arguments.groebner.algorithm != Algorithm::walk) return {};
  GroebnerOptions options = arguments.groebner;
  if (options.from.empty()) options.from = "grevlex";
  const auto first_row = [&](const std::string& order) {
    return parse_order(order, ideal.variables.size()).rows().front().entries();
  };
  std::vector<std::vector<Integer>> weights{first_row(options.from)};
  options.path = Path::standard;
  options.on_crossing = [&](const Crossing& crossing) { weights.push_back(crossing.vector); };
  static_cast<void>(groebner_basis(ideal, options, control));
  weights.push_back(first_row(options.order));
  return weights;
}

}  // namespace

ExitStatus run_fan(const Arguments& arguments) {
  const Ideal ideal = read_ideal(arguments.input);
  const bool has_picture = !arguments.svg.empty();
  if (has_picture && ideal.variables.size() != 2 && ideal.variables.size() != 3) {
    throw ArgumentError(
        fmt::format("--svg draws fans in two or three variables, and this ideal has {}",
                    ideal.variables.size()));
  }
  return run_single(arguments, "cones", [&](const Control& control, const Writer& write) {
    const std::vector<std::vector<Integer>> walk = walk_weights(ideal, arguments, control);
    Stopwatch stopwatch;
    const Fan fan = groebner_fan(ideal, arguments.fan, control);
    stopwatch.lap("fan");
    if (has_picture) write_output(arguments.svg, fan_svg(fan, walk));
    write((arguments.wants_json() ? fan_record : fan_text)(fan, arguments));
    stopwatch.lap("printing");
    if (arguments.stats)
      print_note(fmt::format("{}, {}\n", counted(fan.cones.size(), "cone", "cones"),
                             stages_text(stopwatch.stages())));
  });
}

}  // namespace tacit::cli
