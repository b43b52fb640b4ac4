#include "input/cad/kernel/matching.hpp"

#include "base/parallel.hpp"
#include "base/strings.hpp"
#include "geometry/measure/body_facts.hpp"
#include "input/cad/kernel/places.hpp"
#include "input/cad/trims/check.hpp"

#include <tacit/errors.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <span>
#include <tuple>

namespace tacit::cad {
namespace {

void give_names(Face& face, const Instance& instance) {
  face.instance = instance.path;
  face.part = instance.part;
  face.solid = instance.solid;
}

/// The faces of a body follow each other, and mostly share their placing, whose exact arithmetic
/// takes longer than the rest of a face.
class LastPlacing {
 public:
  const Placing& of(const Frame& seen, const WrittenFace& written, const Instance& instance) {
    const auto key = [](const Frame& frame, const WrittenFace& own) {
      return std::tie(frame.origin, frame.axes, frame.scale, own.own.origin, own.own.axes,
                      own.unit_scale, own.is_kept_local);
    };
    if (written.instances.empty() || &instance != instance_ ||
        key(seen, written) != key(seen_, *written_)) {
      placing_ = Placing(seen, written, instance);
      std::tie(seen_, written_, instance_) = std::tuple(seen, &written, &instance);
    }
    return placing_.value();
  }

