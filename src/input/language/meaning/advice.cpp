#include "input/language/meaning/advice.hpp"

#include "base/strings.hpp"
#include "input/language/syntax/trees.hpp"
#include "input/language/tokens/vocabulary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace tacit {
namespace {

std::optional<std::string> advice_on_constants(const Formulas& formulas, const Scope& scope,
                                               const Parametrization& map) {
  std::vector<std::string_view> names;
  for (const std::string& name : formulas.parameters) {
    const std::optional<std::size_t> place = scope.parameter(name);
    if (place && scope.parameters()[*place].is_bare() && !is_usual_parameter(name) &&
        !is_axis(name))
      names.push_back(name);
  }
  if (names.empty() || names.size() == formulas.parameters.size()) return std::nullopt;
  if (!formulas.relations.empty()) {
    // Which names the relations determine is for the rules on declared parameters to say.
    std::vector<std::string_view> usual;
    for (const std::string& name : formulas.parameters) {
      if (is_usual_parameter(name)) usual.push_back(name);
    }
    if (usual.empty() ||
        formulas.parameters.size() < formulas.relations.size() + formulas.coordinates.size())
      return std::nullopt;
    return "there are parameters enough to fill the space. To keep the others in the equation, "
           "add: parameters " +
           join(usual, ", ");
  }
  if (map.parameter_count() < map.coordinate_count() || jacobian_rank(map) < map.coordinate_count())
    return std::nullopt;
  return fmt::format(
      "the image fills its space, since it has so many parameters. To keep some in the equation, "
      "add: constants {}",
      join(names, ", "));
}

}  // namespace

std::vector<std::string> advice_on(const Formulas& formulas, const Scope& scope,
                                   const Parametrization& map) {
  const Formulas::Coordinate& first = formulas.coordinates.front();
  if (formulas.coordinates.size() == 1 && is_among(first.name, "r ρ rho")) {
    return {fmt::format("{} is the only coordinate. For a polar curve, write: polar {} = {}",
                        quote(first.name), first.name, to_string(first.value))};
  }
  std::set<std::string_view> mentioned;
  for (const Formulas::Coordinate& own : formulas.coordinates) {
    for (const Expression& name : name_nodes_of(own.value)) {
      if (name.text != own.name) mentioned.insert(name.text);
    }
  }
  std::vector<std::string> notes;
  for (const auto& [name, value] : formulas.coordinates) {
    if (mentioned.contains(name) && !is_among(name.substr(0, 1), "x y z")) {
      notes.push_back(fmt::format(
          "{} is a coordinate. If it is a helper, put let before it, as in: let {} = {}",
          quote(name), name, to_string(value)));
    }
  }
  const auto is_on_axis = [](const Formulas::Coordinate& own) { return is_axis(own.name); };
  for (const std::string& name : formulas.parameters) {
    if (is_axis(name) && std::ranges::all_of(formulas.coordinates, is_on_axis) &&
        std::ranges::count(map.variables, name) == 0)
      notes.push_back(
          fmt::format("'{0}' is a parameter. To make it a coordinate, add: {0} = {0}", name));
  }
  if (auto note = advice_on_constants(formulas, scope, map)) notes.push_back(std::move(*note));
  return notes;
}

}  // namespace tacit
