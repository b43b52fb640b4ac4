#include "base/parallel.hpp"
#include "base/standard_floats.hpp"
#include "base/text.hpp"
#include "geometry/measure/body_facts.hpp"
#include "geometry/surfaces/patch.hpp"
#include "implicit/approximate/face_equations.hpp"
#include "input/models/solids.hpp"
#include "solid/file/storage.hpp"
#include "solid/sewing/bodies.hpp"
#include "solid/sewing/refusal.hpp"

#include <tacit/approximate.hpp>
#include <tacit/implicitize.hpp>

#include <fmt/format.h>

#include <set>

namespace tacit {
namespace {

BodyInfo info_of(const sewing::Body& body, const sewing::Part& part) {
  BodyInfo info = body.facts.info(body.number);
  if (part.is_closed()) return info;
  info.is_closed = false;
  info.volume.reset();
  info.centroid.reset();
  info.inertia.reset();
  info.error = part.measured.area_error;
  return info;
}

void add_faces(std::vector<FaceInfo>& faces, const sewing::Body& body, const sewing::Part& part,
               const Boundary& boundary) {
  const auto add = [&](std::size_t number, double area) {
    FaceInfo& face = faces.emplace_back();
    face.number = number + body.placement.face_offset;
    face.body = body.number;
    face.name = as_utf8(boundary.faces[face.number - 1].name);
    face.surface = boundary.faces[face.number - 1].surface.kind_name();
    face.area = area;
  };
  for (std::size_t k = 0; k < part.numbers.size(); ++k)
    add(part.numbers[k], part.measured.face_areas[k]);
  for (const std::uint32_t number : part.slivers) add(number, 0);
}

void add_equation(FaceInfo& face, const Patch& patch, const Control& control) {
  Implicitization result = implicitize(patch, {}, control);
  if (result.status != Status::certified || result.equations.size() != 1) return;
  if (std::optional<Shape> shape =
          shape_of(face.equation.emplace(std::move(result.equations.front())))) {
    face.centre = std::move(shape->centre);
    face.axis = std::move(shape->axis);
    face.radii = std::move(shape->radii);
  }
}

/// Gives faces that have only their numbers what their patches say.
void add_patches(std::vector<FaceInfo>& faces, const Model& model, const Control& control) {
  std::ranges::sort(faces, {}, &FaceInfo::number);
  for (std::size_t index = 1; index <= model.size(); ++index) {
    const Patch patch = model.patch(index - 1);
    const std::size_t number = patch.origin() ? patch.origin()->face : index;
    const auto face = std::ranges::lower_bound(faces, number, {}, &FaceInfo::number);
    const auto* bezier = std::get_if<BezierPatch>(&patch.data().shape);
    if (face == faces.end() || face->number != number || bezier == nullptr) continue;
    face->patches = {face->patches[0] == 0 ? index : face->patches[0], index};
    face->degrees = {bezier->m, bezier->n};
    if (patch.origin()) face->surface = patch.origin()->surface;
  }
  parallel_for(faces.size(), control, [&](std::size_t k) {
    if (faces[k].patches[0] == 0) return;
    const Patch patch = model.patch(faces[k].patches[0] - 1);
    if (is_analytic(patch)) add_equation(faces[k], patch, control);
  });
}

ModelInfo info_of(const Model& model, const std::string& name, const InfoOptions& options,
                  const Control& control) {
  const std::shared_ptr<const Boundary> boundary = boundary_of(model);
  ModelInfo info{boundary->unit, {}, {}, {}, model.notes()};
  std::set<std::uint32_t> incomplete;
  for (std::size_t k = 0; k < boundary->faces.size(); ++k) {
    std::string fault = solid::why_unusable(boundary->faces[k]);
    if (fault.empty() || boundary->faces[k].is_aside) continue;
    incomplete.insert(boundary->faces[k].body);
    const Face& face = boundary->faces[k];
    info.skipped.push_back({model.repeats().number_of(k), as_utf8(face.name),
                            as_utf8(face.instance), std::move(fault)});
  }
  const sewing::Assembly assembly = sewing::all_bodies(*boundary, model.repeats(), control);
  info.bodies.reserve(assembly.bodies.size());
  for (const std::string& note : assembly.notes)
    info.notes.push_back(fmt::format("{}: {}", name, note));
  for (const sewing::Body& body : assembly.bodies) {
    checkpoint(control);
    const sewing::Part& part = assembly.parts[body.placement.part];
    info.bodies.push_back(info_of(body, part));
    if (options.with_faces) add_faces(info.faces, body, part, *boundary);
    // Loose faces need not close up, but a body of the file must.
    const std::uint32_t own = part.faces.front().body;
    if (!part.is_closed() && (own != 0 ? !incomplete.contains(body.number) : !part.is_sheet))
      info.skipped.push_back({part.numbers.front() + body.placement.face_offset,
                              as_utf8(part.faces.front().name), body.facts.instance,
                              fmt::format("body {} {}", body.number, part.fault)});
  }
  if (options.with_faces) add_patches(info.faces, model, control);
  return info;
}

}  // namespace

ModelInfo info_from(Source source, const InfoOptions& options, const Control& control) {
  const StandardFloats floats;
  const std::string name = source.name;
  if (!solid::is_saved_solid(source.bytes)) {
    source.detail = options.with_faces ? cad::Detail::patches : cad::Detail::parts;
    try {
      return info_of(parse_model(std::move(source), control), name, options, control);
    } catch (const solid::Refusal& refusal) {
      throw InputError(name, 0, refusal.cause);
    }
  }
  if (options.with_faces)
    throw InputError(name, 0, "the faces of a saved solid are not listed; ask its model");
  const Solid solid = solid::load(source.bytes, name);
  ModelInfo info{solid.unit(), solid.bodies(), {}, {}, {}};
  if (!info.bodies.front().area) {
    info.notes.push_back(
        name +
        ": a solid of version 1 lacks names, instances, face counts, areas, centroids, inertia "
        "and errors, and its boxes and volumes are rough; build it again to get them");
  }
  return info;
}

ModelInfo read_info(const Input& input, const InfoOptions& options, const Control& control) {
  return info_from(Source::of(input), options, control);
}

ModelInfo parse_info(std::string_view bytes, const std::string& name, const InfoOptions& options,
                     const Control& control) {
  return info_from({std::string(bytes), name}, options, control);
}

}  // namespace tacit
