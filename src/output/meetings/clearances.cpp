#include "output/meetings/clearances.hpp"

#include "base/json_writer.hpp"
#include "base/parallel.hpp"
#include "base/standard_floats.hpp"
#include "input/models/solids.hpp"
#include "output/records/selection.hpp"
#include "solid/file/storage.hpp"
#include "solid/query/overlaps.hpp"
#include "solid/sewing/bodies.hpp"
#include "solid/sewing/refusal.hpp"

#include <tacit/errors.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace tacit {
namespace {

/// The chosen bodies of a solid or of a model, as their faces alone.
class ChosenBodies {
 public:
  ChosenBodies(const Solid& solid, const ClearanceOptions& options, const Control& control) {
    take(solid, options, control);
  }

  ChosenBodies(const Input& input, const ClearanceOptions& options, const Control& control) {
    const StandardFloats floats;
    Source source = Source::of(input);
    const std::string name = source.name;
    if (solid::is_saved_solid(source.bytes)) {
      take(solid_from(std::move(source), options.solid, control), options, control);
      return;
    }
    if (!(options.solid.tolerance >= 0 && std::isfinite(options.solid.tolerance)))
      throw ArgumentError("the tolerance must be a finite number that is not negative");
    source.detail = cad::Detail::faces;
    const Model model = read_model(std::move(source), control);
    try {
      take(*boundary_of(model), options, control);
    } catch (const solid::Refusal& refusal) {
      throw InputError(name, 0, refusal.cause);
    }
    for (const std::string& line : model_.notes) note(control, fmt::format("{}: {}", name, line));
  }

  [[nodiscard]] std::vector<Solid::Overlap> overlaps(const Control& control) const {
    return solid_ ? solid_->overlaps(control)
                  : solid::overlaps_of(bodies_, report_.tolerance, control);
  }

  [[nodiscard]] Clearances clearances(const ClearanceOptions& options,
                                      const Control& control) const {
    if (!(options.within >= 0 && options.at_least >= 0))
      throw ArgumentError("a distance must not be negative");
    const auto bodies = solid_ ? solid::placed_faces(*solid_) : bodies_;
    if (!bodies)
      throw ArgumentError(
          "clearances need the faces, which this solid was saved without; give the model, or build "
          "the solid again");
    Clearances found = report_;
    found.pairs =
        pairs::clearances_of(*bodies, found.tolerance, std::max(options.within, options.at_least),
                             options.at_least, control);
    found.passes = std::ranges::all_of(
        found.pairs, [&](const Clearance& pair) { return pair.keeps(options.at_least); });
    return found;
  }

 private:
  void take(const Solid& solid, const ClearanceOptions& options, const Control& control) {
    solid_ = selected(solid, options.bodies);
    if (options.solid.tolerance > 0 && options.solid.tolerance != solid.tolerance())
      note(control, fmt::format("the solid is built already, and the tolerance that holds is {}",
                                solid.tolerance()));
    report_ = {{}, {}, solid.tolerance(), solid.unit()};
    for (const BodyInfo& body : solid.bodies()) add_name(body);
  }

  void take(const Boundary& boundary, const ClearanceOptions& options, const Control& control) {
    model_ = sewing::closed_bodies(boundary, options.solid, control);
    report_ = {{}, {}, model_.tolerance, boundary.unit};
    for (const sewing::Body& body : model_.bodies) add_name(body.facts.info(0));
    std::vector<bool> is_chosen(model_.parts.size());
    for (const std::size_t number :
         parse_selection(options.bodies, model_.bodies.size(), "--bodies", "body")) {
      const solid::Placement& placement = model_.bodies[number - 1].placement;
      is_chosen[placement.part] = true;
      bodies_.push_back({static_cast<std::uint32_t>(number), &model_.parts[placement.part].faces,
                         placement.motion});
    }
    double widest = 0;
    for (std::size_t k = 0; k < is_chosen.size(); ++k) {
      const sewing::Part& part = model_.parts[k];
      if (!is_chosen[k]) continue;
      const FaceSet faces(part.faces, model_.tolerance, true);
      if (const auto doubt =
              solid::refuse_crossing(faces, part.numbers, part.origin, model_.tolerance, control))
        model_.notes.push_back(*doubt);
      if (!part.gaps.empty()) widest = std::max(widest, part.gaps.front().width);
    }
    if (widest > 0)
      model_.notes.push_back(
          fmt::format("the model's own gaps of up to {:.2g} exceed the tolerance {}, and a clash "
                      "within such a gap is in doubt",
                      widest, model_.tolerance));
  }

