#include "implicit/routes/sections/route.hpp"

namespace tacit {

const Route survey_route{
    .name = "survey",
    .applies =
        [](Implicitizing& task) {
          Forecast& forecast = task.forecast;
          if (!forecast.plan().takes_sections || forecast.is_settled()) return false;
          return !selects_walk(task.options) || forecast.is_too_large();
        },
    .attempt = [](Implicitizing& task, double budget) -> std::optional<EquationList> {
      if (!task.forecast.survey(budget, task.control)) throw OverBudget();
      return std::nullopt;
    },
    .pace = 8,  // which the axes divide among them
    .share = [](Implicitizing&) { return 0.3; }};

const Route sections_route{
    .name = "sections",
    .applies =
        [](Implicitizing& task) {
          return task.forecast.sections() != nullptr && task.forecast.suits_direct_routes();
        },
    .estimate = [](Implicitizing& task) { return task.forecast.sections()->seconds(); },
    .attempt =
        [](Implicitizing& task, double) {
          return as_equations(
              task.forecast.sections()->solve(task.accept, task.control, task.stopwatch),
              task.options);
        }};

}  // namespace tacit
