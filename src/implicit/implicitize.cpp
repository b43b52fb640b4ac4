#include "implicit/implicitize.hpp"

#include "certify/certificate.hpp"
#include "geometry/patch.hpp"
#include "geometry/plain_parameters.hpp"
#include "implicit/number_field.hpp"
#include "implicit/scheduler.hpp"
#include "witness/witness.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

namespace tacit {
namespace {

void check_modulus(const Parametrization& map, Word modulus) {
  if (modulus == 0) return;
  if (WordField(modulus).reduce(content(map.denominator)) == 0)
    throw Error(fmt::format("the modulus {} divides a denominator of the patch", modulus));
  if (map.number) throw Error("irrational numbers cannot be taken modulo a prime");
}

std::string reason_to_skip(const SizeEstimate& size, double limit) {
  return fmt::format(
      "the equation is estimated at degree {:.0f}, with {:.0f} terms of {:.0f} digits: {:.2g} "
      "digits in all, above the size limit of {:.2g}",
      size.degree, size.terms, size.digits, size.total_digits(), limit);
}

/// Fills in the status and the equations of a result, or throws the reason why there are none.
void find_equations(const Parametrization& map, const ImplicitizeOptions& options,
                    LessonShelf& shelf, const Control& control, Stopwatch& stopwatch,
                    DetailedImplicitization& result) {
  check_modulus(map, options.modulus);
  const auto accept = [&](const Equations& equations) {
    stopwatch.lap("reconstruction");
    Verdict verdict = certify(map, equations, control);
    stopwatch.lap("certificate");
    if (verdict.is_proved && options.modulus == 0) result.proof = std::move(verdict.explanation);
    return verdict.is_proved;
  };
  Forecast forecast(map, options);
  Implicitizing task{map, options, forecast, accept, shelf, control, stopwatch};
  const auto announce = [&](const Route& route) {
    result.method = route.method;
    if (result.stats) result.stats->route_name = route.name;
  };
  std::optional<Equations> equations = schedule(all_routes(), task, announce);
  if (!equations) {
    result.status = Status::skipped;
    result.reason = reason_to_skip(forecast.size(), options.size_limit);
    return;
  }
  if (result.stats) result.stats->crossings = task.crossings;
  result.equations = std::move(*equations);
  result.approximation = std::move(task.approximation);
  if (map.number) {
    result.equations = over_field(result.equations, map.coordinate_count(), control);
    if (result.equations.empty() || result.equations[0].variable_count() < map.coordinate_count())
      result.variables.pop_back();
  }
  for (Polynomial& f : result.equations) f.name_variables(result.variables);
  result.status = options.modulus != 0 ? Status::modular : Status::certified;
  if (result.approximation) result.status = Status::approximate;
}

void fill_in(Statistics& stats, Method route, const Stopwatch& stopwatch) {
  stats.route = route;
  stats.primes = stopwatch.primes;
  stats.digits = stopwatch.digits;
  stats.stages = stopwatch.stages();
  for (const Stage& stage : stats.stages) stats.seconds += stage.seconds;
}

}  // namespace

void check_implicitize_options(const ImplicitizeOptions& options) {
  check_options(options);
  if (!options.rationalizes && (options.digits == 0 || options.method == Method::direct))
    throw ArgumentError(
        "a result that is not rationalized needs the walk in float arithmetic, and a number of "
        "digits");
}

Implicitization implicitize(const Patch& patch, const ImplicitizeOptions& options,
                            const Control& control) {
  if (!options.rationalizes)
    throw ArgumentError("only implicitize_in_detail gives a result in floats");
  DetailedImplicitization result = implicitize_in_detail(patch, options, control);
  return std::move(static_cast<Implicitization&>(result));
}

DetailedImplicitization implicitize_in_detail(const Patch& patch, const ImplicitizeOptions& options,
                                              const Control& control) {
  LessonShelf shelf;
  return implicitize(patch, options, shelf, control);
}

DetailedImplicitization implicitize(const Patch& patch, const ImplicitizeOptions& options,
                                    LessonShelf& shelf, Control control) {
  check_implicitize_options(options);
  DetailedImplicitization result;
  if (const auto* unsupported = std::get_if<Unsupported>(&patch.data().shape)) {
    result.status = Status::skipped;
    result.variables = {"x", "y", "z"};
    result.reason = unsupported->reason;
    return result;
  }
  if (options.keeps_stats) {
    result.stats.emplace();
    control.threads = 1;
  }
  Stopwatch stopwatch(options.keeps_stats ? Stopwatch::Clock::thread : Stopwatch::Clock::wall);
  try {
    Parametrization parametrization = parametrization_of(patch);
    // A change of parameters over Q need not be one modulo a prime.
    if (options.modulus == 0) parametrization = in_plain_parameters(std::move(parametrization));
    result.variables = parametrization.variables;
    find_equations(parametrization, options, shelf, control, stopwatch, result);
    if (result.status == Status::certified && patch.kind() == Patch::Kind::formulas) {
      if (const auto objection = objection_of_witness(patch, result.equations, control))
        throw Error(*objection);
      stopwatch.lap("witness");
    }
  } catch (const Interrupted&) {
    throw;
  } catch (const Error& error) {
    result.status =
        dynamic_cast<const Timeout*>(&error) != nullptr ? Status::timeout : Status::failed;
    result.reason = error.what();
    result.equations.clear();
    result.proof.clear();
    stopwatch.lap("unfinished");
  }
  result.stages = stopwatch.stages();
  if (result.stats) fill_in(*result.stats, result.method, stopwatch);
  return result;
}

}  // namespace tacit
