#include "implicit/route.hpp"
#include "implicit/routes/sections/sections.hpp"

namespace tacit {
namespace {

/// Whether the relations leave as many dimensions as a hypersurface has, by their count.
bool has_relations_of_hypersurface(const Implicitizing& task) {
  const Parametrization& map = task.map;
  return allows_trials(task.options) && !map.relations.empty() && !map.number &&
         map.coordinate_count() > 1 &&
         map.parameter_count() + 1 == map.relations.size() + map.coordinate_count();
}

/// Sections see the components of the image that cross their lines. If there are others, the judge
/// refuses the result.
std::optional<EquationList> attempt_sections_under_relations(Implicitizing& task, double budget) {
  Sections sections(task.map);
  if (!sections.survey(budget, task.control) || sections.seconds() > budget) throw OverBudget();
  return as_equations(sections.solve(task.accept, task.control, task.stopwatch), task.options);
}

}  // namespace

const Route relations_route{.name = "sections with relations",
                            .method = Method::direct,
                            .applies = has_relations_of_hypersurface,
                            .attempt = attempt_sections_under_relations,
                            .pace = 8,
                            .share = short_cut_share};

}  // namespace tacit
