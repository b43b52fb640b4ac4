#include "output/export/openmc.hpp"

#include "base/standard_floats.hpp"
#include "base/xml.hpp"
#include "geometry/surfaces/units.hpp"
#include "output/export/partition.hpp"

#include <fmt/format.h>

#include <set>

namespace tacit {
namespace {

/// Its type and its coefficients, where a unit of the model has so many cm.
std::pair<std::string, std::vector<double>> spelling_of(const SurfaceTable::Entry& entry,
                                                        double scale) {
  const auto along = [](std::size_t axis, std::string_view type) {
    return fmt::format("{}-{}", std::string_view("xyz").at(axis), type);
  };
  if (entry.torus) {
    const auto& [kind, frame, major, minor] = *entry.torus;
    const Vector3& origin = frame.origin;
    return {along(axis_along(entry.torus->axis()).value_or(0), "torus"),
            {scale * origin[0], scale * origin[1], scale * origin[2], scale * major, scale * minor,
             scale * minor}};
  }
  const std::array<double, 35>& c = entry.polynomial.coefficients;
  if (entry.polynomial.degree == 2)
    return {"quadric",
            {c[4] / scale, c[6] / scale, c[9] / scale, c[5] / scale, c[8] / scale, c[7] / scale,
             c[1], c[2], c[3], c[0] * scale}};
  if (const std::optional<std::size_t> axis = axis_along({c[1], c[2], c[3]}))
    return {along(*axis, "plane"), {-c[0] * scale}};
  return {"plane", {c[1], c[2], c[3], -c[0] * scale}};
}

}  // namespace

std::string solid_in_openmc(const Solid& solid, std::string_view unit, const Control& /*control*/) {
  const StandardFloats floats;
  const Partition partition(solid);
  const double millimetres = unit.empty() ? solid.millimetres() : unit_size(std::string(unit));
  const bool has_unit = millimetres > 0;
  const double scale = has_unit ? millimetres / 10 : 1;
  std::string text = fmt::format(R"(<?xml version="1.0" encoding="utf-8"?>
<!-- Written by tacit, in cm{}. Body k has the material k. The tolerance is {:.3g} cm. -->
<geometry>
)",
                                 has_unit ? "" : ", which the model is taken to be in",
                                 (partition.is_approximate ? 2 : 1) * solid.tolerance() * scale);
  const auto out = std::back_inserter(text);
  const std::vector<BodyInfo> bodies = solid.bodies();
  std::set<int> used;
  for (std::size_t id = 0; const auto& [body, halves] : partition.cells) {
    const std::string name = body == 0                       ? "void"
                             : bodies[body - 1].name.empty() ? fmt::format("body {}", body)
                                                             : xml_text(bodies[body - 1].name);
    fmt::format_to(out,
                   "  <cell id=\"{}\" name=\"{}\" material=\"{}\" universe=\"1\" region=\"{}\"/>\n",
                   ++id, name, body == 0 ? "void" : std::to_string(body), fmt::join(halves, " "));
    for (const int half : halves) used.insert(std::abs(half));
  }
  for (const int id : used) {
    const auto [type, coefficients] =
        spelling_of(partition.surfaces.entries()[static_cast<std::size_t>(id) - 1], scale);
    fmt::format_to(out, "  <surface id=\"{}\" type=\"{}\" coeffs=\"{}\"{}/>\n", id, type,
                   fmt::join(coefficients, " "),
                   id <= Partition::wall_count ? R"( boundary="vacuum")" : "");
  }
  return text += "</geometry>\n";
}

}  // namespace tacit
