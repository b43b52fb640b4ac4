#include "solid/sewing/shells.hpp"

#include "base/parallel.hpp"
#include "solid/rules/parity_sets.hpp"
#include "solid/sewing/pairing.hpp"
#include "solid/sewing/refusal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numbers>
#include <utility>

namespace tacit::sewing {
namespace {

/// A tube is so much wider than the opening that was measured at the stations of its edge.
constexpr double tube_margin = 1.5;

/// One connected set of faces, by their places and those of their sides.
struct Component {
  std::vector<std::size_t> faces;
  std::vector<std::size_t> sides;
  std::optional<std::size_t> twist;     ///< a side at which the faces cannot be made to agree
  std::optional<std::size_t> crossing;  ///< one at which they pass through each other
};

class Stitcher {
 public:
  Stitcher(std::span<const Face> faces, std::span<const std::uint32_t> numbers,
           const Control& control)
      : faces_(faces), numbers_(numbers), control_(control), sides_(paired_sides(faces, control)) {
    for (std::size_t k = 0; k < sides_.all.size(); ++k) {
      const std::optional<Side::Mate>& mate = sides_.all[k].mate;
      openings_.push_back(mate ? mate->opening : Opening());
      if (mate && mate->place > k) edges_.push_back(k);
    }
    cover_vertices();
  }

  Shells run() {
    const std::vector<Component> components = orient();
    std::vector<Part> parts(components.size());
    parallel_for(parts.size(), control_, [&](std::size_t k) {
      if (!components[k].sides.empty()) parts[k] = part_of(components[k]);
    });
    Shells shells;
    for (std::size_t k = 0; k < parts.size(); ++k) {
      const Component& own = components[k];
      if (own.faces.size() == 1 && parts[k].measured.facts.area <= 2 * parts[k].open_area &&
          std::ranges::none_of(own.sides, [&](std::size_t side) { return is_free(side); })) {
        shells.slivers.push_back(numbers_[own.faces.front()]);
      } else {
        shells.all.push_back(std::move(parts[k]));
      }
    }
    return shells;
  }

 private:
  [[nodiscard]] const EdgeCurve& curve(std::size_t k) const { return sides_.all[k].curve; }
  [[nodiscard]] std::size_t across(std::size_t k) const {
    const std::optional<Side::Mate>& mate = sides_.all[k].mate;
    return mate ? mate->place : k;
  }
  [[nodiscard]] std::uint32_t number_at(std::size_t k) const {
    return numbers_[sides_.all[k].face];
  }
  [[nodiscard]] bool is_shrunk(std::size_t k) const {
    return across(k) == k && curve(k).length() < std::numbers::pi * sides_.reach;
  }
  [[nodiscard]] bool is_free(std::size_t k) const { return across(k) == k && !is_shrunk(k); }

  /// The ends at each vertex. Those of side k are numbered 2 k and 2 k + 1.
  [[nodiscard]] std::vector<std::vector<std::size_t>> vertices() const {
    solid::ParitySets sets(2 * sides_.all.size());
    for (std::size_t k = 0; k < sides_.all.size(); ++k) {
      const Side& side = sides_.all[k];
      sets.join(2 * k + 1, 2 * side.next);
      if (is_shrunk(k)) sets.join(2 * k, 2 * k + 1);
      if (side.mate) sets.join(2 * k, 2 * side.mate->place + (side.mate->is_parallel ? 0 : 1));
      if (side.mate) sets.join(2 * k + 1, 2 * side.mate->place + (side.mate->is_parallel ? 1 : 0));
    }
    std::vector<std::vector<std::size_t>> ends(2 * sides_.all.size());
    for (std::size_t end = 0; end < ends.size(); ++end) ends[sets.find(end).member].push_back(end);
    std::erase_if(ends, [](const std::vector<std::size_t>& own) { return own.empty(); });
    return ends;
  }