  void add_name(const BodyInfo& body) {
    report_.names.push_back(!body.instance.empty() ? body.instance
                            : !body.name.empty()   ? body.name
                                                   : body.solid);
  }

  std::optional<Solid> solid_;  ///< this or the next has the faces
  sewing::ClosedAssembly model_;
  std::vector<pairs::PlacedFaces> bodies_;  ///< of that model
  Clearances report_;                       ///< without pairs
};

}  // namespace

std::string_view to_string(Clearance::Relation relation) {
  constexpr std::array names{"apart", "touch", "clash"};
  return names.at(static_cast<std::size_t>(relation));
}

Clearances clearance(const Solid& solid, const ClearanceOptions& options, const Control& control) {
  return ChosenBodies(solid, options, control).clearances(options, control);
}

Clearances clearance(const Input& input, const ClearanceOptions& options, const Control& control) {
  return ChosenBodies(input, options, control).clearances(options, control);
}

std::vector<Solid::Overlap> overlaps(const Solid& solid, const ClearanceOptions& options,
                                     const Control& control) {
  return ChosenBodies(solid, options, control).overlaps(control);
}

std::vector<Solid::Overlap> overlaps(const Input& input, const ClearanceOptions& options,
                                     const Control& control) {
  return ChosenBodies(input, options, control).overlaps(control);
}

std::string clearances_json(const Clearances& found) {
  const auto list = [](const auto& numbers) {
    return fmt::format("[{}]", fmt::join(numbers, ","));
  };
  std::string text;
  for (const auto& [bodies, relation, distance, points, depth, point] : found.pairs) {
    JsonObject record;
    record.add_json("bodies", list(bodies));
    record.add("names", std::vector{found.names.at(bodies[0] - 1), found.names.at(bodies[1] - 1)});
    record.add("relation", to_string(relation)).add_json("distance", list(distance));
    record.add_json("points", json_array(points, list));
    if (relation == Clearance::Relation::clash)
      record.add("depth", depth).add_json("point", list(point));
    text += record.finish() + '\n';
  }
  return text;
}

std::string clearances_text(const Clearances& found) {
  const auto rounded = [&](double x) { return found.tolerance * std::round(x / found.tolerance); };
  std::vector<Clearance> sorted = found.pairs;
  std::ranges::stable_sort(sorted, {}, [&](const Clearance& pair) {
    return std::pair(
        -static_cast<int>(pair.relation),
        pair.relation == Clearance::Relation::touch ? 0 : rounded(pair.distance[1] - pair.depth));
  });
  const auto name = [&](std::uint32_t number) {
    const std::string& own = found.names.at(number - 1);
    return own.empty() ? std::to_string(number) : fmt::format("{} {}", number, quote(own));
  };
  // The digits that the tolerance leaves are shown.
  const int places = std::max(0, -static_cast<int>(std::floor(std::log10(found.tolerance))));
  const auto length = [&](double x) {
    const double unit = std::pow(10.0, places);
    return fmt::format("{:.15g}", std::round(x * unit) / unit + 0.0);
  };
  const auto place = [&](const Solid::Vector& point) {
    return '(' + join(point, ", ", length) + ')';
  };
  const std::string unit = found.unit.empty() ? "" : ' ' + found.unit;
  std::string text;
  for (const auto& [bodies, relation, distance, points, depth, point] : sorted) {
    text +=
        fmt::format("{}: bodies {} and {}", to_string(relation), name(bodies[0]), name(bodies[1]));
    text += relation == Clearance::Relation::clash
                ? fmt::format(" by {:.3g}{} at {}\n", depth, unit, place(point))
            : relation == Clearance::Relation::touch
                ? fmt::format(" at {}\n", place(points[0]))
                : fmt::format(" by {}{} from {} to {}\n", length(distance[1]), unit,
                              place(points[0]), place(points[1]));
  }
  return text.empty() ? "there is no such pair of bodies\n" : text;
}

}  // namespace tacit
