#include "implicit/route.hpp"
#include "implicit/routes/sections/sections.hpp"

namespace tacit {
namespace {

std::optional<EquationList> attempt_eliminant(Implicitizing& task, double budget) {
  const std::optional<Polynomial>& f = task.certifier.equation_by_resultants(budget);
  task.stopwatch.lap("certificate");
  return f && task.accept({*f}) ? std::optional(EquationList{*f}) : std::nullopt;
}

/// Sections see the components of the image that cross their lines. The degrees mostly show that
/// there are others, which spares the judge a costly refusal.
std::optional<EquationList> attempt_sections_under_relations(Implicitizing& task, double budget) {
  Sections sections(task.map);
  if (!sections.survey(budget, task.control) || sections.seconds() > budget) throw OverBudget();
  const Judge accept = [&](const EquationList& candidate) {
    return sections.has_surveyed_degrees(candidate.front()) && task.accept(candidate);
  };
  return as_equations(sections.solve(accept, task.control, task.stopwatch), task.options);
}

}  // namespace

const Route eliminant_route{.name = "eliminant",
                            .method = Method::direct,
                            .applies = is_hypersurface_with_relations,
                            .attempt = attempt_eliminant,
                            .pace = 32,
                            .share = short_cut_share};

const Route relations_route{.name = "sections with relations",
                            .method = Method::direct,
                            .applies = is_hypersurface_with_relations,
                            .attempt = attempt_sections_under_relations,
                            .pace = 8,
                            .share = short_cut_share};

}  // namespace tacit