  /// The opening at a vertex lies in the convex hull of all that ends there. The widest edge at the
  /// vertex is widened to hold that, and so is each side that is shrunk to it.
  void cover_vertices() {
    for (const std::vector<std::size_t>& ends : vertices()) {
      checkpoint(control_);
      Bounds hull;
      for (const std::size_t end : ends) {
        hull.add(curve(end / 2).end(end % 2));
        if (end % 2 == 1) hull.add(sides_.all[end / 2].joint);
        if (is_shrunk(end / 2)) hull.add(curve(end / 2).box());
      }
      const std::size_t widest = std::ranges::max(ends, {}, [&](std::size_t end) {
        return across(end / 2) != end / 2 ? openings_[end / 2].width : -1;
      });
      for (const std::size_t end : ends) {
        if ((end != widest && !is_shrunk(end / 2)) || hull.diagonal() <= openings_[end / 2].width)
          continue;
        openings_[end / 2] =
            openings_[across(end / 2)] = {hull.diagonal(), curve(end / 2).end(end % 2)};
      }
    }
  }

  /// Two faces agree if they pass their edge in opposite directions. Long edges are heeded first,
  /// since one that is hardly longer than its gap has no clear direction.
  std::vector<Component> orient() {
    constexpr double clear_length = 10;  // in widths of the gap
    std::ranges::stable_sort(edges_, std::greater(),
                             [&](std::size_t k) { return curve(k).length(); });
    std::vector<std::size_t> twists;
    for (const std::size_t k : edges_) {
      const Side& side = sides_.all[k];
      const std::size_t other = sides_.all[across(k)].face;
      const bool differ =
          do_disagree(faces_[side.face], faces_[other], side.mate && side.mate->is_parallel);
      const bool fits = turns_.join(side.face, other, differ);
      if (!fits && curve(k).length() > std::max(clear_length * openings_[k].width, sides_.reach))
        twists.push_back(k);
    }
    std::vector<Component> components;
    std::vector<std::size_t> places(faces_.size());
    for (std::size_t k = 0; k < faces_.size(); ++k) {
      const auto [first, is_turned] = turns_.find(k);
      places[k] = first == k ? components.size() : places[first];
      if (first == k) components.emplace_back();
      components[places[k]].faces.push_back(k);
      is_turned_.push_back(is_turned);
    }
    for (std::size_t k = 0; k < sides_.all.size(); ++k)
      components[places[sides_.all[k].face]].sides.push_back(k);
    for (const std::size_t k : twists) components[places[sides_.all[k].face]].twist = k;
    for (const Fan& fan : sides_.fans) {
      for (const Blade& blade : fan) {
        if (crosses_itself(fan, sides_.all[blade.side].face))
          components[places[sides_.all[blade.side].face]].crossing = blade.side;
      }
    }
    return components;
  }

  /// Whether a way round an edge enters the shell of a face twice without leaving it.
  [[nodiscard]] bool crosses_itself(const Fan& fan, std::size_t face) {
    int depth = 0;
    std::array<int, 2> range{};
    for (std::size_t k = 0; k < fan.size(); ++k) {
      const std::size_t own = sides_.all[fan[k].side].face;
      if (turns_.find(own).member == turns_.find(face).member)
        depth += fan[k].faces_ahead != is_turned_[own] ? -1 : 1;
      if (k + 1 == fan.size() || fan[k + 1].angle != fan[k].angle)
        range = {std::min(range[0], depth), std::max(range[1], depth)};
    }
    return range[1] - range[0] > 1 && curve(fan.front().side).length() > 10 * sides_.reach;
  }

