#include "solid/sewing/bodies.hpp"

#include "base/parallel.hpp"
#include "solid/sewing/instances.hpp"
#include "solid/sewing/nesting.hpp"
#include "solid/sewing/refusal.hpp"
#include "solid/sewing/shells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

namespace tacit::sewing {
namespace {

using solid::faces_text;
using solid::Refusal;

constexpr std::string_view skip_advice = "; --skip-open builds the closed bodies alone";
constexpr std::string_view sheet_advice =
    "; `tacit locate --nearest` gives offsets from an open model";

/// Sorts after the numbers of all bodies.
constexpr std::uint32_t loose_group = ~0U;

/// The faces of one of the model's bodies, or all that are loose.
struct Group {
  std::vector<std::uint32_t> numbers;  ///< of those that can be used
  std::string lack;                    ///< what is wrong with the first that cannot
  std::vector<Part> parts;
  std::vector<std::uint32_t> left_over;  ///< the numbers of slivers that are in no part
  std::uint32_t first_part = 0;
};

/// Why a face that should bound something cannot, or nothing.
std::string lack_of(const Boundary& boundary, std::size_t place) {
  const Face& face = boundary.faces[place];
  const std::string fault = face.is_aside ? "" : solid::why_unusable(face);
  return fault.empty() ? fault : fmt::format("face {} cannot be used: {}", place + 1, fault);
}

std::map<std::uint32_t, Group> groups_in(const Boundary& boundary, const Control& control) {
  std::map<std::uint32_t, Group> groups;
  for (std::uint32_t k = 0; k < boundary.faces.size(); ++k) {
    checkpoint(control);
    const Face& face = boundary.faces[k];
    if (face.is_aside) continue;
    Group& group = groups[face.body != 0 ? face.body : loose_group];
    std::string lack = lack_of(boundary, k);
    if (lack.empty()) group.numbers.push_back(k + 1);
    if (group.lack.empty()) group.lack = std::move(lack);
  }
  return groups;
}

void sew_group(Group& group, bool is_body, const Boundary& boundary, const Control& control) {
  Shells shells = shells_of(boundary, group.numbers, control);
  group.parts = nested(std::move(shells.all), is_body, control);
  for (Part& part : group.parts) {
    if (is_body && !group.lack.empty()) {
      part.fault = "is not closed: " + group.lack;
      part.is_sheet = true;
    } else if (part.is_closed()) {
      part.fault = measure::why_unsound(part.measured, part.open_area);
      if (!part.is_closed()) part.fault += "; look at " + faces_text(part.numbers);
    }
  }
  if (!is_body || group.parts.empty()) {
    group.left_over = std::move(shells.slivers);
    return;
  }
  Part& part = group.parts.front();
  part.slivers = std::move(shells.slivers);
  part.measured.facts.face_count += part.slivers.size();
}

std::vector<std::uint32_t> shifted(std::vector<std::uint32_t> numbers, std::uint32_t offset) {
  for (std::uint32_t& number : numbers) number += offset;
  return numbers;
}

measure::BodyFacts placed_facts(const Part& part, const solid::Placement& placement,
                                const Boundary& boundary, const Control& control) {
  if (placement.face_offset == 0) return part.measured.facts;
  std::vector<const Face*> faces;
  faces.reserve(part.numbers.size());
  for (const std::uint32_t number : part.numbers)
    faces.push_back(&boundary.faces[number - 1 + placement.face_offset]);
  return measure::moved(part.measured.facts, placement.motion, faces, control);
}

/// A note for each face that cannot be used, or a refusal for the first.
std::vector<std::string> unusable_notes(const Boundary& boundary, bool skips_open) {
  std::vector<std::string> notes;
  for (std::size_t k = 0; k < boundary.faces.size(); ++k) {
    const std::string lack = lack_of(boundary, k);
    if (lack.empty()) continue;
    const std::uint32_t body = boundary.faces[k].body;
    const auto is_other = [&](const Face& face) { return face.body != body; };
    if (!skips_open)
      throw Refusal{fmt::format("the model is not closed: {}{}", lack,
                                std::ranges::any_of(boundary.faces, is_other) ? skip_advice : "")};
    notes.push_back(body == 0 ? "left out: " + lack
                              : fmt::format("left out the model's body {}: {}", body, lack));
  }
  return notes;
}

double tolerance_of(std::span<const Body> bodies, double asked) {
  Bounds whole;
  for (const Body& body : bodies) whole.add(body.facts.box);
  if (!(whole.diagonal() > 1e-50 && whole.diagonal() < 1e50))
    throw Refusal{"the model has no extent"};
  const double tolerance = asked > 0 ? asked : solid::two_digits(1e-5 * whole.diagonal(), -1);
  const double finest = 1e-8 * whole.diagonal() + 1e-12 * norm(whole.centre());
  if (tolerance < finest)
    throw Refusal{fmt::format("the tolerance must be at least {} for a model of this size",
                              solid::two_digits(finest, 1))};
  return tolerance;
}

}  // namespace

Assembly all_bodies(const Boundary& boundary, const Control& control) {
  const std::map<std::uint32_t, solid::Copy> copies = solid::find_copies(boundary);
  std::map<std::uint32_t, Group> groups = groups_in(boundary, control);
  std::vector<std::uint32_t> originals;
  for (const auto& [body, group] : groups) {
    if (!copies.contains(body)) originals.push_back(body);
  }
  parallel_for(originals.size(), control, [&](std::size_t k) {
    sew_group(groups.at(originals[k]), originals[k] != loose_group, boundary, control);
  });

  Assembly assembly;
  std::uint32_t last = 0;
  for (const Face& face : boundary.faces) last = std::max(last, face.body);
  for (auto& [body, group] : groups) {
    group.first_part = static_cast<std::uint32_t>(assembly.parts.size());
    std::ranges::move(group.parts, std::back_inserter(assembly.parts));
    const auto copy = copies.find(body);
    const solid::Copy source = copy != copies.end() ? copy->second : solid::Copy{body, {}, 0};
    const Group& original = groups.at(source.original);
    for (std::uint32_t k = 0; k < original.parts.size(); ++k)
      assembly.bodies.push_back({{original.first_part + k, source.motion, source.face_offset},
                                 body != loose_group ? body : ++last,
                                 {}});
    if (!original.left_over.empty())
      assembly.notes.push_back("left out what has no area beyond its own gaps: " +
                               faces_text(shifted(original.left_over, source.face_offset)));
  }
  parallel_for(assembly.bodies.size(), control, [&](std::size_t k) {
    Body& body = assembly.bodies[k];
    body.facts =
        placed_facts(assembly.parts[body.placement.part], body.placement, boundary, control);
  });
  for (const Face& face : boundary.faces) {
    if (face.is_aside) assembly.notes.push_back(face.fault);
  }
  return assembly;
}

ClosedAssembly closed_bodies(const Boundary& boundary, const SolidOptions& options,
                             const Control& control) {
  ClosedAssembly closed;
  closed.notes = unusable_notes(boundary, options.skips_open);
  Assembly all = all_bodies(boundary, control);
  const bool has_closed = std::ranges::any_of(all.parts, &Part::is_closed);
  std::vector<std::uint32_t> places;
  for (Part& part : all.parts) {
    if (!part.is_closed() && !(part.is_sheet && options.skips_open))
      throw Refusal{fmt::format("the model {}{}{}", part.fault,
                                part.is_sheet && has_closed ? skip_advice : "",
                                part.is_sheet ? sheet_advice : "")};
    places.push_back(static_cast<std::uint32_t>(closed.parts.size()));
    if (part.is_closed()) closed.parts.push_back(std::exchange(part, {}));
  }
  for (Body& body : all.bodies) {
    const Part& part = all.parts[body.placement.part];
    if (part.is_sheet) {
      closed.notes.push_back("left out an open shell: " +
                             faces_text(shifted(part.numbers, body.placement.face_offset)));
      continue;
    }
    body.placement.part = places[body.placement.part];
    closed.bodies.push_back(std::move(body));
  }
  if (!has_closed)
    throw Refusal{closed.notes.empty()
                      ? "the model has no face with an area"
                      : fmt::format("the model has no closed body{}", sheet_advice)};
  std::ranges::move(all.notes, std::back_inserter(closed.notes));
  closed.tolerance = tolerance_of(closed.bodies, options.tolerance);
  for (Part& part : closed.parts)
    std::erase_if(part.gaps, [&](const Gap& gap) { return gap.width <= closed.tolerance; });
  return closed;
}

}  // namespace tacit::sewing
