#include "algebra/arithmetic/doubles.hpp"
#include "input/cad/step/entities.hpp"

#include <tacit/errors.hpp>

namespace tacit::cad {
namespace {

/// In metres or radians.
Rational size_of(const StepFile& file, const StepValue& unit, int depth = 0) {
  if (const StepValue* si = unit.part("SI_UNIT")) {
    static const std::map<std::string_view, long> prefixes{
        {".MEGA.", 6},   {".KILO.", 3},   {".HECTO.", 2},  {".DECA.", 1},  {".DECI.", -1},
        {".CENTI.", -2}, {".MILLI.", -3}, {".MICRO.", -6}, {".NANO.", -9}, {".PICO.", -12}};
    const auto prefix = prefixes.find((*si)[0].text);
    return prefix != prefixes.end() ? power_of_ten(prefix->second) : 1;
  }
  const StepValue* converted = unit.part("CONVERSION_BASED_UNIT");
  if (converted != nullptr && depth < 20) {
    const StepValue factor = file[(*converted)[1]];
    const StepValue& measure = factor.text.empty() && factor.part("MEASURE_WITH_UNIT") != nullptr
                                   ? *factor.part("MEASURE_WITH_UNIT")
                                   : factor;
    if (measure[0].real() > 0)
      return measure[0].real() * size_of(file, file[measure[1]], depth + 1);
  }
  throw ArgumentError("the unit #" + std::to_string(unit.entity) + " has no size");
}

}  // namespace

StepUnits units_of(const StepFile& file, const StepValue& context) {
  StepUnits units;
  const StepValue* assigned = context.part("GLOBAL_UNIT_ASSIGNED_CONTEXT");
  if (assigned == nullptr || assigned->items.empty()) return units;
  for (const StepValue& reference : assigned->items.back().items) {
    const StepValue unit = file[reference];
    if (unit.part("LENGTH_UNIT") != nullptr) units.millimetres = 1000 * size_of(file, unit);
    if (unit.part("PLANE_ANGLE_UNIT") != nullptr) units.radians = size_of(file, unit);
  }
  return units;
}

}  // namespace tacit::cad