  void add_faces(Part& part, const Component& component) const {
    std::map<std::size_t, std::uint32_t> edges;  // by their first sides
    std::map<std::size_t, std::vector<Loop>> loops;
    std::map<std::size_t, bool> is_taken;
    for (const std::size_t first : component.sides) {
      if (is_taken[first]) continue;
      Loop& loop = loops[sides_.all[first].face].emplace_back();
      for (std::size_t k = first; !is_taken[k]; k = sides_.all[k].next) {
        is_taken[k] = true;
        Coedge& coedge = loop.emplace_back(curve(k).coedge());
        coedge.gap = tube_margin * openings_[k].width + sides_.noise;
        coedge.edge = coedge.neighbour = 0;
        if (across(k) == k) continue;
        const auto next = static_cast<std::uint32_t>(edges.size() + 1);
        coedge.edge = edges.try_emplace(std::min(k, across(k)), next).first->second;
        coedge.neighbour = number_at(across(k));
      }
    }
    for (const std::size_t k : component.faces) {
      Face& face = part.faces.emplace_back(faces_[k]);
      face.loops = std::move(loops[k]);
      face.is_reversed = face.is_reversed != is_turned_[k];
      part.numbers.push_back(numbers_[k]);
    }
  }

  void add_gaps(Part& part, const Component& component) const {
    for (const std::size_t k : component.sides) {
      const auto [width, point] = openings_[k];
      if (across(k) < k || is_free(k) || width <= sides_.noise) continue;
      part.open_area += width * std::max(curve(k).length(), width);
      const std::uint32_t own = number_at(k);
      const std::uint32_t other = number_at(across(k));
      if (across(k) != k)
        part.gaps.push_back({{std::min(own, other), std::max(own, other)}, width, point});
    }
    std::ranges::stable_sort(part.gaps, std::greater(), &Gap::width);
  }

  /// Says so if there are free edges, or gaps that are too wide for a part of its size.
  void find_free_edges(Part& part, const Component& component) const {
    const double most = widest_gap * part.measured.facts.box.diagonal();
    std::vector<std::size_t> open;
    std::ranges::copy_if(component.sides, std::back_inserter(open),
                         [&](std::size_t k) { return is_free(k) || openings_[k].width > most; });
    if (open.empty()) return;
    const std::size_t worst = std::ranges::max(open, {}, [&](std::size_t k) {
      return is_free(k) ? curve(k).length() : openings_[k].width;
    });
    std::vector<std::uint32_t> numbers;
    numbers.reserve(open.size());
    for (const std::size_t k : open) numbers.push_back(number_at(k));
    part.is_sheet = true;
    part.fault = fmt::format(
        "is open: there are free edges on {}; look near {}, on face {}", solid::faces_text(numbers),
        solid::place_text(is_free(worst) ? curve(worst).point_after(0.5) : openings_[worst].point),
        number_at(worst));
  }

  [[nodiscard]] Part part_of(const Component& component) const {
    Part part;
    add_faces(part, component);
    add_gaps(part, component);
    part.measured = measure::measure_body(part.face_pointers(), control_);
    find_free_edges(part, component);
    if (part.is_closed() && component.twist) {
      const std::size_t k = *component.twist;
      part.fault = fmt::format("crosses itself: it has only one side, at {}; look near {}",
                               solid::faces_text({number_at(k), number_at(across(k))}),
                               solid::place_text(curve(k).point_after(0.5)));
    }
    if (part.is_closed() && component.crossing) {
      part.fault = fmt::format(
          "crosses itself, or has bodies that touch and cannot be told apart; look near {}, on "
          "face {}",
          solid::place_text(curve(*component.crossing).point_after(0.5)),
          number_at(*component.crossing));
    }
    if (part.is_closed() && part.measured.is_inward) turn_over(part);
    return part;
  }

  std::span<const Face> faces_;
  std::span<const std::uint32_t> numbers_;
  const Control& control_;
  Sides sides_;
  std::vector<Opening> openings_;   ///< of each side
  std::vector<std::size_t> edges_;  ///< the first side of each
  solid::ParitySets turns_{faces_.size()};
  std::vector<bool> is_turned_;  ///< of each face, to agree with the first of its component
};

}  // namespace

Shells shells_of(std::span<const Face> faces, std::span<const std::uint32_t> numbers,
                 const Control& control) {
  return faces.empty() ? Shells() : Stitcher(faces, numbers, control).run();
}

void turn_over(Part& part) {
  for (Face& face : part.faces) face.is_reversed = !face.is_reversed;
  part.measured.is_inward = !part.measured.is_inward;
}

}  // namespace tacit::sewing
