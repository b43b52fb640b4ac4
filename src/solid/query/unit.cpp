#include <tacit/unit.hpp>

#include "base/strings.hpp"
#include "geometry/surfaces/units.hpp"
#include "solid/query/solid.hpp"

#include <tacit/errors.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace tacit {

Solid with_unit(const Solid& solid, std::string_view unit) {
  if (unit.empty() || unit == solid.unit()) return solid;
  if (std::ranges::none_of(length_units, [&](const auto& own) { return own.first == unit; })) {
    const auto symbol = [](const auto& own) { return std::string(own.first); };
    throw ArgumentError(
        fmt::format("the unit {} is not one of {}", quote(unit), join(length_units, ", ", symbol)));
  }
  if (!solid.unit().empty())
    throw ArgumentError(fmt::format("the unit {} was given, but the model is in {}", unit,
                                    printable(solid.unit())));
  const auto data = std::make_shared<Solid::Data>(solid.data());
  data->unit = unit;
  return Solid(data);
}

}  // namespace tacit