 private:
  Frame seen_;
  const WrittenFace* written_ = nullptr;
  const Instance* instance_ = nullptr;
  std::optional<Placing> placing_;
};

/// Throws `ArgumentError` with the reason if the face gets no patches.
void take_as_written(ReadFace& read, const WrittenFace& written, Places& places,
                     LastPlacing& placing, Detail detail) {
  Face& face = read.face;
  Instance unplaced;
  const Instance* instance = &unplaced;
  Share share;
  if (written.instances.empty()) {
    // It is outside the structure that the file describes, so only the kernel has a place for it.
    const ExactFrame seen = rounded_placement(face.placement);
    unplaced.placement = LazyFrame(written.is_kept_local ? seen : seen * inverse_of(written.own));
  } else {
    const Places::Choice choice = places.take(face.placement);
    share = choice.share;
    instance = written.instances[choice.instance].get();
    give_names(face, *instance);
    read.instance = instance;
  }
  if (!read.reason.empty()) return;
  if (!written.fault.empty() && !written.is_damaged) {
    read.reason = written.fault;
    return;
  }
  if (written.is_damaged)
    throw ArgumentError(fmt::format("line {}: {}", written.line, written.fault));
  read.exact =
      as_written(face, written, placing.of(face.placement, written, *instance), share, detail);
}

ReadFace left_out(std::string name, const Instance& instance, const std::string& reason) {
  ReadFace read;
  read.face.name = std::move(name);
  give_names(read.face, instance);
  read.face.fault = read.reason = reason;
  return read;
}

/// The kernel makes no face on a spline that it finds irregular, as for two knots that are equal to
/// the file's digits. Such a face gets the written surface, so that its edges can give it trims.
void restore_splines(std::vector<KernelFace>& faces, const WrittenModel& written) {
  for (std::size_t k = 0, count = faces.size(); k < count; ++k) {
    const auto entity = written.faces.find(faces[k].entity);
    if (!faces[k].is_lost || entity == written.faces.end()) continue;
    const WrittenFace& own = entity->second;
    if (!own.bounds || !own.fault.empty() || own.surface.kind != SurfaceKind::nurbs ||
        own.unit_scale != 1)
      continue;
    const std::optional<Nurbs> spline = to_nurbs(own.surface.spline.spline);
    const std::vector<Frame> placements = expected_placements(own);
    if (!spline || placements.empty()) continue;
    faces[k].face.surface.kind = SurfaceKind::nurbs;
    faces[k].face.surface.nurbs = *spline;
    faces[k].face.extent = faces[k].domain = {spline->range(0)[0], spline->range(0)[1],
                                              spline->range(1)[0], spline->range(1)[1]};
    faces[k].face.placement = placements.front();
    for (const Frame& placement : std::span(placements).subspan(1))
      faces.emplace_back(KernelFace(faces[k])).face.placement = placement;
  }
}

/// A file may list the faces of its bodies once more as loose ones, and even their whole surfaces.
/// A solid of BREP may hold faces that bound nothing, such as a crack for a mesh to follow.
void set_aside(std::vector<KernelFace>& faces, const WrittenModel& written,
               std::vector<std::string>& notes) {
  const auto key_of = [](const KernelFace& own) {
    return std::tuple(own.entity, own.face.placement.origin, own.face.placement.axes);
  };
  std::set<decltype(key_of(faces.front()))> in_bodies;
  const bool has_loose = std::ranges::any_of(faces, [](auto& own) { return own.face.body == 0; });
  for (const KernelFace& own : faces) {
    if (has_loose && own.face.body != 0 && own.entity != 0) in_bodies.insert(key_of(own));
  }
  std::size_t loose = 0;
  std::size_t internal = 0;
  for (KernelFace& own : faces) {
    const auto entity = written.faces.find(own.entity);
    const bool is_base = entity != written.faces.end() && entity->second.is_base;
    own.face.is_aside =
        own.face.body == 0 ? is_base || in_bodies.contains(key_of(own)) : own.is_internal;
    if (own.face.is_aside) ++(own.is_internal ? internal : loose);
  }
  if (loose > 0)
    notes.push_back(counted(loose, "loose face", "loose faces") +
                    " with the surface of another face: in no body");
  if (internal > 0)
    notes.push_back(counted(internal, "internal face", "internal faces") +
                    " of a solid: no part of its boundary");
}

/// Where the kernel misreads a face, it may find the body open, and break it up. The faces of such
/// a body are put together again as the file has them.
void restore_bodies(std::vector<ReadFace>& faces, const std::set<std::uint64_t>& misread,
                    const WrittenModel& written) {
  std::set<const Instance*> broken;
  for (const std::uint64_t entity : misread) {
    for (const std::shared_ptr<const Instance>& instance : written.faces.at(entity).instances) {
      if (instance->is_body) broken.insert(instance.get());
    }
  }
  if (broken.empty()) return;
  std::map<std::pair<const Instance*, std::uint32_t>, std::size_t> numbers;
  for (ReadFace& read : faces) {
    const bool is_broken = broken.contains(read.instance);
    if (!is_broken && read.face.body == 0) continue;
    const std::pair key{is_broken ? read.instance : nullptr, is_broken ? 0 : read.face.body};
    read.face.body =
        static_cast<std::uint32_t>(numbers.try_emplace(key, numbers.size() + 1).first->second);
  }
}

/// The kernel turns a body inside out if it takes a far point for an inner one, as a misread face
/// or a thin ring can make it do. So where a body of one shell has other sides in the file, and
/// those face outward and close it as well, they stand. `bounds` has those of each face, or null.
void restore_sides(std::vector<ReadFace>& faces, std::span<const FaceBounds* const> bounds,
                   const Control& control) {
  std::map<std::uint32_t, std::vector<std::size_t>> bodies;
  for (std::size_t k = 0; k < bounds.size(); ++k) bodies[faces[k].face.body].push_back(k);
  bodies.erase(0);
  for (const auto& body : bodies) {
    const std::vector<std::size_t>& members = body.second;
    const auto is_known = [&](std::size_t k) {
      const Face& face = faces[k].face;
      return bounds[k] != nullptr && bounds[k]->shell != 0 &&
             bounds[k]->shell == bounds[members[0]]->shell && face.fault.empty() &&
             face.surface.can_be_evaluated() && !face.loops.empty();
    };
    const auto agrees = [&](std::size_t k) {
      return faces[k].face.is_reversed == bounds[k]->is_reversed;
    };
    if (!std::ranges::all_of(members, is_known) || std::ranges::all_of(members, agrees)) continue;
    std::vector<const Face*> seen;
    std::vector<const Face*> written;
    std::deque<Face> turned;
    for (const std::size_t k : members) {
      seen.push_back(&faces[k].face);
      turned.emplace_back(faces[k].face).is_reversed = bounds[k]->is_reversed;
      written.push_back(&turned.back());
    }
    constexpr double leak_noise = 1e-9;
    const measure::Measured own = measure::measure_body(written, control);
    if (own.is_inward || !(own.leak <= measure::measure_body(seen, control).leak + leak_noise))
      continue;
    for (const std::size_t k : members) faces[k].face.is_reversed = bounds[k]->is_reversed;
  }
}

/// The kernel has read the same file, so it cross-checks the placements and the count of bodies.
void compare_with_kernel(const std::vector<ReadFace>& faces, const WrittenModel& written,
                         std::vector<std::string>& notes) {
  std::uint32_t bodies = 0;
  std::map<std::string, double> moved;
  for (const ReadFace& read : faces) {
    bodies = std::max(bodies, read.face.body);
    if (read.exact.disagreement > 0) moved.emplace(read.face.instance, read.exact.disagreement);
  }
  if (bodies != written.body_count) {
    notes.push_back(fmt::format("the file places {}, and Open CASCADE finds {}",
                                counted(written.body_count, "body", "bodies"), bodies));
  }
  if (!moved.empty()) {
    notes.push_back(fmt::format(
        "Open CASCADE puts {} elsewhere, such as {} by {:.3g}; the file's own places are used",
        counted(moved.size(), "instance", "instances"), quote(moved.begin()->first),
        moved.begin()->second));
  }
}

}  // namespace

std::vector<ReadFace> match_faces(std::vector<KernelFace> faces, const WrittenModel& written,
                                  Format format, Detail detail, std::vector<std::string>& notes,
                                  const Control& control) {
  restore_splines(faces, written);
  const std::set<std::uint64_t> misread = check_trims(faces, written, control);
  std::map<std::uint64_t, std::size_t> counts;
  for (const KernelFace& face : faces) ++counts[face.entity];
  std::map<std::uint64_t, Places> places;
  for (const auto& [entity, face] : written.faces) places.try_emplace(entity, face, counts[entity]);

  set_aside(faces, written, notes);
  std::vector<ReadFace> all;
  all.reserve(faces.size());
  LastPlacing placing;
  std::vector<const FaceBounds*> bounds(faces.size());
  for (KernelFace& seen : faces) {
    checkpoint(control);
    ReadFace& read =
        all.emplace_back(ReadFace{std::move(seen.face), {}, std::move(seen.reason), {}});
    read.kernel_body = read.face.body;
    read.repeats_before = seen.repeats_before;
    try {
      if (const auto own = written.faces.find(seen.entity); own != written.faces.end()) {
        if (const auto& known = own->second.bounds) bounds[all.size() - 1] = &*known;
        // Stored results depend on the patches, so trims that were only refined do not move those.
        if (seen.patch_extent) std::swap(read.face.extent, *seen.patch_extent);
        take_as_written(read, own->second, places.at(seen.entity), placing, detail);
        if (seen.patch_extent) read.face.extent = *seen.patch_extent;
      } else if (read.reason.empty() && format == Format::brep) {
        if (detail == Detail::patches) read.exact = as_kernel_has_it(read.face);
      } else if (read.reason.empty()) {
        throw ArgumentError("Open CASCADE made this face of nothing that the file describes");
      }
    } catch (const ArgumentError& error) {
      read.face.fault = read.reason = error.what();
    }
  }
  restore_bodies(all, misread, written);
  if (format == Format::step) restore_sides(all, bounds, control);
  for (const auto& [entity, face] : written.faces) {
    for (std::size_t k = 0; k < face.instances.size(); ++k) {
      if (places.at(entity).is_taken(k)) continue;
      all.push_back(left_out(
          fmt::format("{}{}", format == Format::step ? '#' : 'D', entity), *face.instances[k],
          face.fault.empty() ? "Open CASCADE made no face of this instance" : face.fault));
    }
  }
  for (const UnreadItem& item : written.unread) {
    if (item.is_wire) continue;
    all.push_back(
        left_out(item.name, item.instance, fmt::format("line {}: {}", item.line, item.reason)));
    all.back().face.is_aside = !item.is_needed;
    all.back().is_item = true;
  }
  if (format != Format::brep) compare_with_kernel(all, written, notes);
  return all;
}

}  // namespace tacit::cad
