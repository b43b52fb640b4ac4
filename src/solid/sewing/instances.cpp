#include "solid/sewing/instances.hpp"

#include "base/archive.hpp"
#include "geometry/measure/body_facts.hpp"

#include <unordered_map>

namespace tacit::solid {
namespace {

/// A share of the lengths involved, which only rounding can account for.
constexpr double rounding = 1e-14;

/// All that the faces of a body are, but for their places and their names.
std::string shape_of(const Boundary& boundary, const Repeats& repeats,
                     std::span<const std::uint32_t> places) {
  ArchiveWriter archive;
  std::map<std::uint32_t, std::size_t> edges{{0, 0}};
  for (const std::uint32_t place : places) {
    const Face& face = boundary.faces[place];
    archive(repeats.number_of(place) - repeats.number_of(places.front()), face.surface, face.extent,
            face.is_reversed, face.is_aside, face.fault, face.loops.size());
    for (const Loop& loop : face.loops) {
      archive(loop.size());
      for (const Coedge& coedge : loop)
        archive(coedge.curve, coedge.range,
                edges.try_emplace(coedge.edge, edges.size()).first->second);
    }
  }
  return archive.bytes();
}

bool takes(const Frame& motion, const Frame& from, const Frame& to) {
  const auto agrees = [&](const Vector3& axis) {
    return norm(motion.turn(from.turn(axis)) - to.turn(axis)) <= rounding * std::abs(to.scale);
  };
  return std::ranges::all_of(Frame().axes, agrees) &&
         norm(motion.apply(from.origin) - to.origin) <=
             rounding * (norm(from.origin) + norm(to.origin));
}

}  // namespace

std::optional<Frame> motion_between(const Frame& from, const Frame& to) {
  const std::optional<Frame> back = from.inverse();
  if (!back) return std::nullopt;
  Frame motion;
  for (Vector3& axis : motion.axes) axis = to.turn(back->turn(axis));
  motion.origin = to.origin - motion.turn(from.origin);
  for (std::size_t k = 0; k < 3; ++k) {
    if (!(norm(times(motion.axes, motion.axes.at(k)) - Frame().axes.at(k)) < rounding))
      return std::nullopt;
  }
  return motion;
}

std::map<std::uint32_t, Copy> find_copies(const Boundary& boundary, const Repeats& repeats) {
  std::map<std::uint32_t, std::vector<std::uint32_t>> faces_of;
  for (std::uint32_t k = 0; k < boundary.faces.size(); ++k) {
    if (boundary.faces[k].body != 0) faces_of[boundary.faces[k].body].push_back(k);
  }
  std::map<std::uint32_t, Copy> copies;
  std::unordered_map<std::string, std::vector<std::uint32_t>> originals;
  for (const auto& [body, places] : faces_of) {
    if (faces_of.size() == 1) break;
    std::vector<std::uint32_t>& alike = originals[shape_of(boundary, repeats, places)];
    for (const std::uint32_t original : alike) {
      const std::vector<std::uint32_t>& theirs = faces_of[original];
      const std::optional<Frame> motion = motion_between(boundary.faces[theirs.front()].placement,
                                                         boundary.faces[places.front()].placement);
      const auto is_moved = [&](std::uint32_t from, std::uint32_t to) {
        return motion &&
               takes(*motion, boundary.faces[from].placement, boundary.faces[to].placement);
      };
      if (!motion || places.front() < theirs.front() ||
          !std::ranges::equal(theirs, places, is_moved))
        continue;
      std::vector<const Face*> faces;
      for (const std::uint32_t place : places) faces.push_back(&boundary.faces[place]);
      copies[body] = {original, *motion,
                      repeats.number_of(places.front()) - repeats.number_of(theirs.front()),
                      measure::names_of(faces)};
      break;
    }
    if (!copies.contains(body)) alike.push_back(body);
  }
  return copies;
}

}  // namespace tacit::solid
