#include "geometry/queries/patch_set.hpp"
#include "input/models/model.hpp"
#include "output/records/selection.hpp"
#include "solid/sewing/bodies.hpp"

#include <tacit/queries.hpp>

#include <fmt/core.h>

#include <set>

namespace tacit {
namespace {

/// Names a patch that was not chosen, although its face is in the set. Empty if there is none.
std::string missing_part(const Model& model, const PatchSet::Data& set,
                         const std::set<std::size_t>& chosen) {
  for (std::size_t index = 1; index <= model.size() && !set.face_numbers.empty(); ++index) {
    if (chosen.contains(index)) continue;
    const std::optional<Origin> origin = model.patch(index - 1).origin();
    if (origin && !origin->is_trimmed_away &&
        std::ranges::binary_search(set.face_numbers, origin->face))
      return fmt::format("whole faces must be chosen, and face {} also has patch {}", origin->face,
                         index);
  }
  return "";
}

/// The numbers of the faces that sewing turns over, among those that close a body.
std::set<std::size_t> inward_faces(const Boundary& model) {
  const sewing::Assembly assembly = sewing::all_bodies(model, {}, {});
  std::set<std::size_t> inward;
  for (const sewing::Body& body : assembly.bodies) {
    const sewing::Part& part = assembly.parts[body.placement.part];
    for (std::size_t k = 0; k < part.faces.size() && part.is_closed(); ++k) {
      if (part.faces[k].is_reversed != model.faces[part.numbers[k] - 1].is_reversed)
        inward.insert(part.numbers[k] + body.placement.face_offset);
    }
  }
  return inward;
}

}  // namespace

std::string PatchSet::unit() const { return data_->boundary ? data_->boundary->unit : ""; }

PatchSet read_patch_set(const Input& input, std::string_view patches, const Control& control) {
  const Model model = parse_model(Source::of(input), control);
  std::vector<std::pair<std::size_t, Patch>> chosen;
  std::set<std::size_t> numbers;
  for (const std::size_t index : parse_selection(patches, model.size())) {
    chosen.emplace_back(index, model.patch(index - 1));
    numbers.insert(index);
  }
  auto data = std::make_shared<PatchSet::Data>(chosen, model.boundary(), model.notes(), control);
  if (data->misfit.empty()) data->misfit = missing_part(model, *data, numbers);
  if (data->boundary)
    data->inward_faces = [boundary = data->boundary] { return inward_faces(*boundary); };
  return PatchSet(std::move(data));
}

}  // namespace tacit
