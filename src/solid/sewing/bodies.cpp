#include "solid/sewing/bodies.hpp"

#include "base/parallel.hpp"
#include "geometry/faces/centring.hpp"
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
  std::vector<std::uint32_t> places;  ///< in the boundary, of those that can be used
  std::string lack;                   ///< what is wrong with the first that cannot
  std::vector<Part> parts;
  std::vector<std::uint32_t> left_over;  ///< the numbers of slivers that are in no part
  std::uint32_t first_part = 0;
};

/// Why a face that should bound something cannot, or nothing.
std::string lack_of(const Face& face, std::size_t number) {
  const std::string fault = face.is_aside ? "" : solid::why_unusable(face);
  return fault.empty() ? fault : fmt::format("face {} cannot be used: {}", number, fault);
}

std::map<std::uint32_t, Group> groups_in(const Boundary& boundary, const solid::Repeats& repeats,
                                         const Control& control) {
  std::map<std::uint32_t, Group> groups;
  for (std::uint32_t k = 0; k < boundary.faces.size(); ++k) {
    checkpoint(control);
    const Face& face = boundary.faces[k];
    if (face.is_aside) continue;
    Group& group = groups[face.body != 0 ? face.body : loose_group];
    std::string lack = lack_of(face, repeats.number_of(k));
    if (lack.empty()) group.places.push_back(k);
    if (group.lack.empty()) group.lack = std::move(lack);
  }
  return groups;
}

void sew_group(Group& group, bool is_body, const Boundary& boundary, const solid::Repeats& repeats,
               const Control& control) {
  std::vector<Face> faces;
  std::vector<std::uint32_t> numbers;
  for (const std::uint32_t place : group.places) {
    faces.push_back(boundary.faces[place]);
    numbers.push_back(repeats.number_of(place));
  }
  Shells shells = shells_of(faces, numbers, control);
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

/// Gives the bodies their facts. Each has the copy that it is, or null.
void add_facts(Assembly& assembly, std::span<const solid::Copy* const> copies,
               const Control& control) {
  std::vector<std::vector<std::size_t>> copies_of(assembly.parts.size());
  for (std::size_t k = 0; k < copies.size(); ++k) {
    Body& body = assembly.bodies[k];
    if (copies[k] != nullptr) copies_of[body.placement.part].push_back(k);
    if (copies[k] == nullptr) body.facts = assembly.parts[body.placement.part].measured.facts;
  }
  parallel_for(assembly.parts.size(), control, [&](std::size_t k) {
    const Part& part = assembly.parts[k];
    std::vector<Frame> motions;
    for (const std::size_t body : copies_of[k])
      motions.push_back(assembly.bodies[body].placement.motion);
    std::vector<measure::BodyFacts> all =
        measure::moved(part.measured.facts, part.face_pointers(), motions, control);
    for (std::size_t i = 0; i < all.size(); ++i) {
      measure::BodyFacts& facts = assembly.bodies[copies_of[k][i]].facts = std::move(all[i]);
      const auto& [name, solid, instance] = copies[copies_of[k][i]]->names;
      std::tie(facts.name, facts.solid, facts.instance) = std::tie(name, solid, instance);
    }
  });
}

/// A note for each face that cannot be used, or a refusal for the first.
std::vector<std::string> unusable_notes(const Boundary& boundary, bool skips_open) {
  std::vector<std::string> notes;
  for (std::size_t k = 0; k < boundary.faces.size(); ++k) {
    const std::string lack = lack_of(boundary.faces[k], k + 1);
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
  const double finest = 1e-8 * whole.diagonal() + 1e-12 * norm(whole.centre());
  const double tolerance = asked > 0 ? asked
                                     : std::max(solid::two_digits(1e-5 * whole.diagonal(), -1),
                                                solid::two_digits(finest, 1));
  if (tolerance < finest)
    throw Refusal{
        fmt::format("the tolerance must be at least {} for a model of this size and place",
                    solid::two_digits(finest, 1))};
  return tolerance;
}

/// Bounds on rounding grow with the coordinates. So a part that lies too far from the origin for
/// the tolerance gets coordinates about its own centre, and the motions of its bodies put it back.
void centre_far_parts(ClosedAssembly& assembly) {
  // A `FaceSet` is good to about 1e-10 of its coordinates. The least tolerance has room for the
  // rounding of the move.
  constexpr double most_tolerances = 1e9;
  for (Part& part : assembly.parts) {
    const Vector3 centre = part.measured.facts.box.centre();
    if (norm(centre) <= most_tolerances * assembly.tolerance) continue;
    part.origin = centre;
    for (Face& face : part.faces) take_as_origin(face, centre);
    for (Gap& gap : part.gaps) gap.point = gap.point - centre;
  }
  for (Body& body : assembly.bodies) {
    Frame& motion = body.placement.motion;
    motion.origin = motion.apply(assembly.parts[body.placement.part].origin);
  }
}

}  // namespace

Assembly all_bodies(const Boundary& boundary, const solid::Repeats& repeats,
                    const Control& control) {
  const std::map<std::uint32_t, solid::Copy> found = solid::find_copies(boundary, repeats);
  std::map<std::uint32_t, Group> groups = groups_in(boundary, repeats, control);
  std::map<std::uint32_t, const solid::Copy*> sources;  // of all bodies, and null for an original
  for (const auto* copies : {&found, &repeats.copies}) {
    for (const auto& [body, copy] : *copies) sources.emplace(body, &copy);
  }
  std::vector<std::uint32_t> originals;
  for (const auto& [body, group] : groups) {
    if (sources.emplace(body, nullptr).second) originals.push_back(body);
  }
  parallel_for(originals.size(), control, [&](std::size_t k) {
    sew_group(groups.at(originals[k]), originals[k] != loose_group, boundary, repeats, control);
  });

  Assembly assembly;
  for (auto& [body, group] : groups) {
    group.first_part = static_cast<std::uint32_t>(assembly.parts.size());
    std::ranges::move(group.parts, std::back_inserter(assembly.parts));
  }
  assembly.bodies.reserve(sources.size());
  std::vector<const solid::Copy*> copies;
  std::uint32_t last = 0;
  for (const auto& [body, source] : sources) {
    // A repeat may be of a body that was found to be a copy itself.
    solid::Placement placement{0, {}, 0};
    std::uint32_t first = body;
    for (const solid::Copy* copy = source; copy != nullptr; copy = sources.at(first)) {
      placement = {0, placement.motion * copy->motion, placement.face_offset + copy->face_offset};
      first = copy->original;
    }
    const Group& original = groups.at(first);
    if (body != loose_group) last = body;
    for (std::uint32_t k = 0; k < original.parts.size(); ++k) {
      placement.part = original.first_part + k;
      assembly.bodies.push_back({placement, body != loose_group ? body : ++last, {}});
      copies.push_back(source);
    }
    if (!original.left_over.empty())
      assembly.notes.push_back("left out what has no area beyond its own gaps: " +
                               faces_text(shifted(original.left_over, placement.face_offset)));
  }
  add_facts(assembly, copies, control);
  for (const Face& face : boundary.faces) {
    if (face.is_aside && !face.fault.empty()) assembly.notes.push_back(face.fault);
  }
  return assembly;
}

ClosedAssembly closed_bodies(const Boundary& boundary, const SolidOptions& options,
                             const Control& control) {
  ClosedAssembly closed;
  closed.notes = unusable_notes(boundary, options.skips_open);
  Assembly all = all_bodies(boundary, {}, control);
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
  centre_far_parts(closed);
  return closed;
}

}  // namespace tacit::sewing
