#include "implicit/scheduler.hpp"

#include "geometry/patch.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

namespace tacit::testing {
namespace {

std::vector<double> budgets_given;

/// A route that takes so many milliseconds, and foresees that or not.
template <int Milliseconds>
Route route_taking(std::string_view name, bool foresees) {
  Route route{.name = name,
              .applies = [](Implicitizing&) { return true; },
              .attempt = [](Implicitizing&, double budget) -> std::optional<EquationList> {
                budgets_given.push_back(budget);
                if (budget < Milliseconds * 1e-3) throw OverBudget();
                return EquationList();
              }};
  if (foresees) route.estimate = [](Implicitizing&) { return Milliseconds * 1e-3; };
  return route;
}

std::string winner_of(const Route& first, const Route& second) {
  budgets_given.clear();
  const Parametrization map = parametrization_of(formulas("x = t; y = t^2; z = t^3"));
  const ImplicitizeOptions options;
  const Control control;
  Forecast forecast(map, options);
  Certifier certifier(map, control);
  LessonShelf shelf;
  Stopwatch stopwatch;
  Implicitizing task{map, options, forecast, certifier, {}, shelf, control, stopwatch};
  std::string name;
  const auto equations =
      schedule(std::array{&first, &second}, task, [&](const Route& route) { name = route.name; });
  return equations ? name : "none";
}

}  // namespace

TEST_CASE("Of two foreseen costs the lesser runs, with no trial") {
  CHECK(winner_of(route_taking<900>("slow", true), route_taking<800>("quick", true)) == "quick");
  CHECK(budgets_given == std::vector{endless});
}

TEST_CASE("An unknown cost gets trials up to its share of the least estimate") {
  CHECK(winner_of(route_taking<1000>("known", true), route_taking<100>("unknown", false)) ==
        "unknown");
  CHECK(winner_of(route_taking<1000>("known", true), route_taking<200>("unknown", false)) ==
        "known");
  CHECK(budgets_given == std::vector{0.001, 0.004, 0.016, 0.064, 0.15, endless});
}

TEST_CASE("A route that gives up leaves the work to the next") {
  Route quitter = route_taking<1>("quitter", true);
  quitter.attempt = [](Implicitizing&, double) { return std::optional<EquationList>(); };
  CHECK(winner_of(quitter, route_taking<5000>("general", false)) == "general");
  CHECK_THROWS_AS(winner_of(quitter, quitter), Error);
}

}  // namespace tacit::testing
